// Grid lines along one axis.
#pragma once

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

/// Multiples of `spacing` after `start`. One that would leave a sliver before `end` is dropped.
std::vector<double> cuts_between(double start, double end, double spacing);

/// The line nearest to `position`.
int nearest_line(const std::vector<double>& lines, double position);

}  // namespace jakago
