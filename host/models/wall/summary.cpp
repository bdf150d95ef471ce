// A wall's part of the summary.
#include "host/models/wall/structure.hpp"

namespace jakago {

void Wall::add_to_summary(Json& json, const Model& model, const Outcome& outcome) const {
    const WallResults wall = results_of(layout_, outcome);
    json["wall"] = {{"sway", wall.sway},
                    {"bulge", wall.bulge},
                    {"settlement", wall.settlement},
                    {"mesh_utilisation", wall.mesh_utilisation},
                    {"frame_utilisation", wall.frame_utilisation},
                    {"tie_utilisation", wall.tie_utilisation},
                    {"lacing_utilisation", wall.lacing_utilisation},
                    {"tail_utilisation", wall.tail_utilisation}};
    for (const auto& [course, from, to, bulge] : wall.baskets)
        json["wall"]["baskets"].push_back({{"course", course}, {"from", from}, {"to", to}, {"bulge", bulge}});
    for (const auto& [from, to, sway, bulge, settlement] : wall.sections)
        json["wall"]["sections"].push_back(
            {{"from", from}, {"to", to}, {"sway", sway}, {"bulge", bulge}, {"settlement", settlement}});
    json["checks"] =
        checks_json(layout_, WallMeasurements::of(outcome).forces, assess(layout_, model, outcome));
    add_situations(json["checks"], outcome);
    if (const auto sliding = newmark(model, outcome)) json["checks"]["newmark"] = sliding->json();
}

}  // namespace jakago
