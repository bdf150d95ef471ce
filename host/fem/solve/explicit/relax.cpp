#include "host/fem/solve/explicit/relax.hpp"

#include "host/fem/solve/explicit/ramp.hpp"
#include "host/fem/solve/ground_stress.hpp"

namespace jakago {
namespace {

/// From here on memory matters more than the time that it takes to start an engine again.
constexpr std::size_t releases_state_from = 100'000;

/// Over that of a plain one. The coarse space cannot pay where a stage's least ramp leaves it less to gain.
constexpr double cost_of_a_coarse_step = 1.6;

/// A body that is dragged on friction springs back if it is stopped quickly, so that takes this many times
/// longer.
constexpr double dragging_scale = 3;

bool is_all_solid(const Problem& problem) {
    return std::ranges::all_of(problem.members, [](const Problem::Member& member) {
        return member.set->cell() == Cell::solid || member.set->cell() == Cell::load;
    });
}

/// Loose stone flows into slack mesh in modes as small as a few elements, so it needs small cells and more
/// time.
std::optional<CoarsePlan> coarse_plan(const Model& model, const Problem& problem, bool is_trial) {
    const Acceleration asked = model.solver.acceleration;
    const bool stiff = stays_stiff(problem);
    if (!model.turning.empty() || has_stress_dependence(problem) || asked == Acceleration::none ||
        (asked == Acceleration::automatic && !stiff && !model.gains_from_coarse_space &&
         !(is_trial && is_all_solid(problem))))
        return {};
    const double least_gain = asked == Acceleration::coarse ? 1.2 : stiff || is_trial ? 2.5 : 3.4;
    return stiff ? CoarsePlan{4, 1.3, least_gain} : CoarsePlan{3, 2.7, least_gain};
}

class RelaxedIncrements final : public StageSolver {
public:
    explicit RelaxedIncrements(RunContext& context)
        : context_(context), relaxation_(context.run.analysis, context) {}

    void begin() override { relaxation_.begin(); }

    void transfer(Archive& archive) override {
        archive.record("increment", 1, [&] { archive("increment", context_.run.increment); });
        relaxation_.transfer(archive);
    }

    Verdict solve() override {
        Verdict verdict = relaxation_.settle();
        while (context_.end_increment(verdict)) {
            relaxation_.begin();
            verdict = relaxation_.settle();
        }
        return verdict;
    }

private:
    RunContext& context_;
    Relaxation relaxation_;
};

}  // namespace

std::unique_ptr<StageSolver> relaxed_increments(RunContext& context) {
    return std::make_unique<RelaxedIncrements>(context);
}

/// Frozen history takes each step from the difference of two displacements, which needs double.
Relaxation::Relaxation(AnalysisState& analysis, RunContext& context, std::optional<Trial> trial)
    : analysis_(analysis),
      context_(context),
      trial_(std::move(trial)),
      increments_(trial_ ? 1 : analysis.stage().increments),
      frozen_(!trial_ && analysis.model->solver.frozen && !analysis.sliding.is_active()),
      precision_(frozen_ ? Precision::full : analysis.precision()) {
    analysis.equilibrium = {};
    Problem& problem = first_problem_.emplace(analysis.problem());
    const Model& model = *analysis.model;
    if (model.partition.is_cut()) problem.halo = &halo_.emplace(model.partition, problem);
    const int depth = depth_of(problem, model.partition);
    size_ = size_of(problem);
    const double least = model.solver.ramp * analysis.stage().least_ramp * std::min(analysis.ramp_scale, 1.0);
    const bool drags = analysis.sliding.is_active() && !analysis.stage().moves.empty();
    const double scale =
        model.solver.ramp * model.ramp_scale * analysis.ramp_scale * (drags ? dragging_scale : 1);
    const auto ramp_at = [&](double elements) {
        return ramp_for(problem, elements, increments_, model.solver.tuning.steps_per_element, scale, least);
    };
    ramp_ = ramp_at(depth);
    const bool can_gain =
        model.solver.acceleration == Acceleration::coarse || ramp_.steps > cost_of_a_coarse_step * least;
    if (const auto plan = can_gain && !analysis.sliding.is_active()
                              ? coarse_plan(model, problem, trial_.has_value())
                              : std::nullopt)
        coarse_ = make_coarse_space(problem, depth, *plan);
    if (coarse_) ramp_ = ramp_at(coarse_->depth);
    usual_steps_ = ramp_.steps;
    if (trial_ && !ramp_.moves_supports)
        ramp_.steps = std::min(
            usual_steps_, in_whole_bursts(std::max(trial_->ramp_fraction * usual_steps_, least_ramp_steps)));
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
        !frozen_ && !analysis_.sliding.is_active() && analysis_.model->element_count() >= releases_state_from,
        halo_ ? &*halo_ : nullptr);
}

Ramp Relaxation::ramp() const {
    const double increment = context_.run.increment;
    return {(increment - 1) / increments_, increment / increments_, ramp_.steps, ramp_.moves_supports};
}

void Relaxation::begin() {
    const bool changed = confine_bonds(analysis_);
    monitor_ = ConvergenceMonitor(context_.criteria(analysis_, ramp().to, size_.nodes), ramp_.steps,
                                  analysis_.slight_change, analysis_.model->solver.tuning);
    steps_ = next_confirmation_ = 0;
    looked_at_ = 0;
    if (frozen_) frozen_histories_ = analysis_.state.history;
    if (changed || !engine_ || engine_->has_ended()) start_engine(ramp().from);
    (*engine_)->begin(ramp());
}

void Relaxation::transfer(Archive& archive) {
    if (archive.reads()) monitor_ = ConvergenceMonitor({}, 0, 0, analysis_.model->solver.tuning);
    archive.record("relaxation", 1, [&] {
        archive("precision", precision_)("monitor", monitor_)("steps", steps_);
        archive("next_confirmation", next_confirmation_);
        transfer_histories(archive, "frozen_histories", frozen_histories_);
        archive.added("looked_at", looked_at_).added("ramp_steps", ramp_.steps);
    });
    if (archive.reads()) {
        start_engine(ramp().from);
        const std::vector<Problem::Member> members =
            frozen_ ? analysis_.problem().members : std::vector<Problem::Member>();
        for (std::size_t m = 0; m < members.size(); ++m) {
            if (members[m].set->history_fields() > 0)
                (*engine_)->set_histories(m, frozen_histories_[members[m].history].widened());
        }
        (*engine_)->begin(ramp());
    }
    archive.record("relaxation_engine", 1, [&] { archive("engine", *engine_); });
}

Verdict Relaxation::settle() {
    Verdict verdict = relax();
    analysis_.residual = monitor_.residual(analysis_.equilibrium.balance);
    analysis_.equilibrium.residual_force = std::vector<Point>();
    return verdict;
}

/// Convergence counts only once it is confirmed in double.
Verdict Relaxation::relax() {
    while (true) {
        if (std::optional<Verdict> stop = context_.pause(steps_per_burst)) {
            update_equilibrium(true);
            return *stop;
        }
        const Balance<double> balance = context_.timed(steps_per_burst, size_.elements, [&] {
            return analysis_.model->partition.total((*engine_)->advance());
        });
        steps_ += steps_per_burst;
        const double residual = monitor_.residual(balance);
        context_.report(residual);
        std::optional<Verdict> verdict = monitor_.decide(balance);
        if (!verdict && trial_) verdict = judge_trial(balance.farthest);
        if (!verdict || verdict->status == Status::converged) {
            if (follow_contacts() || follow_interfaces(balance.farthest, verdict.has_value())) continue;
        }
        // Stiff wire that has moved far leaves float too few digits for the tolerance.
        if (!verdict && precision_ == Precision::mixed && monitor_.has_stalled()) {
            update_equilibrium(true);
            restart(Precision::full);
        }
        if (!verdict || (verdict->status == Status::converged && steps_ < next_confirmation_)) continue;

        update_equilibrium(std::isfinite(residual));
        if (balance.distortion_ratio < distortion_limit)
            verdict->reason += " " + analysis_.snapshot().most_distorted();
        if (verdict->status != Status::converged || monitor_.is_balanced(analysis_.equilibrium.balance))
            return *verdict;
        if (precision_ == Precision::mixed && next_confirmation_ > 0) restart(Precision::full);
        if (engine_->has_ended()) restart(precision_);
        next_confirmation_ = steps_ + steps_ / 20;
    }
}

/// `farthest` is along one axis.
std::optional<Verdict> Relaxation::judge_trial(double farthest) {
    const Trial& trial = trial_.value();
    if (std::numbers::sqrt3 * farthest > trial.room) {
        std::vector<Point> displacement(analysis_.model->coordinates.size());
        (*engine_)->get(Nodal::displacement, 0, displacement);
        if (trial.is_too_far(displacement))
            return Verdict{Status::collapsed, "It moved further than a trial may."};
    }
    // A slower ramp does not make a mechanism any slower to show itself.
    const SolverSettings& solver = analysis_.model->solver;
    if (static_cast<double>(steps_) < solver.tuning.patience / std::min(solver.ramp, 4.0) * usual_steps_)
        return {};
    return Verdict{Status::undecided, "It neither converged nor diverged."};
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

bool Relaxation::follow_interfaces(double farthest, bool at_rest) {
    const double shortest = analysis_.model->shortest_edge;
    // No slip can have passed an element before the nodes have gone half as far.
    const bool is_due = at_rest ? 2 * (context_.run.travel_floor + farthest) > shortest
                                : farthest > looked_at_ + shortest / 4;
    if (!is_due || !analysis_.can_begin_sliding()) return false;
    looked_at_ = farthest;
    std::vector<Point> displacement(analysis_.model->coordinates.size());
    (*engine_)->get(Nodal::displacement, 0, displacement);
    if (!context_.run.slips.calls_for_sliding(analysis_.snapshot(), displacement)) return false;

    update_equilibrium(true);
    analysis_.begin_sliding();
    coarse_.reset();
    monitor_.move_origin();
    start_engine(analysis_.progress);
    (*engine_)->begin(ramp());
    StepController controller = (*engine_)->get_controller();
    controller.step = static_cast<int>(std::min<std::int64_t>(steps_, ramp_.steps));
    (*engine_)->set_controller(controller);
    return true;
}

void Relaxation::update_equilibrium(bool usable) {
    engine_->store(usable);
    analysis_.update_equilibrium(
        usable ? ramp().at(static_cast<int>(std::min<std::int64_t>(steps_, ramp_.steps))) : ramp().from);
}

void Relaxation::restart(Precision precision) {
    precision_ = precision;
    monitor_.move_origin();
    start_engine(analysis_.progress);
    (*engine_)->begin({analysis_.progress, analysis_.progress});
}

}  // namespace jakago
