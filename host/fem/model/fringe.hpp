// What lies within a group's bounds, of the sides that those cut through.
#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

struct FringeSide {
    Facet facet;
    Corners<double, 4> areas;  ///< each corner's share of what is within the bounds, along the outward normal
    std::size_t end_stage;     ///< of its element
};

/// The sides that carry on from `surface`, which is that of the group's whole elements.
std::vector<FringeSide> fringe_of(const Model& model, const GroupSpec& bounds,
                                  const std::vector<Face>& surface, std::size_t stage);

}  // namespace jakago
