#pragma once

#include "host/fem/model/lattice.hpp"
#include "host/site/baskets.hpp"

namespace jakago {

/// A row of baskets that stand end to end on one lattice, whose second index runs along the row. Neighbours
/// are laced together, so they share the nodes of their end panels. Stone, mesh and frame share nodes too.
struct BasketRow {
    Lattice lattice;
    std::vector<int> ends;        ///< where baskets begin and end
    std::vector<int> diaphragms;  ///< the partitions inside them; one at an end lies on a plane of symmetry
    std::size_t first_stage = 0;
};

/// Adds the row's stone, mesh and frame to the model. Wires run along the row, and horizontal in partitions.
void add_baskets(const BasketParts& parts, const BasketRow& row, Model& model);

}  // namespace jakago
