#pragma once

#include "host/fem/solve/outcome.hpp"

namespace jakago {

struct Progress {
    const Stage& stage;
    std::size_t stage_index;
    int increment;
    std::int64_t steps;
    double residual;
    double figure;  ///< the time in a dynamic stage, or the factor on trial in a safety stage
    double rate;    ///< element updates a second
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
    /// The frames of a dynamic stage, but for the last. The time is that spent in dynamic stages so far.
    virtual void after_frame(const Snapshot& /*snapshot*/, double /*time*/) {}
    /// Some tens of moments in a dynamic stage, for an animation.
    virtual void after_moment(const Snapshot& /*snapshot*/, double /*time*/) {}
    /// The least reduction that failed. Its displacements count from the greatest that converged.
    virtual void after_failure(const Snapshot& /*mechanism*/) {}
    virtual void after_stage(const Snapshot& /*snapshot*/, const StageOutcome& /*outcome*/, double /*time*/) {
    }

    /// Asked between bursts. A run that is about to stop short offers a checkpoint without asking.
    virtual bool wants_checkpoint() { return false; }
    virtual void checkpoint(const std::function<void(Archive&)>& /*write*/) {}
    /// What the observer itself must have back, when a run is resumed.
    virtual void transfer(Archive& /*archive*/) {}
};

}  // namespace jakago
