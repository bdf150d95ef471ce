#include "host/solve/implicit/newton.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/solve/ground_stress.hpp"

namespace jakago {
namespace {

using Eigen::VectorXd;

constexpr int most_iterations = 150;
constexpr int most_without_gain = 25;
constexpr int most_cuts = 4;
constexpr double cut_share = 0.25;

double longest(const VectorXd& move) {
    return move.size() > 0 ? move.lpNorm<Eigen::Infinity>() : 0;
}

}  // namespace

void transfer(Archive& archive, VectorXd& vector) {
    std::vector<double> values(vector.data(), vector.data() + vector.size());
    archive("values", values);
    vector = Eigen::Map<VectorXd>(values.data(), std::ssize(values));
}

Newton::Newton(AnalysisState& analysis, RunContext& context)
    : analysis_(analysis), context_(context), equations_(analysis) {
    if (!context.is_resuming()) analysis.progress = 0;
}

std::optional<Verdict> Newton::count(int increment, double residual) {
    const Clock::time_point now = Clock::now();
    context_.outcome.seconds += std::chrono::duration<double>(now - std::exchange(clock_, now)).count();
    context_.outcome.iterations.back().push_back(residual);
    if (auto limit = context_.pause(*analysis_.model, 1)) return limit;
    ++context_.outcome.steps;
    context_.report(analysis_, increment, residual);
    return {};
}

void Newton::accept(const Equations::Step& step, double residual) {
    context_.outcome.iterations.back().push_back(residual);
    rate_ = step.move / (step.progress - analysis_.progress);
    equations_.commit(step);
    analysis_.residual = residual;
    const Clock::time_point now = Clock::now();
    context_.outcome.seconds += std::chrono::duration<double>(now - std::exchange(clock_, now)).count();
}

Verdict Newton::advance_to(double progress, int increment) {
    if (!context_.is_resuming() && confine_bonds(analysis_)) equations_.restart();
    double whole = progress - analysis_.progress;
    double stride = whole;
    const auto kept = context_.keep("newton", [&](Archive& archive) {
        archive("whole", whole)("stride", stride);
        archive("rate", rate_);
    });
    while (analysis_.progress < progress) {
        if (analysis_.sliding.is_active() && analysis_.contact_travel(analysis_.state.displacement) > 1) {
            analysis_.pair_contacts();
            equations_.renew_members();
        }
        Equations::Step step =
            predict(analysis_.progress + 1.001 * stride < progress ? analysis_.progress + stride : progress);
        std::optional<Verdict> stop;
        const Ending ending = iterate(step, increment, stop);
        if (ending == Ending::converged) {
            stride *= 2;
            continue;
        }
        if (!stop && stride > 1.001 * whole * std::pow(cut_share, most_cuts)) {
            stride = cut_share * (step.progress - analysis_.progress);
            ++context_.outcome.cutbacks;
            continue;
        }
        analysis_.take_stock(analysis_.progress);
        if (stop) return *stop;
        if (ending == Ending::diverged) {
            return {
                Status::collapsed,
                fmt::format(
                    "Under {:.2g}% more of the load it moved over {:.3g} m, and was still out of balance.",
                    100 * stride, analysis_.model->divergence_distance)};
        }
        return {Status::undecided,
                "Newton's method found no equilibrium, however far the step was cut back. Try method = "
                "\"relax\"."};
    }
    return {};
}

/// Later steps go on as the last one did. In the first, the tangent spreads the move of the supports.
Equations::Step Newton::predict(double progress) {
    if (rate_.size() > 0) return {(progress - analysis_.progress) * rate_, progress};
    Equations::Step step{VectorXd::Zero(equations_.size()), analysis_.progress};
    if (!analysis_.stage().moves.empty()) {
        equations_.linearise(step);
        if (equations_.factorise(1e-9))
            step.move = equations_.solve((progress - analysis_.progress) * equations_.load_rate());
        if (!(longest(step.move) < analysis_.model->divergence_distance)) step.move.setZero();
    }
    step.progress = progress;
    return step;
}

Newton::Ending Newton::iterate(Equations::Step& step, int increment, std::optional<Verdict>& stop) {
    ConvergenceMonitor monitor = monitor_at(step.progress);
    context_.outcome.iterations.emplace_back();
    damping_ = least_damping;
    double least = unlimited;
    for (int iteration = 0, last_gain = 0;
         iteration < most_iterations && iteration - last_gain < most_without_gain; ++iteration) {
        const Balance<double> balance = equations_.forces(step).balance;
        const double residual = monitor.residual(balance);
        if (!std::isfinite(residual)) return Ending::stuck;
        if (iteration - last_gain > most_without_gain / 2) monitor.relent();
        if (monitor.is_balanced(balance)) {
            // A step that outruns the pairing of the contacts, or the interfaces, is cut back.
            if (analysis_.sliding.is_active() &&
                analysis_.contact_travel(equations_.displacements(step)) > 2.5)
                return Ending::stuck;
            if (analysis_.can_begin_sliding() &&
                context_.slips.calls_for_sliding(analysis_.snapshot(), equations_.displacements(step))) {
                analysis_.begin_sliding();
                equations_.renew_members();
                return Ending::stuck;
            }
            accept(step, residual);
            return Ending::converged;
        }
        if (longest(step.move) > analysis_.model->divergence_distance) return Ending::diverged;
        if (stop = count(increment, residual); stop) return Ending::stuck;
        if (residual < 0.9 * least) std::tie(least, last_gain) = std::pair(residual, iteration);

        const VectorXd residual_force = equations_.linearise(step).residual_force;
        const VectorXd direction = downhill(residual_force);
        if (direction.size() == 0) return Ending::stuck;
        search(step, direction, residual_force);
    }
    return Ending::stuck;
}

/// Newton's direction, damped as far as it takes for the residual to do work along it. A flat membrane, or
/// soil that has yielded, has no stiffness of its own in some directions.
VectorXd Newton::downhill(const VectorXd& residual_force) {
    for (; damping_ < 10; damping_ = std::max(10 * damping_, 1e-8)) {
        if (!equations_.factorise(damping_)) continue;
        VectorXd direction = equations_.solve(residual_force);
        if (direction.allFinite() && direction.dot(residual_force) > 0) return direction;
    }
    return {};
}

/// Goes along the direction until the residual is nearly orthogonal to it. The further short of the
/// whole step that is, the more the next one is damped.
void Newton::search(Equations::Step& step, const VectorXd& direction, const VectorXd& residual_force) {
    const double pull = direction.dot(residual_force);
    const double reach = std::min(1.0, 0.25 * analysis_.model->divergence_distance / longest(direction));
    double low = 0;
    double high = reach;
    double share = reach;
    for (int cut = 0; cut < 12; ++cut) {
        const double left =
            direction.dot(equations_.forces({step.move + share * direction, step.progress}).residual_force) /
            pull;
        if (left > -0.6 && (share == reach || left < 0.6)) break;
        (left > 0 ? low : high) = share;
        share = low > 0 ? std::sqrt(low * high) : high * (left > -3 ? 0.6 : 0.25);
    }
    step.move += share * direction;
    if (share > 0.5) damping_ = std::max(damping_ / (share == 1 ? 10 : 2), least_damping);
    if (share < 0.2) damping_ = std::min(std::max(5 * damping_, 1e-8), 1.0);
}

}  // namespace jakago
