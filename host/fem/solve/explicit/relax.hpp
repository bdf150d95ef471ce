#pragma once

#include "host/fem/solve/explicit/running_engine.hpp"
#include "host/fem/solve/run_context.hpp"

namespace jakago {

/// Brings a model to equilibrium by dynamic relaxation, an increment at a time.
class Relaxation {
public:
    /// A trial of strength reduction asks only whether the model stands. So it takes a fraction of the usual
    /// ramp, and the coarse space even where solids flow.
    struct Trial {
        double ramp_fraction;
        double room;  ///< how far its nodes can move before `is_too_far` need be asked
        std::function<bool(std::span<const Point> displacement)> is_too_far;
    };

    Relaxation(AnalysisState& analysis, RunContext& context, std::optional<Trial> trial = {});

    /// Starts the increment at the cursor.
    void begin();
    /// Reading takes the place of `begin`.
    void transfer(Archive& archive);
    /// Steps until there is a verdict.
    Verdict settle();

private:
    /// Of the increment at the cursor.
    Ramp ramp() const;
    Verdict relax();
    std::optional<Verdict> judge_trial(double farthest);
    void start_engine(double progress);
    /// Returns whether the contacts had to be paired anew.
    bool follow_contacts();
    /// Returns whether sliding contact had to take over from the interfaces. They are looked at when the
    /// model is `at_rest`, and as it travels.
    bool follow_interfaces(double farthest, bool at_rest);
    void update_equilibrium(bool usable);
    void restart(Precision precision);

    AnalysisState& analysis_;
    RunContext& context_;
    std::optional<Trial> trial_;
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

std::unique_ptr<StageSolver> relaxed_increments(RunContext& context);

}  // namespace jakago
