#include "host/fem/solve/run_context.hpp"

#include <fmt/core.h>

#include "host/fem/solve/ground_stress.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// A full trace keeps the lower of each pair, so that the ends of increments still show.
void add_to_trace(std::vector<Vec2<double>>& trace, const Vec2<double>& point) {
    constexpr std::size_t most = 4000;
    if (trace.size() == most) {
        for (std::size_t i = 0; i < most; i += 2)
            trace[i / 2] = trace[i + (trace[i + 1].y < trace[i].y ? 1 : 0)];
        trace.resize(most / 2);
    }
    trace.push_back(point);
}

}  // namespace

void RunContext::report(double residual) {
    const Stage& stage = run.analysis.model->stages[run.stage];
    RunLog& log = run.log;
    if (residual > 0 && std::isfinite(residual))
        add_to_trace(log.trace, {static_cast<double>(log.steps), residual});
    told_to_stop_ = !observer.after_burst({stage, run.stage, run.increment, log.steps, residual,
                                           stage.dynamics ? run.time : run.factor,
                                           log.element_steps / std::max(log.seconds, tiny)});
}

std::optional<Verdict> RunContext::pause(int steps) {
    const std::int64_t most = run.analysis.model->solver.max_steps;
    stopped_ = told_to_stop_ || run.log.steps + steps > most;
    if (stopped_ || observer.wants_checkpoint()) observer.checkpoint(write_checkpoint_);
    if (!stopped_) return {};
    if (told_to_stop_)
        return Verdict{Status::interrupted, "It was stopped by a signal. Add --resume to go on."};
    return Verdict{
        Status::undecided,
        fmt::format("The limit of {} steps came first. Raise solver.max_steps, and add --resume to go on.",
                    most)};
}

ConvergenceMonitor::Criteria RunContext::criteria(const AnalysisState& analysis, double progress,
                                                  double nodes) const {
    const Model& model = *analysis.model;
    const double allowance = analysis.stage().is_interim ? model.solver.tuning.interim_allowance : 1;
    const double tolerance = model.solver.tolerance;
    return {std::max(tolerance, allowance * std::min(tolerance, default_of("solver", "tolerance"))),
            load_size(model, analysis.loading, analysis.state, progress),
            run.force_floor,
            run.travel_floor,
            nodes,
            model.divergence_distance()};
}

void RunContext::record(const std::optional<Energy>& energy) {
    const AnalysisState& analysis = run.analysis;
    run.force_floor =
        std::max(run.force_floor, analysis.equilibrium.load_size + analysis.equilibrium.balance.reaction);
    const std::vector<Point>& u = analysis.state.displacement;
    const double farthest = reduce_over(
        u.size(), [&](std::size_t node) { return norm(u[node]); }, greater_of);
    run.travel_floor = analysis.model->partition.greatest(std::max(run.travel_floor, farthest));

    HistoryRow row{run.stage, run.increment, analysis.progress, run.log.steps, analysis.residual, {},
                   run.time,  energy,        run.log.seconds};
    for (const Probe& probe : analysis.model->probes)
        row.probes.push_back(analysis.snapshot().value_of(probe));
    row.tracked = measurements_.track(analysis.snapshot());
    run.log.history.push_back(std::move(row));
}

bool RunContext::end_increment(const Verdict& verdict) {
    const Stage& stage = run.analysis.stage();
    const bool converged = verdict.status == Status::converged;
    const bool is_last = run.increment == stage.increments;
    if (converged && is_last && stage.sets_datum) set_datum(run.analysis);
    record();
    if (!converged || is_last) return false;
    ++run.increment;
    return true;
}

}  // namespace jakago
