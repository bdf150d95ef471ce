#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <set>

#include "host/io/input_error.hpp"
#include "host/io/reference.hpp"
#include "host/io/units.hpp"

namespace toml {
inline namespace v3 {
class array;
class node;
class table;
}  // namespace v3
}  // namespace toml

namespace jakago {

/// The values that a quantity may take, in its bare unit.
struct Range {
    double low = -1e15, high = 1e15;
    bool low_allowed = true, high_allowed = true;

    static constexpr Range above(double low, double high = 1e15) { return {low, high, false, true}; }
    static constexpr Range from(double low, double high = 1e15) { return {low, high, true, true}; }
    static constexpr Range below(double low, double high) { return {low, high, true, false}; }
};

/// What a kind of key holds.
struct Measure {
    Dimension dimension;
    Range range = {};
};

/// Forgives what people type and paste. Throws `InputError` with the place of any other fault.
toml::table parse_toml(std::string_view text, const std::string& file);

/// Reads one TOML table. A fault is noted and reading goes on, with NaN for a number that is missing or
/// wrong, so that a comparison with it raises no second error. When the `Table` goes out of scope, it
/// reports every key that nobody asked for. Angles come out in radians.
class Table {
public:
    Table(const toml::table& table, std::string path, std::string file, Diagnostics& diagnostics);
    Table(Table&& other) noexcept;
    ~Table();

    /// Parses a file's text, and hands its root to `reader`. Throws `InputError` if it is not TOML.
    static void read(std::string_view text, const std::string& file, Diagnostics& diagnostics,
                     const std::function<void(Table&)>& reader);

    bool has(std::string_view key);
    bool is_list(std::string_view key);
    bool is_text(std::string_view key);
    bool is_text(std::string_view key, std::string_view text);
    std::vector<std::string> keys();

    double quantity(std::string_view key, const Measure& measure);
    double quantity(std::string_view key, const Measure& measure, double fallback);
    std::optional<double> optional_quantity(std::string_view key, const Measure& measure);
    /// One that only a simulation needs. A scene that is only checked may leave it out, and gets `stand_in`.
    double stiffness(std::string_view key, const Measure& measure, double stand_in);
    std::vector<double> quantities(std::string_view key, const Measure& measure);
    std::int64_t integer(std::string_view key, std::int64_t low, std::int64_t high, std::int64_t fallback);
    std::vector<int> counts(std::string_view key);
    bool flag(std::string_view key, bool fallback);
    std::string text(std::string_view key, const std::optional<std::string>& fallback = {});
    Reference reference(std::string_view key);
    /// A list of names, or a single one. The key may be left out.
    std::vector<Reference> references(std::string_view key);
    /// A file's name, which counts from the scene's folder.
    std::filesystem::path path(std::string_view key);

    /// One of `options`, in any letter case. After a fault it is empty.
    std::string choice(std::string_view key, const std::vector<std::string>& options,
                       const std::optional<std::string>& fallback = {});
    std::vector<std::string> choices(std::string_view key, const std::vector<std::string>& options);

    std::optional<Table> table(std::string_view key, bool required = false);
    /// One that may also be left out, or given as "none".
    std::optional<Table> table_or_none(std::string_view key) {
        return is_text(key, "none") ? std::nullopt : table(key);
    }
    std::vector<Table> tables(std::string_view key, bool required = false);

    /// "wall.toml:24:17: materials.mesh.opening". With no key, it names the table.
    std::string place(std::string_view key = {}) const;
    /// The value as the user wrote it.
    std::string written(std::string_view key) const;
    void fail(std::string_view key, std::string_view what);
    void warn(std::string_view key, std::string_view what);
    /// Of a value that seems to be in another unit. Unless its unit is written, no design passes with it.
    void warn_of_unit(std::string_view key, std::string_view what);

    /// Whether nothing read so far, here or elsewhere, was wrong or missing.
    bool is_sound() const { return missing_.empty() && !diagnostics_->has_errors(); }

    Diagnostics& diagnostics() const { return *diagnostics_; }

    /// Stops the report of unknown keys, when a fault has left it unclear which are known.
    void abandon() { table_ = nullptr; }

private:
    const toml::node* find(std::string_view key, bool required = false);
    const toml::array* list(std::string_view key, std::string_view of, bool required = true);
    std::string place(std::string_view key, const toml::node& node) const;
    std::string path_of(std::string_view key) const;
    void fail(std::string_view key, const toml::node& node, std::string_view what);
    double read_quantity(std::string_view key, const toml::node& node, const Measure& measure);
    std::optional<std::int64_t> read_integer(std::string_view key, const toml::node& node, std::int64_t low,
                                             std::int64_t high);
    std::string read_choice(std::string_view key, const toml::node& node,
                            const std::vector<std::string>& options);
    void report_keys();

    const toml::table* table_;
    std::string path_, file_;
    Diagnostics* diagnostics_;
    std::set<std::string, std::less<>> asked_, missing_;
};

}  // namespace jakago
