// The ties that hold a basket's face to its back.
#pragma once

#include "host/models/wall/grid.hpp"

namespace jakago {

/// There is a tie wherever one of these stations meets one of these rows.
struct TiePattern {
    std::vector<int> stations, rows;
};

/// Of the course at `index`. It is empty in a wall without ties.
TiePattern ties_of(const WallSpec& wall, WallGrid& grid, int index);

void add_ties(const WallSpec::Ties& ties, const TiePattern& pattern, const Lattice& course, std::size_t stage,
              Model& model);

}  // namespace jakago
