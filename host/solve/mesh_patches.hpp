// The utilisation of a wall's mesh, as a mean over a patch of fixed size.
//
// A membrane's force is singular at a tie and at a basket's corner, and in woven mesh it swings from one
// triangle to the next. So the greatest of any one triangle does not converge as the elements shrink. The
// mean over a patch about two stones wide does.
#pragma once

#include "host/solve/snapshot.hpp"

namespace jakago {

struct MeshPatch {
    double utilisation = 0;
    Point centre{};
};

/// Two of the smallest stones.
double patch_radius(const WallSpec& wall);

/// A patch is centred on a triangle, and lies in that triangle's panel. The others count by their area, times
/// (1 − r² / radius²)² at a distance r.
MeshPatch most_used_patch(const Snapshot& snapshot, double radius);

}  // namespace jakago
