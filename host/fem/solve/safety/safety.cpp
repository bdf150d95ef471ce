#include "host/fem/solve/safety/safety.hpp"

#include "host/fem/solve/explicit/relax.hpp"
#include "host/fem/solve/ground_stress.hpp"

namespace jakago {
namespace {

/// A trial that changes the factor by this fraction of it takes the usual ramp. A smaller change takes a
/// shorter one, by the square root, which leaves it the same forces of inertia.
constexpr double full_ramp_change = 0.64;

/// The farthest that any node is from its `origin`.
double farthest_from(std::span<const Point> origin, std::span<const Point> displacement, const Model& model) {
    double farthest = 0;
    for (std::size_t node = 0; node < origin.size(); ++node) {
        const std::size_t master = node < model.master.size() ? model.master[node] : node;
        farthest = std::max(farthest, norm(displacement[master] - origin[master]));
    }
    return model.partition.greatest(farthest);
}

bool has_solids_alone(const Model& model) {
    const auto is_solid = [](const Part& part) { return part.set.cell() == Cell::solid; };
    return !model.partition.any(!std::ranges::all_of(model.parts, is_solid));
}

/// Solids keep their geometry in a trial, so where they are alone their displacements go as 1 / stiffness.
/// The limit then stays clear of `settled`, the displacement under the loads. A stiff body on sliding contact
/// leaves so slowly that the limit must also stay within reach of that.
double displacement_limit(const AnalysisState& analysis, double settled) {
    const Model& model = *analysis.model;
    double limit = model.solver.tuning.displacement_limit * model.span;
    if (has_solids_alone(model)) limit = std::max(limit, 5 * settled);
    return analysis.sliding.is_active() ? std::min(limit, 200 * settled) : limit;
}

class StrengthReduction final : public StageSolver {
public:
    explicit StrengthReduction(RunContext& context)
        : context_(context), run_(context.run), weak_(*run_.analysis.model), stable_(run_.analysis) {
        stable_.model = &weak_;
        // Nothing can outrun the masses where neither the geometry nor the stiffness changes.
        const auto stiffens = [](const Part& part) { return part.set.is_stress_dependent(); };
        if (has_solids_alone(weak_) && weak_.contacts.empty() &&
            !weak_.partition.any(std::ranges::any_of(weak_.parts, stiffens)))
            weak_.solver.tuning.speed_limit *= 10;
    }

    void begin() override {
        run_.safety.emplace().limit = displacement_limit(stable_, run_.travel_floor);
        stable_.slight_change = 0;
        stable_.forget_shapes();
        stable_.loading.enter(run_.stage, stable_.state);
        begin_trial(weak_.solver.tuning.first_factor);
    }

    /// A search that went by other rules starts again.
    void transfer(Archive& archive) override {
        if (!archive.has("strength_reduction")) return begin();
        if (archive.reads()) {
            reduce_strengths();
            trial_.emplace(stable_);
        }
        archive.record("strength_reduction", 1, [&] {
            archive("stable", stable_)("trial", trial_.value())("first_step", first_step_)
                .over_mesh("origin", origin_);
        });
        if (archive.reads()) make_relaxation();
        relaxation_.value().transfer(archive);
    }

    Verdict solve() override {
        Verdict verdict = search();
        run_.analysis.loading.pass(run_.stage);
        run_.analysis.update_equilibrium(1);
        context_.record();
        return verdict;
    }

private:
    Bracket& bracket() const { return run_.safety.value(); }

    Verdict search() {
        while (true) {
            const Verdict verdict = relaxation_.value().settle();
            relaxation_.reset();
            if (context_.has_stopped()) return {verdict.status, verdict.reason + " " + bracket().in_words()};
            end_trial(verdict.status);
            const std::optional<double> factor = bracket().next_factor(weak_.solver.tuning.first_factor);
            if (!factor) break;
            begin_trial(*factor);
        }
        if (bracket().has_answer()) return {};
        const bool never_stands = bracket().fails.value_or(unlimited) <= Bracket::least_factor;
        return {never_stands ? Status::collapsed : Status::undecided, bracket().in_words()};
    }

    void reduce_strengths() {
        for (std::size_t i = 0; i < weak_.parts.size(); ++i) {
            weak_.parts[i].set.element = run_.analysis.model->parts[i].set.visit(
                [this](const auto& element) -> Element { return element.weakened(run_.factor); });
        }
    }

    /// Each starts from the last that came to rest.
    void begin_trial(double factor) {
        run_.factor = factor;
        first_step_ = run_.log.steps;
        reduce_strengths();
        AnalysisState& trial = trial_.emplace(stable_);
        if (const auto contacts = trial.state.sets.find(weak_.parts.size());
            contacts != trial.state.sets.end())
            contacts->second.element = Contact<double>{}.weakened(factor);
        confine_bonds(trial);
        trial.ramp_residual();
        make_relaxation().begin();
    }

    /// Until one has come to rest, each also brings on the stage's own loads, and the limit counts from the
    /// end of its ramp.
    Relaxation& make_relaxation() {
        const bool has_rested = bracket().stable > 0;
        const double from = has_rested ? bracket().stable : 1;
        const double change = std::abs(run_.factor - from) / from;
        weak_.solver.tuning.divergence = limit() / weak_.span;
        return relaxation_.emplace(
            trial_.value(), context_,
            Relaxation::Trial{
                !has_rested && brings_loads(weak_, run_.stage) ? 1 : std::sqrt(change / full_ramp_change),
                has_rested ? limit() - moved(stable_.state.displacement) : unlimited,
                [this](std::span<const Point> displacement) { return moved(displacement) > limit(); }});
    }

    void end_trial(Status status) {
        AnalysisState& trial = trial_.value();
        std::vector<Point>& displacement = trial.state.displacement;
        if (status == Status::converged && bracket().stable == 0) {
            const double settled = farthest_from(run_.analysis.state.displacement, displacement, weak_);
            bracket().limit = displacement_limit(trial, std::max(run_.travel_floor, settled));
            origin_ = displacement;
        }
        const bool has_origin = status == Status::converged || bracket().stable > 0;
        const double distance =
            has_origin ? moved(displacement) : farthest_from(stable_.state.displacement, displacement, weak_);
        if (has_origin && distance > limit()) status = Status::collapsed;
        bracket().add({run_.factor, status, distance, run_.log.steps - first_step_});
        if (status == Status::converged) {
            stable_ = std::move(trial);
            stable_.loading.carry_over();
        } else if (status == Status::collapsed) {
            for (std::size_t node = 0; node < displacement.size(); ++node)
                displacement[node] -= stable_.state.displacement[node];
            bracket().mechanism = find_mechanism(trial.snapshot());
            context_.observer.after_failure(trial.snapshot());
        }
    }

    double limit() const { return bracket().limit.value(); }
    double moved(std::span<const Point> displacement) const {
        return farthest_from(origin_, displacement, weak_);
    }

    RunContext& context_;
    RunState& run_;
    Model weak_;
    AnalysisState stable_;       ///< the last trial that came to rest
    std::vector<Point> origin_;  ///< the displacements of the first that did
    std::optional<AnalysisState> trial_;
    std::optional<Relaxation> relaxation_;
    std::int64_t first_step_ = 0;  ///< of the trial
};

}  // namespace

std::unique_ptr<StageSolver> strength_reduction(RunContext& context) {
    return std::make_unique<StrengthReduction>(context);
}

}  // namespace jakago
