// The last resort for a solid that rezoning cannot save, such as stone whose nodes are all on wire.
//
// It measures strain as if it had the shape that it was meshed with, turned as it lies now. Its nodes, their
// masses and its stress stay as they are. It no longer guards the space between its nodes, so this is sound
// only for a few solids at a time. It gets its true shape back as soon as that is fit for use.
#pragma once

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

void reshape_crushed_solids(const Model& model, std::size_t stage, State& state);

std::vector<ElementAddress> reshaped_solids(const Snapshot& snapshot);

/// Those whose true shape has a distortion ratio below `ratio`, among the solids that can flow or the rest.
std::vector<ElementAddress> distorted_solids(const Snapshot& snapshot, double ratio, bool can_flow);

/// Of the volume of all solids.
double share_of(const Snapshot& snapshot, std::span<const ElementAddress> solids);

}  // namespace jakago
