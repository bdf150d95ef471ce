// The state of a run, and what the solvers of its stages share.
#pragma once

#include <chrono>

#include "host/fem/solve/analysis.hpp"
#include "host/fem/solve/contact_slip.hpp"
#include "host/fem/solve/observer.hpp"

namespace jakago {

/// All of a run, as a value. A copy can be carried on by any solver of the same model.
struct RunState {
    AnalysisState analysis;
    RunLog log = {};
    SlipWatch slips = {};
    double time = 0;                           ///< spent in dynamic stages
    double force_floor = 0, travel_floor = 0;  ///< see `ConvergenceMonitor::Criteria`
    std::vector<std::string> warnings = {};

    // The cursor.
    std::size_t stage = 0;               ///< the one under way, or else the next
    std::int64_t first_step = 0;         ///< of that stage
    int increment = 1;                   ///< of it; in dynamics and along an arc, its next row of history
    std::optional<Bracket> safety = {};  ///< in a safety stage
    double factor = 0;                   ///< the one on trial
};

/// Solves the stage at the cursor. All that it holds beyond the run's state is the motion within an
/// increment, which stays in the back end's own layout.
class StageSolver {
public:
    StageSolver() = default;
    StageSolver(const StageSolver&) = delete;
    StageSolver& operator=(const StageSolver&) = delete;
    virtual ~StageSolver() = default;

    virtual void begin() = 0;
    /// Reading takes the place of `begin`.
    virtual void transfer(Archive& archive) = 0;
    /// Goes on from the cursor to the stage's verdict.
    virtual Verdict solve() = 0;
};

/// Counts a run's steps and time, records its history, and keeps its observer told.
class RunContext {
public:
    RunContext(RunState& state, const Backend& chosen, Observer& watcher, const Measurements& measurements,
               std::function<void(Archive&)> write_checkpoint)
        : run(state),
          backend(chosen),
          observer(watcher),
          measurements_(measurements),
          write_checkpoint_(std::move(write_checkpoint)) {}

    /// Runs a burst of `steps` steps, and times it.
    template <class Burst>
    auto timed(int steps, double elements, const Burst& burst) {
        const auto start = std::chrono::steady_clock::now();
        const auto result = burst();
        run.log.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        run.log.steps += steps;
        run.log.element_steps += steps * elements;
        return result;
    }

    void report(double residual);

    /// Comes before each burst, and takes a checkpoint if one is due. It returns a verdict if the observer
    /// wants to stop, or that many more steps would pass the run's limit.
    std::optional<Verdict> pause(int steps);
    bool has_stopped() const { return stopped_; }

    /// For equilibrium at `progress` of the stage.
    ConvergenceMonitor::Criteria criteria(const AnalysisState& analysis, double progress, double nodes) const;

    /// Adds a row to the history, for the increment at the cursor.
    void record(const std::optional<Energy>& energy = {});

    /// Records an increment of a static stage. Returns whether there is another, and moves on to it.
    bool end_increment(const Verdict& verdict);

    RunState& run;
    const Backend& backend;
    Observer& observer;

private:
    const Measurements& measurements_;
    std::function<void(Archive&)> write_checkpoint_;
    bool told_to_stop_ = false, stopped_ = false;
};

}  // namespace jakago
