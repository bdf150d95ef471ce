#include <fmt/core.h>

#include "host/design/wall/sizing/sizing.hpp"
#include "host/io/dxf.hpp"

namespace jakago {
namespace {

constexpr double lettering = 0.12;

/// Returns how far to the right it reaches.
double draw_section(const WallSpec& wall, const Planar& stretch,
                    const std::map<double, std::vector<double>>& baskets, double left, Dxf& dxf) {
    const WallSpec section = wall.section_at((stretch.x + stretch.y) / 2);
    const design::SlipSection ground = design::slip_section_of(section);
    const double ahead = std::max(section.height(), section.foundation.surface.back().x);
    const Planar origin{left + ahead, 0};
    const auto draw = [&](const char* layer, design::Polygon points, bool closed) {
        for (Planar& point : points) point = point + origin;
        dxf.polyline(layer, points, closed);
    };
    double far = ground.entries.front().x + section.height();
    for (const auto& tail : ground.reinforcement) {
        draw("GEOGRID", {tail.from, tail.to}, false);
        far = std::max(far, tail.to.x + 1);
    }
    for (const WallSpec::Course& course : section.courses) {
        WallSpec::Course basket = course;
        for (const double width : baskets.lower_bound(course.width - 1e-5)->second) {
            basket.width = width;
            draw("BASKETS", basket.outline(), true);
            dxf.text("TEXT", origin + basket.at(basket.front + 0.1, basket.bottom + basket.height / 2),
                     lettering, fmt::format("{:.4g} x {:.4g}", width, basket.height));
            basket.front += width;
        }
    }
    for (const design::Polyline& surface : ground.surfaces)
        draw("GROUND",
             design::part_of(surface, std::max(surface[0].x, -ahead), std::min(surface.back().x, far)),
             false);
    if (!ground.water.empty()) draw("WATER", design::part_of(ground.water, -ahead, far), false);
    dxf.text("TEXT", origin + Planar{0, section.tilted(section.courses[0].width, 0).y - 0.5}, lettering,
             fmt::format("Section from {:g} to {:g} m, batter {:g} deg. Dimensions in metres.", stretch.x,
                         stretch.y, section.batter / degree));
    return origin.x + far + 2;
}

}  // namespace

std::string sections_dxf(const WallSpec& wall, double from, double to,
                         const std::map<double, std::vector<double>>& baskets) {
    Dxf dxf;
    double left = 0;
    for (const Planar& stretch : stretches_within(wall, from, to))
        left = draw_section(wall, stretch, baskets, left, dxf);
    return dxf.str();
}

/// The face is laid flat, with the chainage along x.
std::string elevation_dxf(const WallSpec& wall, double from, double to) {
    Dxf dxf;
    for (const WallSpec::Course& course : wall.courses) {
        const double bottom = course.toe.y + course.bottom;
        const std::vector<double> ends = partitions_of(wall, course).ends;
        for (std::size_t i = 1; i < ends.size(); ++i) {
            const double start = std::max(ends[i - 1], from);
            const double end = std::min(ends[i], to);
            if (end - start < 1e-6) continue;
            dxf.polyline("BASKETS",
                         design::Polygon{{start, bottom},
                                         {end, bottom},
                                         {end, bottom + course.height},
                                         {start, bottom + course.height}},
                         true);
            dxf.text("TEXT", {start + 0.1, bottom + course.height / 2}, lettering,
                     fmt::format("{:.4g}", course.width));
        }
    }
    dxf.text("TEXT", {from, -0.4}, lettering, fmt::format("{:g}", from));
    for (const Planar& stretch : stretches_within(wall, from, to))
        dxf.text("TEXT", {stretch.y, -0.4}, lettering, fmt::format("{:g}", stretch.y));
    dxf.text("TEXT", {from, -0.8}, lettering,
             "Elevation by chainage. Each number is the width of the course, in metres.");
    return dxf.str();
}

}  // namespace jakago
