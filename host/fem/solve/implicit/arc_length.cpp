#include "host/fem/solve/implicit/arc_length.hpp"

#include <fmt/core.h>

#include "host/fem/solve/ground_stress.hpp"

namespace jakago {
namespace {

using Eigen::VectorXd;

constexpr int most_corrections = 15;
constexpr int steps_per_increment = 100;
constexpr int most_halvings = 12;

class Arc final : public StageSolver {
public:
    explicit Arc(RunContext& context)
        : analysis_(context.run.analysis),
          context_(context),
          newton_(context),
          equations_(newton_.equations()) {}

    void begin() override {
        analysis_.progress = 0;
        newton_.aim_at(1.0 / analysis_.stage().increments);
    }

    void transfer(Archive& archive) override {
        archive.record("arc_length", 1, [&] {
            archive("row", context_.run.increment)("usual", usual_)("distance", distance_)("slope", slope_);
            archive("finishing", finishing_)("heading", heading_);
        });
        if (context_.run.increment == 1 || finishing_) newton_.transfer(archive);
    }

    /// The first step is under load control, which can start from a slack membrane, and sets the distance.
    Verdict solve() override {
        const int increments = analysis_.stage().increments;
        int& row = context_.run.increment;
        Verdict verdict;
        if (row == 1) {
            verdict = newton_.advance_to(1.0 / increments);
            context_.record();
            ++row;
            heading_ = newton_.rate();
            distance_ = usual_ = heading_.norm() / increments;
            if (usual_ == 0) finish_under_load_control();
        }
        for (; verdict.status == Status::converged && analysis_.progress < 1; ++row) {
            if (row > steps_per_increment * increments) {
                return {Status::undecided,
                        fmt::format("After {} steps along the arc it had not come to carry the whole load.",
                                    row - 1)};
            }
            if (!finishing_) verdict = step();
            if (finishing_) verdict = newton_.advance_to(1);
            distance_ = std::min(1.5 * distance_, usual_);
            context_.record();
        }
        if (verdict.status == Status::converged && analysis_.stage().sets_datum) set_datum(analysis_);
        return verdict;
    }

private:
    void finish_under_load_control() {
        finishing_ = true;
        newton_.aim_at(1);
    }

    Verdict step() {
        for (int halving = 0; halving < most_halvings;
             ++halving, distance_ /= 2, ++context_.run.log.cutbacks) {
            Equations::Step trial = predict(distance_);
            std::optional<Verdict> stop;
            const std::optional<double> residual = trial.progress < 1 ? correct(trial, stop) : std::nullopt;
            if (stop) return *stop;
            if (trial.progress >= 1 && 1 - analysis_.progress < 2 * std::abs(rise_)) {
                finish_under_load_control();
                return {};
            }
            if (!residual || trial.progress >= 1 || trial.move.norm() > 2 * distance_) continue;
            note_limit_point(trial);
            heading_ = trial.move;
            newton_.accept(trial, *residual);
            return {};
        }
        return {Status::undecided, "Arc-length found no way on, however short its step."};
    }

    /// Along the tangent, in the sense that carries on from the last step.
    Equations::Step predict(double distance) {
        const VectorXd onward =
            (1e-6 * distance / heading_.norm()) * heading_;  // so that what was yielding goes on
        equations_.linearise({onward, analysis_.progress});
        VectorXd tangent =
            equations_.factorise(Newton::least_damping) ? equations_.solve(equations_.load_rate()) : heading_;
        rise_ = std::copysign(distance / tangent.norm(), tangent.dot(heading_));
        return {rise_ * tangent, analysis_.progress + rise_};
    }

    /// Each correction is square to the step so far. Returns the residual if it converges.
    std::optional<double> correct(Equations::Step& trial, std::optional<Verdict>& stop) {
        context_.run.log.iterations.emplace_back();
        for (int iteration = 0; iteration < most_corrections; ++iteration) {
            const Equations::Forces forces = equations_.linearise(trial);
            const ConvergenceMonitor monitor = newton_.monitor_at(trial.progress);
            const double residual = monitor.residual(forces.balance);
            if (!std::isfinite(residual)) return {};
            if (monitor.is_balanced(forces.balance)) return residual;
            if (stop = newton_.count(residual); stop || !equations_.factorise(Newton::least_damping))
                return {};
            const VectorXd balancing = equations_.solve(forces.residual_force);
            const VectorXd tangent = equations_.solve(equations_.load_rate());
            const double rise = -trial.move.dot(balancing) / trial.move.dot(tangent);
            trial = {trial.move + balancing + rise * tangent, trial.progress + rise};
        }
        return {};
    }

    /// Where the load turns back, the top of the parabola through the last three points.
    void note_limit_point(const Equations::Step& next) {
        const double slope = (next.progress - analysis_.progress) / next.move.norm();
        if (slope * slope_ < 0) {
            const double behind = heading_.norm();
            const double curvature = (slope - slope_) / (behind + next.move.norm());
            context_.run.log.limit_points.push_back(analysis_.progress -
                                                    square(slope_ + curvature * behind) / (4 * curvature));
        }
        slope_ = slope;
    }

    AnalysisState& analysis_;
    RunContext& context_;
    Newton newton_;
    Equations& equations_;
    VectorXd heading_;
    double usual_ = 0, distance_ = 0;  ///< of a step: as a rule, and for the next
    double rise_ = 0;                  ///< of progress, in the last prediction
    double slope_ = 0;                 ///< of progress along the last step
    bool finishing_ = false;           ///< under load control, so as to end on the whole load
};

}  // namespace

std::unique_ptr<StageSolver> arc_length(RunContext& context) {
    return std::make_unique<Arc>(context);
}

}  // namespace jakago
