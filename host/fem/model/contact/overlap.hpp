// Where two facets overlap, as seen along a normal.
#pragma once

#include <vector>

#include "kernels/elements/element.hpp"

namespace jakago {

/// A corner of the overlap. Together the corners integrate a linear field over it exactly.
struct OverlapPoint {
    std::array<std::array<double, 4>, 2> weights;  ///< of the corners of each facet
    double area;
};

/// Two unit vectors at right angles to it and to each other.
std::array<Point, 2> axes_across(const Point& normal);

/// A triangle repeats its last corner. There are no points if the overlap has next to no area.
std::vector<OverlapPoint> overlap_of(const std::array<Corners<double, 4>, 2>& facets, const Point& normal);

}  // namespace jakago
