// What jakago finds, in SI. Each `json` is the text of the file that the program writes.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace jakago {

/// A row for each node, or for each cell.
struct ResultField {
    std::size_t columns = 1;
    std::vector<double> values;
    bool at_nodes = true;
};

/// In VTK's layout: a cell's nodes end at its offset, and `types` has VTK's number for its shape.
struct ResultCells {
    std::vector<std::int64_t> connectivity, offsets;
    std::vector<std::uint8_t> types;
};

/// A model at one moment, as a VTU file has it.
struct ResultFrame {
    ResultCells cells;
    std::map<std::string, ResultField> fields;  ///< with `points`
};

struct StageResult : ResultFrame {
    std::string name, status;
    std::map<std::string, double> probes;
    std::optional<double> safety_factor;
};

struct CheckResult {
    std::string name, combination, verdict;
    double found = 0;  ///< infinite for a factor that nothing drives
    double limit = 0, usage = 0, error = 0;
    bool passes = false;
};

struct Checks {
    bool passes = false;
    std::string verdict;  ///< empty if the model is not judged
    std::string governing;
    std::optional<double> usage;
    std::vector<CheckResult> list;
    std::vector<std::string> not_shown, unchecked;
    std::map<std::string, double> numbers;  ///< all of them, by their dotted paths
    std::string json;
};

struct WallResult {
    double sway = 0, bulge = 0, settlement = 0, mesh_utilisation = 0;
};

struct Summary {
    std::string title, reason;
    std::int64_t nodes = 0, elements = 0, steps = 0;
    double seconds = 0, residual = 0;
    std::array<double, 3> applied{}, reaction{};
    std::optional<WallResult> wall;
    std::optional<Checks> checks;
    std::optional<double> safety_factor;
    std::vector<std::string> warnings;
    std::map<std::string, double> numbers;  ///< all of them, by their dotted paths
    std::string json;
};

/// Its frame is the last.
struct RunResult : ResultFrame {
    std::string status;
    Summary summary;
    std::map<std::string, double> probes;
    /// Each probe, and `stage` (from 0), `progress`, `time` and `steps`, for each row of the history.
    std::map<std::string, std::vector<double>> history;
    std::vector<StageResult> stages;  ///< those that ended in this process, if they were kept
};

struct Sizing {
    bool passes = false, exhaustive = false;
    std::vector<double> widths;  ///< from the bottom; empty if no wall passes
    double stone = 0;            ///< its volume
    std::string governing;
    std::optional<double> usage;
    std::string scene;  ///< the text of the sized one
    std::string json;
};

/// A column of `scan.csv`.
struct ScanColumn {
    using Value = std::variant<std::monostate, double, std::string>;

    std::string name;
    std::vector<Value> values;  ///< for each variant that was finished, in order
};

}  // namespace jakago
