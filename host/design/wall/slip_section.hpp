#pragma once

#include "host/design/overall.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

/// The ground that one search looks at.
struct Window {
    enum Place { under_wall, behind, in_front };

    Place place = under_wall;
    double scale = 1;
    int first = 0, last = std::numeric_limits<int>::max();  ///< of the tiers that its surfaces pass under

    auto operator<=>(const Window&) const = default;  // NOLINT(modernize-use-nullptr): there is no pointer
};

/// The length that a window of scale 1 is measured in. It reaches 4 of them behind the wall, and 2 below.
double size_for_circles(const WallSpec& section);

/// A wall's baskets, ground, water, loads and tails, for slip surfaces and for drawing.
SlipSection slip_section_of(const WallSpec& section, const Window& window = {});

/// Whether there is soil under the wall for a circle to pass through.
bool can_slip(const WallSpec& section);

/// On firm ground, trial wedges find all that a plain wall in level layers can do.
bool needs_slip_surfaces(const WallSpec& section);

}  // namespace jakago::design
