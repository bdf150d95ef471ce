// Set operations on polygons. They are exact where outlines share an edge.
#pragma once

#include "host/site/plane.hpp"

namespace jakago::design {

/// A hole runs clockwise.
using Polygons = std::vector<Polygon>;

Polygons within(const Polygons& subject, const Polygon& other);
Polygons outside(const Polygons& subject, const Polygon& other);

/// All that is below the line and above `bottom`, between two values of x.
Polygon under_line(const Polyline& line, double from, double to, double bottom);

/// Without the corners that stand out by less than `tolerance`.
Polygon smoothed(const Polygon& outline, double tolerance);

/// A place at which an outline crosses itself.
std::optional<Planar> self_crossing(const Polygon& outline);

}  // namespace jakago::design
