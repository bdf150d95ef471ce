#include "host/fem/solve/solve.hpp"

#include <fmt/core.h>

#include "host/fem/solve/compaction.hpp"
#include "host/fem/solve/consolidation/consolidation.hpp"
#include "host/fem/solve/explicit/dynamic.hpp"
#include "host/fem/solve/explicit/relax.hpp"
#include "host/fem/solve/ground_stress.hpp"
#include "host/fem/solve/implicit/arc_length.hpp"
#include "host/fem/solve/motion_warnings.hpp"
#include "host/fem/solve/safety/safety.hpp"
#include "host/fem/solve/slight_change.hpp"

namespace jakago {

Solver::Solver(const Model& model, const Backend& backend, Observer& observer)
    : model_(model),
      workspace_(backend.open()),
      run_{{&model, workspace_.get(), Loading(model), model.initial_state()}},
      measurements_(model.instruments->start_measuring()),
      context_(run_, backend, observer, *measurements_, [this](Archive& archive) { transfer(archive); }) {
    run_.travel_floor = 1e-5 * model.shortest_edge;  // so that round-off in a model at rest is not motion
}

bool Solver::has_ended() const {
    return run_.stage == model_.stages.size() || run_.log.verdict.status != Status::converged;
}

void Solver::solve_stage() {
    if (!stage_solver_) {
        enter_stage();
        stage_solver_ = make_stage_solver();
        stage_solver_->begin();
    }
    const Verdict verdict = stage_solver_->solve();
    stage_solver_.reset();
    log_stage(verdict);
    announce_stage();
}

void Solver::take_stage(RunState solved) {
    run_ = std::move(solved);
    run_.analysis.move_to(model_, *workspace_);
    announce_stage();
}

/// A safety stage is applied to copies, and leaves the model as it found it.
void Solver::enter_stage() {
    AnalysisState& analysis = run_.analysis;
    run_.slips.note_new_contacts(model_, analysis.state, run_.stage);
    if (stage().finds_safety) return;
    const Loading earlier = analysis.loading;
    analysis.loading.enter(run_.stage, analysis.state);
    analysis.sliding.begin_stage(model_, run_.stage, analysis.state, analysis.search());
    analysis.rezoning.begin_stage();
    const bool disturbed = set_initial_stress(analysis) || compact(analysis) || stage().removes ||
                           stage().starts_unbalanced || !analysis.state.velocity.empty();
    if (run_.force_floor > 0 && !stage().consolidation) size_up_change(analysis, earlier, run_.force_floor);
    if (stage().dynamics) return release_boundaries(analysis);
    if (!disturbed) return;
    analysis.ramp_residual();
    // Stress that is only let go leaves neither loads nor reactions by which to judge the residual.
    run_.force_floor = std::max(run_.force_floor, analysis.equilibrium.balance.residual_force);
}

std::unique_ptr<StageSolver> Solver::make_stage_solver() {
    if (stage().finds_safety) return strength_reduction(context_);
    if (const auto& plan = stage().dynamics) return time_integration(context_, *plan);
    if (stage().consolidation) return consolidation(context_);
    if (!model_.solver.newton) return relaxed_increments(context_);
    return stage().arc_length ? arc_length(context_) : newton_increments(context_);
}

void Solver::log_stage(const Verdict& verdict) {
    RunLog& log = run_.log;
    log.verdict = verdict;
    if (verdict.status == Status::collapsed && !run_.safety) {
        log.mechanism = find_mechanism(run_.analysis.snapshot());
        log.verdict.reason += " " + log.mechanism->in_words(model_);
    }
    if (const auto& safety = run_.safety; safety && safety->mechanism && safety->mechanism->is_local)
        run_.warnings.push_back(
            fmt::format("The safety factor of the stage \"{}\" is not that of the whole. {}", stage().name,
                        safety->mechanism->in_words(model_)));
    if (const auto warning = slight_change_warning(run_.analysis);
        warning && verdict.status == Status::converged)
        run_.warnings.push_back(*warning);
    const HistoryRow& last = log.history.back();
    log.stages.push_back({stage().name, verdict.status, log.steps - run_.first_step, last.residual,
                          last.probes, last.energy, std::exchange(run_.safety, {})});
    ++run_.stage;
    run_.first_step = log.steps;
    run_.increment = 1;
}

/// A structure measures each stage for itself, whoever solved it.
void Solver::announce_stage() {
    const Snapshot snapshot = run_.analysis.snapshot();
    if (run_.log.verdict.status == Status::converged) measurements_->after_stage(snapshot);
    context_.observer.after_stage(snapshot, run_.log.stages.back(), run_.time);
}

void Solver::transfer(Archive& archive) {
    RunLog& log = run_.log;
    archive.padding(8).record("run", 1, [&] {
        archive("state", run_.analysis).record("context", 1, [&] {
            archive("steps", log.steps)("element_steps", log.element_steps)("seconds", log.seconds);
            archive("stages", log.stages)("history", log.history)("iterations", log.iterations);
            archive("cutbacks", log.cutbacks)("limit_points", log.limit_points)("trace", log.trace);
            archive("measurements", *measurements_)("time", run_.time)("factor", run_.factor);
            archive("force_floor", run_.force_floor)("travel_floor", run_.travel_floor);
            archive("observer", context_.observer).added("impacts", log.impacts);
        });
        archive("stage", run_.stage)("first_step", run_.first_step)("safety", run_.safety);
        archive.added("slips", run_.slips).added("doubts", run_.warnings);
    });
    if (run_.stage >= model_.stages.size()) refuse_checkpoint("it is of another scene");
    if (archive.reads()) stage_solver_ = make_stage_solver();
    stage_solver_->transfer(archive);
}

Outcome Solver::finish() {
    AnalysisState& analysis = run_.analysis;
    Outcome outcome;
    static_cast<RunLog&>(outcome) = std::move(run_.log);
    outcome.backend = model_.solver.newton ? "cpu" : context_.backend.name;
    outcome.can_resume = context_.has_stopped();
    outcome.residual = analysis.residual;
    outcome.applied = analysis.equilibrium.applied;
    outcome.reaction = analysis.equilibrium.reaction;
    measurements_->finish(analysis.snapshot());
    outcome.measurements = measurements_;
    outcome.results = examine(analysis.snapshot(), run_.slips.worst_excess(analysis.snapshot()));
    examine_motion(analysis, outcome);
    std::ranges::copy(run_.warnings, std::back_inserter(outcome.results.warnings));
    outcome.state = std::move(analysis.state);
    outcome.equilibrium = std::move(analysis.equilibrium);
    return outcome;
}

Outcome solve(const Model& model, const Backend& backend, Observer& observer) {
    Solver solver(model, backend, observer);
    while (!solver.has_ended()) solver.solve_stage();
    return solver.finish();
}

}  // namespace jakago
