// The utilisation of wire mesh, as a mean over a patch of fixed size.
//
// A membrane's force is singular at a tie and at a basket's corner, and in woven mesh it swings from one
// triangle to the next. So the greatest of any one triangle does not converge as the elements shrink. The
// mean over a patch about two stones wide does.
#pragma once

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

/// Whether the part's utilisation is taken over patches.
bool has_patches(const Model& model, const Part& part);

/// For each element of a part that has them. A patch is centred on the element, lies in its panel, and has
/// the model's `patch_radius`. Elements count by their area, times (1 − r² / radius²)² at a distance r.
/// Broken wire is not averaged away: its element has 1.
std::vector<double> patch_utilisations(const Snapshot& snapshot, std::size_t part);

}  // namespace jakago
