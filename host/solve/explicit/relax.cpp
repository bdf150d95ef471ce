#include "host/solve/explicit/relax.hpp"

#include "host/model/tuning.hpp"
#include "host/solve/explicit/ramp.hpp"
#include "host/solve/ground_stress.hpp"

namespace jakago {
namespace {

/// From here on memory matters more than the time that it takes to start an engine again.
constexpr std::size_t frugal_from = 100'000;

/// Over that of a plain one. The coarse space cannot pay where a stage's least ramp leaves it less to gain.
constexpr double cost_of_a_coarse_step = 1.6;

bool is_all_solid(const Problem& problem) {
    return std::ranges::all_of(problem.members, [](const Problem::Member& member) {
        return member.set->cell() == Cell::solid || member.set->cell() == Cell::load;
    });
}

/// Loose stone flows into slack mesh in modes as small as a few elements, so it needs small cells and more
/// time.
std::optional<CoarsePlan> coarse_plan(const Model& model, const Problem& problem, bool is_brisk) {
    const Acceleration asked = model.solver.acceleration;
    const bool stiff = stays_stiff(problem);
    if (!model.turning.empty() || has_stress_dependence(problem) || asked == Acceleration::none ||
        (asked == Acceleration::automatic && !stiff && !model.gains_from_coarse_space &&
         !(is_brisk && is_all_solid(problem))))
        return {};
    const double least_gain = asked == Acceleration::coarse ? 1.2 : stiff || is_brisk ? 2.5 : 3.4;
    return stiff ? CoarsePlan{4, 1.3, least_gain} : CoarsePlan{3, 2.7, least_gain};
}

}  // namespace

/// Frozen history takes each step from the difference of two displacements, which needs double.
Relaxation::Relaxation(AnalysisState& analysis, RunContext& context, int increments, bool frozen,
                       std::optional<double> brisk)
    : analysis_(analysis),
      context_(context),
      increments_(increments),
      frozen_(frozen),
      precision_(frozen ? Precision::full : analysis.precision()) {
    analysis.equilibrium = {};
    Problem& problem = first_problem_.emplace(analysis.problem());
    const Model& model = *analysis.model;
    if (model.share.is_cut()) problem.halo = &halo_.emplace(model.share, problem);
    const int depth = depth_of(problem, model.share, model.rollers_hold);
    size_ = size_of(problem);
    const double least = model.solver.ramp * analysis.stage().least_ramp;
    const bool drags = analysis.sliding.is_active() && !analysis.stage().moves.empty();
    const double scale = model.solver.ramp * model.ramp_scale * (drags ? tuning::dragging_scale : 1);
    const auto ramp_at = [&](double elements) {
        return ramp_for(problem, elements, increments, scale, least);
    };
    ramp_ = ramp_at(depth);
    const bool can_gain =
        model.solver.acceleration == Acceleration::coarse || ramp_.steps > cost_of_a_coarse_step * least;
    if (const auto plan = can_gain && !analysis.sliding.is_active()
                              ? coarse_plan(model, problem, brisk.has_value())
                              : std::nullopt)
        coarse_ = make_coarse_space(problem, depth, *plan);
    if (coarse_) ramp_ = ramp_at(coarse_->depth);
    usual_steps_ = ramp_.steps;
    if (brisk && !ramp_.drives)
        ramp_.steps = std::min(usual_steps_,
                               in_whole_bursts(std::max(*brisk * usual_steps_, tuning::least_ramp_steps)));
    analysis.state.velocity.clear();
}

void Relaxation::start_engine(double progress) {
    engine_.reset();
    Problem problem = first_problem_ ? std::move(*first_problem_) : analysis_.problem();
    first_problem_.reset();
    problem.progress = progress;
    problem.frozen = frozen_;
    problem.coarse = coarse_;
    engine_.emplace(
        std::move(problem), analysis_, precision_,
        !frozen_ && !analysis_.sliding.is_active() && analysis_.model->element_count() >= frugal_from,
        halo_ ? &*halo_ : nullptr);
}

Verdict Relaxation::settle(int increment, const std::optional<Trial>& trial) {
    const bool resuming = context_.is_resuming();
    const bool changed = !resuming && confine_bonds(analysis_);
    Ramp ramp{(increment - 1.0) / increments_, static_cast<double>(increment) / increments_, ramp_.steps,
              ramp_.drives};
    if (!resuming) {
        looked_at_ = 0;
        monitor_ = ConvergenceMonitor(context_.criteria(analysis_, ramp.to, size_.nodes), ramp.steps,
                                      analysis_.slight_change);
        if (trial && trial->hurried) monitor_.hurry();
        steps_ = next_confirmation_ = 0;
        if (frozen_) frozen_histories_ = analysis_.state.history;
    }
    const auto kept = context_.keep("relaxation", [&](Archive& archive) {
        archive("precision", precision_)("monitor", monitor_)("steps", steps_);
        archive("next_confirmation", next_confirmation_);
        transfer_histories(archive, "frozen_histories", frozen_histories_);
        archive.added("looked_at", looked_at_).added("ramp_steps", ramp.steps);
    });
    ramp_.steps = ramp.steps;
    if (changed || !engine_ || engine_->has_ended()) start_engine(ramp.from);
    if (resuming && frozen_) {
        const Problem problem = analysis_.problem();
        for (std::size_t m = 0; m < problem.members.size(); ++m) {
            if (problem.members[m].set->history_fields() > 0)
                (*engine_)->set_histories(m, frozen_histories_[problem.members[m].history].widened());
        }
    }
    (*engine_)->begin(ramp);
    const auto kept_engine =
        context_.keep("relaxation_engine", [this](Archive& archive) { archive("engine", *engine_); });
    Verdict verdict = relax(ramp, increment, trial);
    analysis_.residual = monitor_.residual(analysis_.equilibrium.balance);
    analysis_.equilibrium.residual_force = std::vector<Point>();
    return verdict;
}

/// Steps until there is a verdict. Convergence counts only once it is confirmed in double.
Verdict Relaxation::relax(const Ramp& ramp, int increment, const std::optional<Trial>& trial) {
    while (true) {
        std::optional<Verdict> verdict = context_.pause(*analysis_.model, steps_per_burst);
        if (!verdict && trial && steps_ / usual_steps_ >= trial->patience)
            verdict = Verdict{Status::undecided, "It neither converged nor diverged."};
        if (verdict) {
            take_stock(ramp, true);
            return *verdict;
        }
        const Balance<double> balance = context_.timed(steps_per_burst, size_.elements, [&] {
            return analysis_.model->share.total((*engine_)->advance());
        });
        steps_ += steps_per_burst;
        const double residual = monitor_.residual(balance);
        context_.report(analysis_, increment, residual);
        verdict = monitor_.decide(balance);
        if (!verdict && trial && has_gone_too_far(*trial, balance.farthest))
            verdict = Verdict{Status::collapsed, "It moved further than a trial may."};
        if (!verdict || verdict->status == Status::converged) {
            if (follow_contacts() || follow_interfaces(ramp, balance.farthest, verdict.has_value())) continue;
        }
        // Stiff wire that has moved far leaves float too few digits for the tolerance.
        if (!verdict && precision_ == Precision::mixed && monitor_.has_stalled()) {
            take_stock(ramp, true);
            restart(Precision::full);
        }
        if (!verdict || (verdict->status == Status::converged && steps_ < next_confirmation_)) continue;

        take_stock(ramp, std::isfinite(residual));
        if (balance.distortion_ratio < tuning::distortion_limit)
            verdict->reason += " " + analysis_.snapshot().most_distorted();
        if (verdict->status != Status::converged || monitor_.is_balanced(analysis_.equilibrium.balance))
            return *verdict;
        if (precision_ == Precision::mixed && next_confirmation_ > 0) restart(Precision::full);
        if (engine_->has_ended()) restart(precision_);
        next_confirmation_ = steps_ + steps_ / 20;
    }
}

/// `farthest` is along one axis.
bool Relaxation::has_gone_too_far(const Trial& trial, double farthest) {
    if (!(std::numbers::sqrt3 * farthest > trial.room)) return false;
    std::vector<Point> displacement(analysis_.model->coordinates.size());
    (*engine_)->get(Nodal::displacement, 0, displacement);
    return trial.is_too_far(displacement);
}

bool Relaxation::follow_contacts() {
    // A trial of strength reduction keeps its geometry.
    if (!analysis_.sliding.is_active() || analysis_.stage().finds_safety) return false;
    std::vector<Point> displacement = analysis_.state.displacement;
    (*engine_)->get(Nodal::displacement, 0, displacement);
    if (!(analysis_.contact_travel(displacement) > 1)) return false;
    return context_.timed(0, 0, [&] {
        engine_->rebuild([&] {
            analysis_.pair_contacts();
            return analysis_.problem();
        });
        return true;
    });
}

bool Relaxation::follow_interfaces(const Ramp& ramp, double farthest, bool at_rest) {
    const double shortest = analysis_.model->shortest_edge;
    // No slip can have passed an element before the nodes have gone half as far.
    const bool is_due =
        at_rest ? 2 * (context_.travel_floor + farthest) > shortest : farthest > looked_at_ + shortest / 4;
    if (!is_due || !analysis_.can_begin_sliding()) return false;
    looked_at_ = farthest;
    std::vector<Point> displacement(analysis_.model->coordinates.size());
    (*engine_)->get(Nodal::displacement, 0, displacement);
    if (!context_.slips.calls_for_sliding(analysis_.snapshot(), displacement)) return false;

    take_stock(ramp, true);
    analysis_.begin_sliding();
    coarse_.reset();
    monitor_.move_origin();
    start_engine(analysis_.progress);
    (*engine_)->begin(ramp);
    StepController controller = (*engine_)->get_controller();
    controller.step = static_cast<int>(std::min<std::int64_t>(steps_, ramp.steps));
    (*engine_)->set_controller(controller);
    return true;
}

void Relaxation::take_stock(const Ramp& ramp, bool usable) {
    engine_->store(usable);
    analysis_.take_stock(usable ? ramp.at(static_cast<int>(std::min<std::int64_t>(steps_, ramp.steps)))
                                : ramp.from);
}

void Relaxation::restart(Precision precision) {
    precision_ = precision;
    monitor_.move_origin();
    start_engine(analysis_.progress);
    (*engine_)->begin({analysis_.progress, analysis_.progress});
}

}  // namespace jakago
