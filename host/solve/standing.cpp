#include "host/solve/standing.hpp"

#include <fmt/core.h>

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

std::optional<Verdict> Ledger::report(const Standing& standing, int increment, double residual) {
    const Stage& stage = standing.stage();
    if (residual > 0 && std::isfinite(residual))
        add_to_trace(outcome.trace, {static_cast<double>(outcome.steps), residual});
    const Progress progress{stage,
                            standing.loading.stage(),
                            increment,
                            outcome.steps,
                            residual,
                            stage.dynamics ? time : factor,
                            outcome.element_steps / std::max(outcome.seconds, tiny)};
    if (observer.after_burst(progress)) return {};
    return Verdict{Status::interrupted, "It was stopped by a signal."};
}

std::optional<Verdict> Ledger::refuse(const Model& model, int steps) const {
    if (outcome.steps + steps <= model.solver.max_steps) return {};
    return Verdict{Status::undecided,
                   fmt::format("The limit of {} steps came first. Raise solver.max_steps to go on.",
                               model.solver.max_steps)};
}

Judge::Standards Ledger::standards(const Standing& standing, double progress, double nodes) const {
    const Model& model = *standing.model;
    return {model.solver.tolerance,
            load_size(model, standing.loading, standing.state, progress),
            force_floor,
            travel_floor,
            nodes,
            model.runaway};
}

void Ledger::record(const Standing& standing, int increment, const std::optional<Energy>& energy) {
    force_floor =
        std::max(force_floor, standing.equilibrium.load_size + standing.equilibrium.balance.reaction);
    for (const Point& u : standing.state.displacement) travel_floor = std::max(travel_floor, norm(u));

    HistoryRow row{standing.loading.stage(),
                   increment,
                   standing.progress,
                   outcome.steps,
                   standing.residual,
                   {},
                   time,
                   energy,
                   outcome.seconds};
    for (const Probe& probe : standing.model->probes)
        row.probes.push_back(standing.snapshot().value_of(probe));
    if (const auto& wall = standing.model->wall) row.sway = sway_of(standing.snapshot(), *wall);
    outcome.history.push_back(std::move(row));
}

StageSize size_of(const Problem& problem) {
    StageSize size;
    std::vector<bool> used(problem.coordinates.size());
    for (const Problem::Member& member : problem.members) {
        if (is_counted(member.set->cell())) size.elements += static_cast<double>(member.set->size());
        for (const Index node : member.set->nodes) used[problem.leader[node]] = true;
    }
    size.nodes = static_cast<double>(std::count(used.begin(), used.end(), true));
    return size;
}

}  // namespace jakago
