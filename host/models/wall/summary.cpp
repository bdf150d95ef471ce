// A wall's part of the summary.
#include "host/models/wall/structure.hpp"

namespace jakago {

void Wall::add_to_summary(Json& json, const Model& model, const Outcome& outcome) const {
    const WallResults& wall = WallMeasurements::of(outcome).found;
    json["wall"] = {{"sway", wall.sway},
                    {"bulge", wall.bulge},
                    {"settlement", wall.settlement},
                    {"mesh_utilisation", outcome.results.mesh ? outcome.results.mesh->utilisation : 0},
                    {"frame_utilisation", wall.frame_utilisation},
                    {"tie_utilisation", wall.tie_utilisation},
                    {"lacing_utilisation", wall.lacing_utilisation},
                    {"tail_utilisation", wall.tail_utilisation}};
    for (const auto& [course, from, to, bulge] : wall.baskets)
        json["wall"]["baskets"].push_back({{"course", course}, {"from", from}, {"to", to}, {"bulge", bulge}});
    json["checks"] =
        checks_json(layout_, WallMeasurements::of(outcome).forces, assess(layout_, model, outcome));
    add_situations(json["checks"], outcome);
    if (const auto sliding = newmark(model, outcome)) json["checks"]["newmark"] = sliding->json();
}

}  // namespace jakago
