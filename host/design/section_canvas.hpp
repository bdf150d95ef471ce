#pragma once

#include "host/design/slip/slip.hpp"
#include "host/page/canvas.hpp"

namespace jakago::design {

/// A canvas as wide as a page, for a cross-section of the ground.
class SectionCanvas : public Canvas {
public:
    SectionCanvas(const Planar& low, const Planar& high, double tallest) : Canvas(low, high, 880, tallest) {}

    using Canvas::high;
    using Canvas::low;

    /// Its regions, each soil in its own tint, with its water table and its reinforcement.
    void add_ground(const SlipSection& section);
    /// Of those soils, in the corner at the bottom right.
    void add_legend(const std::function<std::string(const Material&)>& words);
    void add_arc(const Arc& slip, std::string_view colour, std::string_view style) {
        arc(slip.exit, slip.entry, slip.circle.radius, colour, style);
    }
    /// The part of a region that is in view.
    Polygon clipped(const Polygon& region) const;

private:
    std::vector<std::pair<const Material*, const char*>> in_view_;  ///< with its tint
};

}  // namespace jakago::design
