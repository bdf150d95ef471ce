#pragma once

#include "host/fem/solve/implicit/equations.hpp"
#include "host/fem/solve/run_context.hpp"

namespace jakago {

void transfer(Archive& archive, Eigen::VectorXd& vector);

/// Brings the increments of one static stage to equilibrium by Newton's method, with a line search. An
/// increment that will not converge is cut back, and taken in smaller steps.
class Newton {
public:
    explicit Newton(RunContext& context);

    /// Sets out for that progress of the stage, from the last step that converged.
    void aim_at(double progress);
    /// It must have been aimed there.
    Verdict advance_to(double progress);

    /// A checkpoint has the last step that converged.
    void transfer(Archive& archive) {
        archive.record("newton", 1, [&] { archive("whole", whole_)("stride", stride_)("rate", rate_); });
    }

    Equations& equations() { return equations_; }

    const Eigen::VectorXd& rate() const { return rate_; }

    /// Counts an iteration, and returns a verdict if the run must stop.
    std::optional<Verdict> count(double residual);

    /// Makes a converged step part of the state.
    void accept(const Equations::Step& step, double residual);

    ConvergenceMonitor monitor_at(double progress) const {
        return {context_.criteria(analysis_, progress, equations_.nodes()), 0, analysis_.slight_change,
                analysis_.model->solver.tuning};
    }

    /// So little that it only keeps a free body or a slack wire from making the stiffness singular.
    static constexpr double least_damping = 1e-13;

private:
    using Clock = std::chrono::steady_clock;
    enum class Ending { converged, stuck, diverged };

    Ending iterate(Equations::Step& step, std::optional<Verdict>& stop);
    Equations::Step predict(double progress);
    Eigen::VectorXd downhill(const Eigen::VectorXd& residual_force);
    void search(Equations::Step& step, const Eigen::VectorXd& direction,
                const Eigen::VectorXd& residual_force);

    Clock::time_point clock_ = Clock::now();
    AnalysisState& analysis_;
    RunContext& context_;
    Equations equations_;
    Eigen::VectorXd rate_;           ///< of the displacements with progress, in the last step
    double whole_ = 0, stride_ = 0;  ///< of progress: the increment, and the next step
    double damping_ = least_damping;
};

std::unique_ptr<StageSolver> newton_increments(RunContext& context);

}  // namespace jakago
