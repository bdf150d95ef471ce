#pragma once

#include "host/solve/findings.hpp"
#include "host/solve/judge.hpp"

namespace jakago {

/// The end of one increment.
struct HistoryRow {
    std::size_t stage;
    int increment;       ///< from 1
    double progress;     ///< of the stage
    std::int64_t steps;  ///< since the run began
    double residual;
    std::vector<double> probes;
};

struct StageOutcome {
    std::string name;
    Status status;
    std::int64_t steps;
    double residual;
    std::vector<double> probes;
};

struct Outcome {
    Verdict verdict;
    std::string backend;
    std::int64_t steps = 0;
    double element_steps = 0;
    double seconds = 0;  ///< spent stepping
    double residual = 0;
    Point applied{}, reaction{};
    std::vector<StageOutcome> stages;  ///< those that were begun
    std::vector<HistoryRow> history;
    Findings findings;
    State state;
};

struct Progress {
    const Stage& stage;
    std::size_t stage_index;
    int increment;
    std::int64_t steps;
    double residual;
    double rate;  ///< element updates a second
};

/// Watches a run.
class Observer {
public:
    Observer() = default;
    Observer(const Observer&) = delete;
    Observer& operator=(const Observer&) = delete;
    virtual ~Observer() = default;

    /// Return false to interrupt the run.
    virtual bool after_burst(const Progress& /*progress*/) { return true; }
    virtual void after_stage(const Snapshot& /*snapshot*/, const StageOutcome& /*outcome*/) {}
};

/// Runs the stages in order, and stops at the first that does not converge.
Outcome solve(const Model& model, const Backend& backend, Observer& observer);

}  // namespace jakago
