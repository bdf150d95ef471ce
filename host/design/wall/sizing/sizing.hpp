// The lightest wall of stock baskets that passes the classical checks, with its quantities and its drawings.
#pragma once

#include "host/design/wall/checks.hpp"

namespace jakago {

/// Every width that stock baskets can make up, one behind another, with the fewest baskets that do so.
std::map<double, std::vector<double>> course_widths(const Stock& stock, double widest);

/// All else is as the scene has it: heights, setbacks, chainages and tails. It is empty if a course would not
/// rest on the one below.
std::optional<WallSpec> with_widths(const WallSpec& wall, const std::vector<double>& widths);

struct Lightest {
    std::optional<std::vector<double>> widths;  ///< from the bottom; none if no wall passes
    bool is_exhaustive = true;                  ///< or else there were too many walls to try them all
};

/// Of the walls in which no course is wider than the one below. `choices` are in order.
Lightest lightest_widths(const WallSpec& wall, const std::vector<double>& choices,
                         design::ThrustFinder& finder);

/// As CSV, for the part of the wall between two chainages.
std::string bill_of_quantities(const WallSpec& wall, double from, double to,
                               const std::map<double, std::vector<double>>& baskets);

/// As DXF, in metres. Each stretch has its section, side by side.
std::string sections_dxf(const WallSpec& wall, double from, double to,
                         const std::map<double, std::vector<double>>& baskets);
std::string elevation_dxf(const WallSpec& wall, double from, double to);

/// The stretches of equal section that lie between two chainages.
std::vector<Planar> stretches_within(const WallSpec& wall, double from, double to);

SizedDesign size_wall(const Scene& scene);

}  // namespace jakago
