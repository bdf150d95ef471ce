#include "host/design/wall/newmark.hpp"

#include <fmt/core.h>

#include "host/io/units.hpp"

namespace jakago {

/// The ground's acceleration toward the backfill throws the wall outward, and so does a `seismic` in force.
std::optional<Newmark> newmark_of(const CheckedWall& wall, const std::vector<StagePlan>& stages,
                                  const StageSway& sway_in) {
    std::optional<Newmark> found;
    double pull = 0;
    for (std::size_t i = 0; i < stages.size() && wall.design.refusal.empty(); ++i) {
        const StagePlan& stage = stages[i];
        if (stage.seismic && !stage.finds_safety) pull = -stage.seismic->x;
        if (!stage.dynamics || !stage.dynamics->shaking || stage.dynamics->shaking->direction.x == 0)
            continue;
        if (!found) found = {design::yield_coefficient(wall.design.section), 0, 0, 0};
        const auto& [record, direction] = *stage.dynamics->shaking;
        const double yield = gravity * (std::min(found->yield_coefficient, 1e6) - pull);
        found->displacement += record.newmark_displacement(direction.x, yield, stage.dynamics->duration);
        found->reversed += record.newmark_displacement(-direction.x, yield, stage.dynamics->duration);
        const std::optional<double> sway = sway_in ? sway_in(i) : std::nullopt;
        found->simulated = sway && found->simulated ? std::optional(*found->simulated + *sway) : std::nullopt;
    }
    return found;
}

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

}  // namespace jakago
