// jakago's public interface. Bad input throws `InputError`, and a failure of the machine `std::runtime_error`
// or `std::bad_alloc`. A collapse is a result, and throws nothing. Values are in SI.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "jakago/error.hpp"
#include "jakago/results.hpp"

namespace jakago {

struct RunProgress {
    std::size_t done = 0, total = 0;  ///< stages, or a scan's variants
    std::string stage;                ///< empty in a scan
    std::int64_t steps = 0;
    double residual = 0;
};

/// Its functions are called on the caller's thread.
struct RunOptions {
    std::vector<std::string> set;  ///< each is `KEY=VALUE`, as for `--set`
    std::optional<std::string>
        text;  ///< the scene itself; its path then only names it, and anchors its files
    std::optional<std::filesystem::path> output;  ///< with none, no files are written
    std::string backend = "auto";
    int threads = 0;  ///< 0 for one on each core
    bool resume = false;
    std::function<bool()> should_stop;  ///< asked many times a second
    bool refine = false;                ///< as `--refine`
    std::string encoding = {};          ///< as `--encoding`
    bool keep_stages = true;            ///< whether a result has every stage's frame, which takes memory
    std::function<void(const RunProgress&)> on_progress = {};
    std::function<void(const std::string&)> on_warning = {};
};

/// As the options of `jakago scan`.
struct ScanPlan {
    /// Each is `KEY=A,B,C`, `KEY=FROM:TO:COUNT`, or a distribution such as `KEY=normal(30, 2)`.
    std::vector<std::string> vary;
    std::optional<std::filesystem::path> cases;
    std::size_t samples = 0;
    std::uint64_t seed = 1;
    std::vector<std::string> correlate = {};  ///< each is `KEY,KEY=COEFFICIENT`
    /// Such as `checks.usage>1`. The samples are then aimed at that event, to estimate its probability.
    std::optional<std::string> failure = {};
    bool checks_only = false;  ///< the classical checks of each variant, and no simulation
};

/// As the options of `jakago fit`.
struct FitPlan {
    std::filesystem::path readings;
    std::vector<std::string> vary;  ///< each is a distribution, such as `KEY=uniform(28, 36)`
    std::uint64_t seed = 1;
    std::string built = {};  ///< the date from which the readings' dates count
};

/// A model that is solved a stage at a time. Making it reads and meshes the scene, and writes nothing.
class [[gnu::visibility("default")]] Simulation {
public:
    explicit Simulation(const std::filesystem::path& scene, RunOptions options = {});
    Simulation(Simulation && other) noexcept;
    Simulation& operator=(Simulation&& other) noexcept;
    ~Simulation();

    std::vector<std::string> stage_names() const;
    std::vector<std::string> part_names() const;
    std::map<std::string, std::vector<std::int64_t>> groups() const;  ///< the nodes of each
    ResultFrame mesh() const;  ///< the cells of all stages, with `points` and `part`

    /// Whether every stage has been solved, or one has not converged or was stopped.
    bool has_ended() const;
    /// Throws `std::logic_error` once it has ended.
    StageResult solve_stage();
    /// Solves the stages that are left, and writes any files. It can be called once.
    RunResult finish();

private:
    class [[gnu::visibility("hidden")]] Work;
    std::unique_ptr<Work> work_;
};

[[gnu::visibility("default")]] RunResult run(const std::filesystem::path& scene,
                                             const RunOptions& options = {});
[[gnu::visibility("default")]] std::vector<ScanColumn> scan(const std::filesystem::path& scene,
                                                            const ScanPlan& plan,
                                                            const RunOptions& options = {});
/// Returns the text of `fit.json`. If it is stopped, that has only a `status`.
[[gnu::visibility("default")]] std::string fit(const std::filesystem::path& scene, const FitPlan& plan,
                                               const RunOptions& options = {});
/// These two simulate nothing.
[[gnu::visibility("default")]] Checks check(const std::filesystem::path& scene,
                                            const RunOptions& options = {});
[[gnu::visibility("default")]] Sizing size(const std::filesystem::path& scene,
                                           const RunOptions& options = {});
[[gnu::visibility("default")]] const char* version();

}  // namespace jakago
