#include "host/site/ground.hpp"

#include <clipper.hpp>

namespace jakago {
namespace {

namespace clip = ClipperLib;
using design::Polygon;
using design::Polyline;

/// Clipper works in whole numbers, and so is exact where outlines share an edge.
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

clip::Paths clipped(const clip::Paths& subject, clip::ClipType how, const Polygon& other) {
    clip::Clipper clipper;
    clipper.AddPaths(subject, clip::ptSubject, true);
    clipper.AddPath(path_of(other), clip::ptClip, true);
    clip::Paths result;
    clipper.Execute(how, result, clip::pftNonZero, clip::pftNonZero);
    return result;
}

Polygon under_line(const Polyline& line, double from, double to, double bottom) {
    Polygon outline = design::envelope(line, line, true, from, to);
    outline.insert(outline.end(), {{to, bottom}, {from, bottom}});
    return outline;
}

/// Its sides at the ends of the surface move out to the window's.
Polygon drawn_out(const clip::Path& path, const Polyline& surface, const Ground::Window& window) {
    const clip::Path ends = path_of({surface.front(), surface.back()});
    Polygon outline;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const clip::IntPoint& next = path[(i + 1) % path.size()];
        outline.push_back(place_of(path[i]));
        if (path[i].X != next.X || (next.X != ends[0].X && next.X != ends[1].X)) continue;
        const double far = next.X == ends[0].X ? window.left : window.right;
        if (std::abs(far - outline.back().x) > 1e-6)
            outline.insert(outline.end(), {{far, place_of(path[i]).y}, {far, place_of(next).y}});
    }
    return outline;
}

double lowest_of(const Polyline& line) {
    return line.empty() ? unlimited : std::ranges::min(line, {}, &Planar::y).y;
}

}  // namespace

double Ground::relief() const {
    const double rise = std::ranges::max(surface, {}, &Planar::y).y - lowest_of(surface);
    return rise > 0 ? rise : (surface.back().x - surface.front().x) / 10;
}

Ground::Window Ground::described() const {
    Window window{surface.front().x, surface.back().x, lowest_of(surface)};
    for (const Zone& zone : zones)
        window.bottom = std::min({window.bottom, lowest_of(zone.outline), lowest_of(zone.below)});
    window.bottom = bedrock.empty() ? window.bottom - relief() : lowest_of(bedrock);
    const auto hold = [&](double from, double to) {
        window = {std::min(window.left, from), std::max(window.right, to), window.bottom};
    };
    for (const Load& load : loads) hold(load.from, load.to);
    for (const design::Reinforcement& layer : reinforcement) hold(layer.from.x, layer.to.x);
    return window;
}

Ground::Window Ground::widened(const Window& window, double by) const {
    return {window.left - by, window.right + by, window.bottom - (bedrock.empty() ? by : 0)};
}

std::vector<std::vector<Polygon>> Ground::pieces(const Window& window) const {
    const double from = surface.front().x;
    const double to = surface.back().x;
    const double bottom = std::min(window.bottom, described().bottom) - 1;
    clip::Paths left =
        clipped({path_of(under_line(surface, from, to, std::min(bottom, lowest_of(surface) - 1)))},
                clip::ctDifference,
                under_line(base(window), from - 1, to + 1, std::min(bottom, lowest_of(surface)) - 2));
    std::vector<std::vector<Polygon>> all(zones.size() + 1);
    for (std::size_t i = all.size(); i-- > 0;) {
        clip::Paths own = left;
        if (i > 0) {
            const Zone& zone = zones[i - 1];
            const Polygon outline =
                zone.below.empty()
                    ? zone.outline
                    : under_line(zone.below, from - 1, to + 1, std::min(bottom, lowest_of(zone.below) - 1));
            own = clipped(left, clip::ctIntersection, outline);
            left = clipped(left, clip::ctDifference, outline);
        }
        // Rounding leaves slivers where two outlines were drawn along one sloping line.
        for (const clip::Path& path : own) {
            Polygon outline = drawn_out(path, surface, window);
            const auto [first, last] = std::ranges::minmax(outline, {}, &Planar::x);
            if (std::abs(design::area_of(outline)) > 1e-6 * (last.x - first.x))
                all[i].push_back(std::move(outline));
        }
    }
    return all;
}

std::vector<design::Region> Ground::regions(const Window& window) const {
    std::vector<design::Region> found;
    std::vector<std::vector<Polygon>> all = pieces(window);
    for (std::size_t i = 0; i < all.size(); ++i) {
        for (Polygon& outline : all[i])
            found.push_back({std::move(outline), i == 0 ? material : zones[i - 1].material});
    }
    return found;
}

/// The nearest side above the point is a top of its region, and not of a hole.
const design::Region* region_at(const std::vector<design::Region>& regions, const Planar& point) {
    const design::Region* found = nullptr;
    double nearest = unlimited;
    int tops = 0;
    for (const design::Region& region : regions) {
        for (std::size_t i = 0; i < region.outline.size(); ++i) {
            const Planar& a = region.outline[i];
            const Planar& b = region.outline[(i + 1) % region.outline.size()];
            if ((a.x <= point.x) == (b.x <= point.x)) continue;
            const double above = std::lerp(a.y, b.y, (point.x - a.x) / (b.x - a.x)) - point.y;
            if (above > 0) tops += b.x < a.x ? 1 : -1;
            if (above > 0 && b.x < a.x && above < nearest)
                std::tie(found, nearest) = std::pair(&region, above);
        }
    }
    return tops > 0 ? found : nullptr;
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

}  // namespace jakago
