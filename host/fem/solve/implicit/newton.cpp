#include "host/fem/solve/implicit/newton.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/fem/solve/ground_stress.hpp"

namespace jakago {
namespace {

using Eigen::VectorXd;

constexpr int most_iterations = 150;
constexpr int most_without_gain = 25;
constexpr int most_cuts = 4;
constexpr double cut_partition = 0.25;

double longest(const VectorXd& move) {
    return move.size() > 0 ? move.lpNorm<Eigen::Infinity>() : 0;
}

class NewtonIncrements final : public StageSolver {
public:
    explicit NewtonIncrements(RunContext& context) : context_(context), newton_(context) {}

    void begin() override {
        context_.run.analysis.progress = 0;
        newton_.aim_at(goal());
    }

    void transfer(Archive& archive) override {
        archive.record("increment", 1, [&] { archive("increment", context_.run.increment); });
        newton_.transfer(archive);
    }

    Verdict solve() override {
        Verdict verdict = newton_.advance_to(goal());
        while (context_.end_increment(verdict)) {
            newton_.aim_at(goal());
            verdict = newton_.advance_to(goal());
        }
        return verdict;
    }

private:
    double goal() const {
        return static_cast<double>(context_.run.increment) / context_.run.analysis.stage().increments;
    }

    RunContext& context_;
    Newton newton_;
};

}  // namespace

std::unique_ptr<StageSolver> newton_increments(RunContext& context) {
    return std::make_unique<NewtonIncrements>(context);
}

void transfer(Archive& archive, VectorXd& vector) {
    std::vector<double> values(vector.data(), vector.data() + vector.size());
    archive("values", values);
    vector = Eigen::Map<VectorXd>(values.data(), std::ssize(values));
}

Newton::Newton(RunContext& context)
    : analysis_(context.run.analysis), context_(context), equations_(analysis_) {}

std::optional<Verdict> Newton::count(double residual) {
    const Clock::time_point now = Clock::now();
    context_.run.log.seconds += std::chrono::duration<double>(now - std::exchange(clock_, now)).count();
    context_.run.log.iterations.back().push_back(residual);
    if (auto limit = context_.pause(1)) return limit;
    ++context_.run.log.steps;
    context_.report(residual);
    return {};
}

void Newton::accept(const Equations::Step& step, double residual) {
    context_.run.log.iterations.back().push_back(residual);
    rate_ = step.move / (step.progress - analysis_.progress);
    equations_.commit(step);
    analysis_.residual = residual;
    const Clock::time_point now = Clock::now();
    context_.run.log.seconds += std::chrono::duration<double>(now - std::exchange(clock_, now)).count();
}

void Newton::aim_at(double progress) {
    if (confine_bonds(analysis_)) equations_.restart();
    whole_ = stride_ = progress - analysis_.progress;
}

Verdict Newton::advance_to(double progress) {
    while (analysis_.progress < progress) {
        if (analysis_.sliding.is_active() && analysis_.contact_travel(analysis_.state.displacement) > 1) {
            analysis_.pair_contacts();
            equations_.renew_members();
        }
        Equations::Step step = predict(
            analysis_.progress + 1.001 * stride_ < progress ? analysis_.progress + stride_ : progress);
        std::optional<Verdict> stop;
        const Ending ending = iterate(step, stop);
        if (ending == Ending::converged) {
            stride_ *= 2;
            continue;
        }
        if (!stop && stride_ > 1.001 * whole_ * std::pow(cut_partition, most_cuts)) {
            stride_ = cut_partition * (step.progress - analysis_.progress);
            ++context_.run.log.cutbacks;
            continue;
        }
        analysis_.update_equilibrium(analysis_.progress);
        if (stop) return *stop;
        if (ending == Ending::diverged) {
            return {
                Status::collapsed,
                fmt::format(
                    "Under {:.2g}% more of the load it moved over {:.3g} m, and was still out of balance.",
                    100 * stride_, analysis_.model->divergence_distance())};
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
        if (!(longest(step.move) < analysis_.model->divergence_distance())) step.move.setZero();
    }
    step.progress = progress;
    return step;
}

Newton::Ending Newton::iterate(Equations::Step& step, std::optional<Verdict>& stop) {
    const ConvergenceMonitor monitor = monitor_at(step.progress);
    context_.run.log.iterations.emplace_back();
    damping_ = least_damping;
    double least = unlimited;
    for (int iteration = 0, last_gain = 0;
         iteration < most_iterations && iteration - last_gain < most_without_gain; ++iteration) {
        const Balance<double> balance = equations_.forces(step).balance;
        const double residual = monitor.residual(balance);
        if (!std::isfinite(residual)) return Ending::stuck;
        if (monitor.is_balanced(balance)) {
            // A step that outruns the pairing of the contacts, or the interfaces, is cut back.
            if (analysis_.sliding.is_active() &&
                analysis_.contact_travel(equations_.displacements(step)) > 2.5)
                return Ending::stuck;
            if (analysis_.can_begin_sliding() &&
                context_.run.slips.calls_for_sliding(analysis_.snapshot(), equations_.displacements(step))) {
                analysis_.begin_sliding();
                equations_.renew_members();
                return Ending::stuck;
            }
            accept(step, residual);
            return Ending::converged;
        }
        if (longest(step.move) > analysis_.model->divergence_distance()) return Ending::diverged;
        if (stop = count(residual); stop) return Ending::stuck;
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
    const double reach = std::min(1.0, 0.25 * analysis_.model->divergence_distance() / longest(direction));
    double low = 0;
    double high = reach;
    double fraction = reach;
    for (int cut = 0; cut < 12; ++cut) {
        const double left =
            direction.dot(
                equations_.forces({step.move + fraction * direction, step.progress}).residual_force) /
            pull;
        if (left > -0.6 && (fraction == reach || left < 0.6)) break;
        (left > 0 ? low : high) = fraction;
        fraction = low > 0 ? std::sqrt(low * high) : high * (left > -3 ? 0.6 : 0.25);
    }
    step.move += fraction * direction;
    if (fraction > 0.5) damping_ = std::max(damping_ / (fraction == 1 ? 10 : 2), least_damping);
    if (fraction < 0.2) damping_ = std::min(std::max(5 * damping_, 1e-8), 1.0);
}

}  // namespace jakago
