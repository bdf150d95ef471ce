// Grid lines along one axis.
#pragma once

#include <array>
#include <functional>
#include <vector>

namespace jakago {

/// How many equal parts, none much longer than `size`, a length is cut into. It is a `double` so that an
/// absurd request can be counted, and refused, before anything is allocated.
double parts_in(double length, double size);

/// Lines at every break, and evenly between them. Breaks that all but coincide are merged. The gap between
/// two breaks is not cut if `stays_whole` says so of its middle.
std::vector<double> lines_through(std::vector<double> breaks, double size,
                                  const std::function<bool(double)>& stays_whole = {});

/// Steps that start at `first`, and grow by a ratio until they reach `widest`. Up to the distance
/// `fine_until` they grow no wider than `fine`.
struct Grading {
    double first, growth, widest;
    double fine, fine_until = 0;
};

/// Distances from 0 to `length`.
std::vector<double> graded_lines(double length, const Grading& grading);
/// About how many parts those would make. See `parts_in`.
double graded_parts(double length, const Grading& grading);

/// Where a mesh must have lines for a group to cover its bounds along one axis. Bounds are often drawn a
/// little wide of the `usual` lines, or closely round one, and then those serve. But a load has the very
/// width that it is given.
std::vector<double> lines_for_bounds(double low, double high, const std::vector<double>& usual, double size,
                                     bool is_loaded);

/// The lines, with one at each of `wanted` too. The nearest moves there, unless it is an end or is wanted
/// itself.
std::vector<double> passing_through(std::vector<double> lines, const std::vector<double>& wanted);

/// The ends of what a load covers, along one axis.
using LoadedSpan = std::array<double, 2>;

/// Soil fails falsely under a load that stands on a few coarse elements. So this cuts the gaps between the
/// lines, into parts that are at most `size` at the edges of each load and grow away from them. Under a
/// narrow load they are as little as half that.
std::vector<double> refined_under(const std::vector<double>& lines, const std::vector<LoadedSpan>& loads,
                                  double size);

/// The line nearest to `position`.
int nearest_line(const std::vector<double>& lines, double position);

}  // namespace jakago
