#include "host/site/ground.hpp"

namespace jakago {
namespace {

using design::Polygon;
using design::Polyline;

/// Its sides at the ends of the surface move out to the window's.
Polygon drawn_out(const Polygon& piece, const Polyline& surface, const Ground::Window& window) {
    Polygon outline;
    for (std::size_t i = 0; i < piece.size(); ++i) {
        const Planar& next = piece[(i + 1) % piece.size()];
        outline.push_back(piece[i]);
        for (const auto& [end, far] :
             {std::pair(surface.front().x, window.left), {surface.back().x, window.right}}) {
            if (piece[i].x == next.x && std::abs(next.x - end) < 1e-7 && std::abs(far - end) > 1e-6)
                outline.insert(outline.end(), {{far, piece[i].y}, {far, next.y}});
        }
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

std::vector<design::Polygons> Ground::pieces(const Window& window) const {
    const double from = surface.front().x;
    const double to = surface.back().x;
    const double bottom = std::min(window.bottom, described().bottom) - 1;
    design::Polygons left = design::outside({design::under_line(surface, from, to, bottom)},
                                            design::under_line(base(window), from - 1, to + 1, bottom - 1e3));
    std::vector<design::Polygons> all(zones.size() + 1);
    for (std::size_t i = zones.size(); i > 0; --i) {
        const Zone& zone = zones[i - 1];
        const Polygon outline =
            zone.below.empty() ? zone.outline : design::under_line(zone.below, from - 1, to + 1, bottom);
        all[i] = design::within(left, outline);
        left = design::outside(left, outline);
    }
    all[0] = std::move(left);
    for (design::Polygons& of_zone : all) {
        for (Polygon& piece : of_zone) piece = drawn_out(piece, surface, window);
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

}  // namespace jakago
