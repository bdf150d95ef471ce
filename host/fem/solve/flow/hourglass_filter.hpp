// Loose soil has no strength with which to resist hourglassing, so its surface would grow teeth.
#pragma once

#include "host/fem/solve/flow/zones.hpp"

namespace jakago {

/// Gives a zone's nodes the linear field of velocity that fits theirs best. That keeps its momentum and its
/// angular momentum. Returns the gain in kinetic energy, which is not positive.
double filter_hourglassing(const Zone& zone, std::span<const Point> places, std::span<const double> masses,
                           std::span<const std::array<bool, 3>> held, std::vector<Point>& velocity);

}  // namespace jakago
