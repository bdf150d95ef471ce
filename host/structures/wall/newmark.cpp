#include "host/structures/wall/newmark.hpp"

#include <fmt/core.h>

#include "host/results/tables.hpp"
#include "host/support/units.hpp"

namespace jakago {
namespace {

/// It is empty if the run did not reach the end of the stage.
std::optional<double> sway_in(const Outcome& outcome, std::size_t stage) {
    if (stage >= outcome.stages.size() || outcome.stages[stage].status != Status::converged) return {};
    const auto first = std::ranges::lower_bound(outcome.history, stage, {}, &HistoryRow::stage);
    const auto end = std::ranges::upper_bound(outcome.history, stage, {}, &HistoryRow::stage);
    return end[-1].tracked - first[-1].tracked;
}

/// The ground's acceleration toward the backfill throws the wall outward, and so does a `seismic` in force.
std::optional<Newmark> over_stages(const WallLayout& layout, const std::vector<StagePlan>& stages,
                                   const Outcome* outcome) {
    std::optional<Newmark> found;
    double pull = 0;
    for (std::size_t i = 0; i < stages.size() && layout.design.refusal.empty(); ++i) {
        const StagePlan& stage = stages[i];
        if (stage.seismic && !stage.finds_safety) pull = -stage.seismic->x;
        if (!stage.dynamics || !stage.dynamics->shaking || stage.dynamics->shaking->direction.x == 0)
            continue;
        if (!found) found = {design::yield_coefficient(layout.design.section), 0, 0, 0};
        const auto& [record, direction] = *stage.dynamics->shaking;
        const double yield = gravity * (std::min(found->yield_coefficient, 1e6) - pull);
        found->displacement += record.newmark_displacement(direction.x, yield, stage.dynamics->duration);
        found->reversed += record.newmark_displacement(-direction.x, yield, stage.dynamics->duration);
        const std::optional<double> sway = outcome != nullptr ? sway_in(*outcome, i) : std::nullopt;
        found->simulated = sway && found->simulated ? std::optional(*found->simulated + *sway) : std::nullopt;
    }
    return found;
}

}  // namespace

TextTable Newmark::table() const {
    TextTable rows{{"lasting displacement", "value"},
                   {"yield acceleration",
                    yield_coefficient < unlimited ? fmt::format("{:.3f} g", yield_coefficient) : "over 1 g"},
                   {"sliding, by Newmark's method", with_unit(displacement, "m")},
                   {"  with the record reversed", with_unit(reversed, "m")}};
    if (simulated) rows.push_back({"simulated sway", with_unit(*simulated, "m")});
    return rows;
}

Json Newmark::json() const {
    Json found{{"yield_acceleration", limited(yield_coefficient)},
               {"displacement", displacement},
               {"reversed", reversed}};
    if (simulated) found["simulated"] = *simulated;
    return found;
}

std::optional<Newmark> newmark_of(const WallLayout& layout, const Model& model, const Outcome* outcome) {
    return over_stages(layout, {model.stages.begin(), model.stages.end()}, outcome);
}

std::optional<Newmark> newmark_of(const WallLayout& layout, const Scene& scene) {
    std::vector<StagePlan> stages{
        {.name = "earthquake", .seismic = Point{-layout.spec.earthquake.value_or(Planar{}).x, 0, 0}}};
    for (const StageSpec& stage : scene.stages) stages.push_back(stage.plan);
    return over_stages(layout, stages, nullptr);
}

}  // namespace jakago
