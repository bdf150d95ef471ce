#pragma once

#include "host/fem/solve/analysis.hpp"
#include "host/fem/solve/implicit/linear_solver.hpp"
#include "host/fem/solve/implicit/response.hpp"

namespace jakago {

/// The equilibrium of a stage, as equations in the free displacements since the last commit.
class Equations {
public:
    /// A step from the committed state.
    struct Step {
        Eigen::VectorXd move;
        double progress;  ///< of the stage, at its end
    };

    struct Forces {
        Eigen::VectorXd residual_force;
        Balance<double> balance;
    };

    explicit Equations(AnalysisState& analysis);

    Eigen::Index size() const { return size_; }
    double nodes() const { return nodes_; }

    /// A line search ends on the step that is asked for next, so the last answer is kept.
    const Forces& forces(const Step& step);

    /// As `forces`, and also brings `stiffness` and `load_rate` up to date.
    Forces linearise(const Step& step) {
        last_step_.reset();
        return evaluate(step, true);
    }

    /// Factorises the stiffness, with `damping` times the bound on its diagonal added. Returns false if it is
    /// singular.
    bool factorise(double damping);
    Eigen::VectorXd solve(const Eigen::VectorXd& force) { return size_ > 0 ? solver_->solve(force) : force; }

    /// How the residual grows with progress, the moving supports included.
    const Eigen::VectorXd& load_rate() const { return load_rate_; }

    /// Makes the step part of the state.
    void commit(const Step& step);

    /// Takes the state as it stands, after something else has changed it.
    void restart();

    /// Takes the state's sets as they stand, after contacts have been paired anew.
    void renew_members();

    /// Of every node, at the end of the step.
    std::vector<Point> displacements(const Step& step) const;

private:
    static constexpr Index held = -1;

    void number_dofs();
    void lay_out_matrix();
    Forces evaluate(const Step& step, bool with_slopes);
    Kinematics kinematics_of(std::span<const Index> nodes, const Step& step) const;
    void add_slopes(std::span<const Index> nodes, const Response& response);
    Point increment_at(Index master, const Step& step) const;

    AnalysisState& analysis_;
    Problem problem_;
    std::vector<Responder> responders_;
    std::vector<std::array<Index, 3>> numbers_;  ///< of each node's degrees of freedom
    Eigen::Index size_ = 0;
    double nodes_ = 0;
    std::vector<std::vector<double>> trial_;  ///< the histories after the last step tried
    std::optional<Step> last_step_;
    Forces last_forces_;
    SparseMatrix stiffness_, damped_;
    Eigen::VectorXd load_rate_, bound_;
    std::unique_ptr<LinearSolver> solver_;
};

}  // namespace jakago
