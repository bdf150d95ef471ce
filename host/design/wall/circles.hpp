// The search for a wall's critical circle, through all the ground that its scene describes.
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

/// Under the wall, and within the slopes behind it and in front. With a `level`, only those that pass under
/// the heel below it.
Circles search_circles(const WallSpec& section, std::optional<double> level = {});

/// A layer that is too thin for a circle to follow, and weaker than the ground on both sides.
struct Seam {
    std::string name;
    double base;
    /// With the layer as thick as the wall is high, so that circles can follow it.
    WallSpec thickened;
};

std::vector<Seam> seams_of(const WallSpec& section);

/// The low and the high corner of a box round the circles that are near critical, in any stretch. The first
/// is past the second if there are none.
std::array<Planar, 2> near_critical_ground(const WallSpec& wall);

}  // namespace jakago::design
