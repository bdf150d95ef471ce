#include "host/site/polygons.hpp"

#include <clipper.hpp>

namespace jakago::design {
namespace {

namespace clip = ClipperLib;

/// Clipper works in whole numbers.
constexpr double units_in_a_metre = 1e7;

clip::Path path_of(const Polygon& outline) {
    clip::Path path;
    for (const Planar& at : outline)
        path.emplace_back(std::llround(units_in_a_metre * at.x), std::llround(units_in_a_metre * at.y));
    return path;
}

Planar place_of(const clip::IntPoint& point) {
    return {static_cast<double>(point.X) / units_in_a_metre, static_cast<double>(point.Y) / units_in_a_metre};
}

Polygon outline_of(const clip::Path& path) {
    Polygon outline;
    std::ranges::transform(path, std::back_inserter(outline), &place_of);
    return outline;
}

/// Rounding leaves slivers where two outlines were drawn along one sloping line, and these are dropped.
Polygons clipped(const Polygons& subject, clip::ClipType how, const Polygon& other) {
    clip::Clipper clipper;
    for (const Polygon& outline : subject) clipper.AddPath(path_of(outline), clip::ptSubject, true);
    clipper.AddPath(path_of(other), clip::ptClip, true);
    clip::Paths paths;
    clipper.Execute(how, paths, clip::pftNonZero, clip::pftNonZero);
    Polygons found;
    for (const clip::Path& path : paths) {
        Polygon outline = outline_of(path);
        const auto [first, last] = std::ranges::minmax(outline, {}, &Planar::x);
        if (std::abs(area_of(outline)) > 1e-6 * (last.x - first.x)) found.push_back(std::move(outline));
    }
    return found;
}

}  // namespace

Polygons within(const Polygons& subject, const Polygon& other) {
    return clipped(subject, clip::ctIntersection, other);
}

Polygons outside(const Polygons& subject, const Polygon& other) {
    return clipped(subject, clip::ctDifference, other);
}

Polygon under_line(const Polyline& line, double from, double to, double bottom) {
    Polygon outline = part_of(line, from, to);
    const double lowest = std::min(bottom, std::ranges::min(outline, {}, &Planar::y).y - 1);
    outline.insert(outline.end(), {{to, lowest}, {from, lowest}});
    return outline;
}

Polygon smoothed(const Polygon& outline, double tolerance) {
    clip::Path path = path_of(outline);
    clip::CleanPolygon(path, tolerance * units_in_a_metre);
    return outline_of(path);
}

std::optional<Planar> self_crossing(const Polygon& outline) {
    const clip::Path path = path_of(outline);
    clip::Paths simple;
    clip::SimplifyPolygon(path, simple);
    for (const clip::Path& piece : simple) {
        for (const clip::IntPoint& corner : piece) {
            if (std::ranges::count(path, corner) == 0) return place_of(corner);
        }
    }
    return {};
}

}  // namespace jakago::design
