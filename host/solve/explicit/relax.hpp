#pragma once

#include "host/solve/explicit/running_engine.hpp"

namespace jakago {

/// Brings the increments of one static stage to equilibrium, by dynamic relaxation.
class Relaxation {
public:
    /// A trial of strength reduction asks only whether the model stands, so it can be `brisk`: it takes this
    /// share of the usual ramp, and the coarse space even where solids flow.
    Relaxation(AnalysisState& analysis, RunContext& context, int increments, bool frozen,
               std::optional<double> brisk = {});

    /// What else may end a trial of strength reduction.
    struct Trial {
        int patience;  ///< it is undecided after that many times the steps of its usual ramp
        bool hurried;  ///< see `ConvergenceMonitor::hurry`
        double room;   ///< how far its nodes can move before `is_too_far` need be asked
        std::function<bool(std::span<const Point> displacement)> is_too_far;
    };

    /// `increment` counts from 1.
    Verdict settle(int increment, const std::optional<Trial>& trial = {});

private:
    Verdict relax(const Ramp& ramp, int increment, const std::optional<Trial>& trial);
    bool has_gone_too_far(const Trial& trial, double farthest);
    void start_engine(double progress);
    /// Returns whether the contacts had to be paired anew.
    bool follow_contacts();
    /// Returns whether sliding contact had to take over from the interfaces. They are looked at when the
    /// model is `at_rest`, and as it travels.
    bool follow_interfaces(const Ramp& ramp, double farthest, bool at_rest);
    void take_stock(const Ramp& ramp, bool usable);
    void restart(Precision precision);

    AnalysisState& analysis_;
    RunContext& context_;
    int increments_;
    bool frozen_;
    Precision precision_;
    StageSize size_;
    Ramp ramp_;
    int usual_steps_ = 1;
    std::optional<StretchHalo> halo_;
    std::shared_ptr<const CoarseSpace> coarse_;
    std::optional<Problem> first_problem_;  ///< until the first engine takes it
    std::optional<RunningEngine> engine_;

    // Of the present increment.
    ConvergenceMonitor monitor_{{}, 0};
    std::int64_t steps_ = 0, next_confirmation_ = 0;
    double looked_at_ = 0;  ///< the travel when the interfaces were last looked at
    std::vector<Histories> frozen_histories_;
};

}  // namespace jakago
