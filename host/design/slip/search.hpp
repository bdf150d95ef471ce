// What the searches for circles and for surfaces of any shape share.
#pragma once

#include "host/design/slip/slip.hpp"

namespace jakago::design {

/// A line of the surface, by the fraction of its length. Equal steps are shorter near the steep ground.
class Track {
public:
    /// The part of the line that is within a range of x.
    Track(const SlipSection& section, const Polyline& line, const Planar& range);

    Planar at(double fraction) const;
    /// Evenly spaced, and at the sharpest corners too.
    std::vector<double> stops(int count) const;

private:
    Polyline points_;
    std::vector<double> fractions_, corners_;
};

/// The points that a slip surface must pass below, with x growing: the hollows of the ground, and the corners
/// of baskets.
Polyline hollows_of(const SlipSection& section);

inline double shortest_slip(const SlipSection& section) {
    return std::max(section.shortest, 1e-3 * (section.entries.back().x - section.exits.front().x));
}

/// Adds to what the circles have found, starting from those arcs and from each layer's base.
void search_shapes(const SlipSection& section, Slicer& slicer, const std::vector<Arc>& arcs, Slip& found);

}  // namespace jakago::design
