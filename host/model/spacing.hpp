// Grid lines along one axis.
#pragma once

#include <vector>

namespace jakago {

/// How many equal parts, none much longer than `size`, a length is cut into. It is a `double` so that an
/// absurd request can be counted, and refused, before anything is allocated.
double parts_in(double length, double size);

/// Lines at every break, and evenly between them. Breaks that all but coincide are merged.
std::vector<double> lines_through(std::vector<double> breaks, double size);

/// Distances from 0 to `length`. They are `size` apart up to `fine`, and then ever wider.
std::vector<double> graded_lines(double length, double size, double fine);

/// Multiples of `spacing` after `start`. One that would leave a sliver before `end` is dropped.
std::vector<double> cuts_between(double start, double end, double spacing);

/// The line nearest to `position`.
int nearest_line(const std::vector<double>& lines, double position);

}  // namespace jakago
