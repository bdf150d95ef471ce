// One rank's stretch of a wall. It is meshed with a margin, just as it is in the whole wall, and then cut
// out.
#pragma once

#include "host/models/wall/plan.hpp"

namespace jakago {

class WallGrid;

/// In stations. A wall that is not cut is one stretch.
struct WallStretch {
    int first = 0, end = 0;  ///< it owns the cells between these
    int reach = 0;           ///< its hinges and its bays have nodes as far as this
    int low = 0,
        high = 0;  ///< the cells between these are meshed, with the whole of each basket that they touch

    bool meshes(int cell) const { return low <= cell && cell < high; }
    bool touches(int station) const { return low <= station && station <= high; }
    /// What is meshed of a course. It has no ends if that is nothing.
    WallPlan::Run part_of(const WallPlan::Run& run) const;
};

/// The ranks get about equal work.
WallStretch stretch_for(const Communicator& communicator, const WallGrid& grid);

/// Comes once the stretch has all its parts, its hinges too.
void cut_out(const WallStretch& stretch, Model& model, WallLayout& layout);

}  // namespace jakago
