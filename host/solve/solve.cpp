#include "host/solve/solve.hpp"

#include <fmt/core.h>

#include "host/solve/compaction.hpp"
#include "host/solve/explicit/dynamic.hpp"
#include "host/solve/explicit/relax.hpp"
#include "host/solve/flow/reshaping.hpp"
#include "host/solve/ground_stress.hpp"
#include "host/solve/implicit/arc_length.hpp"
#include "host/solve/safety/safety.hpp"
#include "host/solve/slight_change.hpp"
#include "host/solve/solved_stages.hpp"

namespace jakago {
namespace {

template <class Solver>
Verdict run_increments(Solver solver, AnalysisState& analysis, RunContext& context) {
    const Stage& stage = analysis.stage();
    int increment = 1;
    for (const auto kept =
             context.keep("increment", [&](Archive& archive) { archive("increment", increment); });
         ; ++increment) {
        Verdict verdict = solver.settle(increment);
        const bool done = increment == stage.increments && verdict.status == Status::converged;
        if (done && stage.sets_datum) set_datum(analysis);
        context.record(analysis, increment);
        if (done || verdict.status != Status::converged) return verdict;
    }
}

void begin_stage(std::size_t index, AnalysisState& analysis, RunContext& context) {
    const Stage& stage = analysis.model->stages[index];
    const Loading earlier = analysis.loading;
    analysis.loading.enter(index, analysis.state);
    analysis.sliding.begin_stage(*analysis.model, index, analysis.state, analysis.search());
    analysis.rezoning.begin_stage();
    const bool disturbed = set_initial_stress(analysis) || compact(analysis) || stage.removes ||
                           stage.eases || !analysis.state.velocity.empty();
    if (context.force_floor > 0) size_up_change(analysis, earlier, context.force_floor);
    if (!disturbed || stage.dynamics) return;
    analysis.ease();
    // Stress that is only let go leaves neither loads nor reactions by which to judge the residual.
    context.force_floor = std::max(context.force_floor, analysis.equilibrium.balance.residual_force);
}

/// What is left of a slight change is within the tolerance, and yet it may be much of that change.
std::optional<std::string> doubt_about(const AnalysisState& analysis, std::size_t index) {
    constexpr double most_left = 0.02;
    const Stage& stage = analysis.model->stages[index];
    if (analysis.slight_change == 0 || stage.dynamics || stage.finds_safety) return {};
    const double left = analysis.equilibrium.balance.residual_force / analysis.slight_change;
    if (left <= most_left) return {};
    return fmt::format(
        "Stage \"{}\" changes very little beside the forces that are already there, and its residual is "
        "{:.0f}% of that change. The state is in balance, but the stage's own movement is uncertain.",
        stage.name, 100 * left);
}

/// What a run has to say of its large movements.
void examine_motion(const AnalysisState& analysis, Outcome& outcome) {
    constexpr double most_penetration = 0.1;
    constexpr double most_energy_error = 0.05;
    std::vector<std::string>& warnings = outcome.results.warnings;
    outcome.contact_forces = analysis.sliding.forces(*analysis.model, analysis.state);
    outcome.penetration = analysis.sliding.penetration();
    if (outcome.penetration > most_penetration) {
        outcome.results.is_reliable = false;
        warnings.push_back(fmt::format("Bodies in contact overlapped by up to {:.0f}% of an element.",
                                       100 * outcome.penetration));
    }
    outcome.rezoned = share_of(analysis.snapshot(), analysis.rezoning.solids());
    outcome.reshaped = share_of(analysis.snapshot(), reshaped_solids(analysis.snapshot()));
    if (outcome.rezoned > 0) {
        warnings.push_back(
            fmt::format("In {:.2g}% of the solids the mesh was moved through flowing material. Displacements "
                        "there are those of the mesh, and stresses are smeared.",
                        100 * outcome.rezoned));
        if (!analysis.sliding.is_active())
            warnings.back() += " With no contacts, what flows passes through whatever it meets.";
    }
    if (outcome.reshaped > 0) {
        outcome.results.is_reliable = false;
        warnings.push_back(
            fmt::format("{:.2g}% of the solids are crushed out of shape. They keep their mass, but their "
                        "place and their stress are not to be relied on.",
                        100 * outcome.reshaped));
    }
    for (const StageOutcome& stage : outcome.stages) {
        if (!stage.energy || !(analysis.sliding.is_active() || analysis.rezoning.has_begun())) continue;
        const double error = std::abs(stage.energy->error()) / std::max(stage.energy->size(), 1.0);
        if (error <= most_energy_error) continue;
        outcome.results.is_reliable = false;
        warnings.push_back(fmt::format("The energy of the stage \"{}\" is out of balance by {:.0f}%.",
                                       stage.name, 100 * error));
    }
}

Verdict run_stage(std::size_t index, AnalysisState& analysis, RunContext& context,
                  std::optional<Bracket>& safety) {
    const Stage& stage = analysis.model->stages[index];
    if (stage.finds_safety) {
        Verdict verdict = find_safety(analysis, index, context, safety ? *safety : safety.emplace());
        analysis.loading.pass(index);
        analysis.take_stock(1);
        context.record(analysis, 1);
        return verdict;
    }
    if (!context.is_resuming()) begin_stage(index, analysis, context);
    if (stage.dynamics) {
        Verdict verdict = run_dynamic(analysis, context, *stage.dynamics);
        if (stage.sets_datum && verdict.status == Status::converged) set_datum(analysis);
        return verdict;
    }
    const SolverSettings& solver = analysis.model->solver;
    if (!solver.newton)
        return run_increments(
            Relaxation(analysis, context, stage.increments, solver.frozen && !analysis.sliding.is_active()),
            analysis, context);
    if (!stage.arc_length) return run_increments(Newton(analysis, context), analysis, context);
    Verdict verdict = follow_arc(analysis, context);
    if (stage.sets_datum && verdict.status == Status::converged) set_datum(analysis);
    return verdict;
}

}  // namespace

Verdict Outcome::overall_verdict() const {
    if (!refined || refined->outcome.verdict.status == Status::converged) return verdict;
    return {refined->outcome.verdict.status,
            "This is the verdict of the refined run. " + refined->outcome.verdict.reason};
}

const std::optional<Mechanism>& Outcome::overall_mechanism() const {
    return refined ? refined->outcome.mechanism : mechanism;
}

bool Outcome::has_slipped() const {
    return results.slipped || (refined && refined->outcome.results.slipped);
}

Outcome solve(const Model& model, const Backend& backend, Observer& observer, Archive* checkpoint,
              SolvedStages* solved) {
    const std::unique_ptr<Workspace> workspace = backend.open();
    AnalysisState analysis{&model, workspace.get(), Loading(model),
                           checkpoint != nullptr ? State{} : model.initial_state()};
    RunContext context(backend, observer);
    context.travel_floor = 1e-5 * model.shortest_edge;  // so that round-off in a model at rest is not motion
    Outcome& outcome = context.outcome;
    outcome.measurements = model.structure->start_measuring();
    std::size_t index = 0;
    std::int64_t first_step = 0;
    std::optional<Bracket> safety;
    if (checkpoint != nullptr) context.resume_from(*checkpoint);
    std::vector<std::string> doubts;
    const auto kept = context.keep("run", [&](Archive& archive) {
        archive("state", analysis)("context", context)("stage", index)("first_step", first_step);
        archive("safety", safety);
        archive.added("slips", context.slips, 2);
        archive.added("doubts", doubts);
    });
    const SolvedStages::Run run{analysis, context, safety};
    if (solved != nullptr) solved->turn_to(model);
    for (; index < model.stages.size() && outcome.verdict.status == Status::converged;
         ++index, first_step = outcome.steps, safety.reset()) {
        if (solved == nullptr || !solved->recall(index, run)) {
            if (!context.is_resuming()) context.slips.note_new_contacts(model, analysis.state, index);
            outcome.verdict = run_stage(index, analysis, context, safety);
            if (solved != nullptr && outcome.verdict.status == Status::converged)
                solved->remember(index, run);
        }
        if (outcome.verdict.status == Status::collapsed && !safety) {
            outcome.mechanism = find_mechanism(analysis.snapshot());
            outcome.verdict.reason += " " + outcome.mechanism->in_words(model);
        }
        if (safety && safety->mechanism && safety->mechanism->is_local)
            doubts.push_back(fmt::format("The safety factor of the stage \"{}\" is not that of the whole. {}",
                                         model.stages[index].name, safety->mechanism->in_words(model)));
        if (const auto doubt = doubt_about(analysis, index);
            doubt && outcome.verdict.status == Status::converged)
            doubts.push_back(*doubt);
        const HistoryRow& last = outcome.history.back();
        outcome.stages.push_back({model.stages[index].name, outcome.verdict.status,
                                  outcome.steps - first_step, last.residual, last.probes, last.energy,
                                  safety});
        if (outcome.verdict.status == Status::converged)
            outcome.measurements->after_stage(analysis.snapshot());
        observer.after_stage(analysis.snapshot(), outcome.stages.back(), context.time);
    }
    outcome.backend = model.solver.newton ? "cpu" : backend.name;
    outcome.can_resume = context.has_stopped();
    outcome.residual = analysis.residual;
    outcome.applied = analysis.equilibrium.applied;
    outcome.reaction = analysis.equilibrium.reaction;
    outcome.measurements->finish(analysis.snapshot());
    outcome.results = examine(analysis.snapshot(), context.slips.worst_excess(analysis.snapshot()));
    examine_motion(analysis, outcome);
    std::ranges::copy(doubts, std::back_inserter(outcome.results.warnings));
    outcome.state = std::move(analysis.state);
    outcome.equilibrium = std::move(analysis.equilibrium);
    return std::move(outcome);
}

}  // namespace jakago
