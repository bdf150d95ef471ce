// The search for a wall's critical slip surface, through all the ground that its scene describes.
#pragma once

#include "host/design/wall/slip_section.hpp"

namespace jakago::design {

struct Circles {
    SlipSection ground;  ///< wide enough to hold every circle that is reported
    OverallStability overall;
    std::vector<Window> windows;  ///< in which each check's circle was found
    /// The box round those that are near critical. Where ever wider circles gain a little, it has the
    /// smallest.
    Planar low = {unlimited, unlimited}, high = {-unlimited, -unlimited};
};

/// Under each tier and each run of tiers, and within the slopes behind them and in front. With a `tier`, only
/// what that is the lowest in.
Circles search_circles(const WallSpec& section, std::optional<int> tier = {});

/// The low and the high corner of a box round the circles that are near critical, in any stretch. The first
/// is past the second if there are none.
std::array<Planar, 2> near_critical_ground(const WallSpec& wall);

}  // namespace jakago::design
