// Moves nodes so that distorted zones get better shapes, while each material keeps its outline and its
// volume.
#pragma once

#include "host/fem/solve/flow/zones.hpp"

namespace jakago {

/// Its area, pointing out of the solid. In plane strain it is one metre deep.
Point area_at(const Model& model, const Facet& side, std::span<const Point> places);
double volume_at(const Zone& zone, std::span<const Point> places);

/// Moves each node of a distorted zone once, by a small share of the zone. `strains` tell how far each zone
/// has deformed since it was last rezoned, over its size. Returns whether any moved.
bool smooth(const Model& model, const Zones& zones, std::span<const std::array<bool, 3>> held,
            const Obstacles& obstacles, std::span<const double> strains, std::vector<Point>& places);

}  // namespace jakago
