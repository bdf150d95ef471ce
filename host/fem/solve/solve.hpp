// Takes a model through its stages.
#pragma once

#include "host/fem/solve/run_context.hpp"

namespace jakago {

class Solver {
public:
    /// All three must outlive it.
    Solver(const Model& model, const Backend& backend, Observer& observer);
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    ~Solver() = default;

    /// Puts it where the checkpoint was taken. This comes before any stage.
    void resume(Archive& checkpoint) { transfer(checkpoint); }

    /// Whether all the stages have ended, or one has not converged.
    bool has_ended() const;
    void solve_stage();

    /// Between stages this is the whole run.
    const RunState& state() const { return run_; }
    /// In place of `solve_stage`, takes that stage's end from a model that is the same up to there.
    void take_stage(RunState solved);

    /// This ends the solver's use.
    Outcome finish();

private:
    const Stage& stage() const { return model_.stages[run_.stage]; }
    void enter_stage();
    std::unique_ptr<StageSolver> make_stage_solver();
    void log_stage(const Verdict& verdict);
    void announce_stage();
    void transfer(Archive& archive);

    const Model& model_;
    std::unique_ptr<Workspace> workspace_;
    RunState run_;
    std::shared_ptr<Measurements> measurements_;
    RunContext context_;
    std::unique_ptr<StageSolver> stage_solver_;  ///< in the midst of a stage
};

/// Runs the stages in order, and stops at the first that does not converge.
Outcome solve(const Model& model, const Backend& backend, Observer& observer);

}  // namespace jakago
