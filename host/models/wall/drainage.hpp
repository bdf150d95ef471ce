#pragma once

#include "host/models/wall/grid.hpp"

namespace jakago {

/// Solves the flow from the far edge of the backfill, through the wall and under it, to the front. The
/// classical checks are then made again, with the water table that it gives.
Water drain_wall(WallGrid& grid, const Model& model, WallLayout& layout);

}  // namespace jakago
