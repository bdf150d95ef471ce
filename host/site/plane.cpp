#include "host/site/plane.hpp"

#include <algorithm>

namespace jakago::design {

double height_at(const Polyline& line, double x) {
    const auto after = std::ranges::upper_bound(line, x, {}, &Planar::x);
    if (after == line.begin()) return line.front().y;
    if (after == line.end()) return line.back().y;
    return std::lerp(after[-1].y, after->y, (x - after[-1].x) / (after->x - after[-1].x));
}

double steepest_of(const Polyline& line) {
    double steepest = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Planar span = line[i] - line[i - 1];
        steepest = std::max(steepest, std::atan2(std::abs(span.y), std::abs(span.x)));
    }
    return steepest;
}

Polyline envelope(const Polyline& a, const Polyline& b, bool higher, double from, double to) {
    std::vector<double> places{from, to};
    for (const Polyline* line : {&a, &b}) {
        for (const Planar& point : *line) places.push_back(std::clamp(point.x, from, to));
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    Polyline found;
    double last_gap = 0;
    for (const double x : places) {
        const double gap = height_at(a, x) - height_at(b, x);
        if (gap * last_gap < 0) {
            const double crossing = std::lerp(found.back().x, x, last_gap / (last_gap - gap));
            found.push_back({crossing, height_at(a, crossing)});
        }
        found.push_back({x, height_at((gap > 0) == higher ? a : b, x)});
        last_gap = gap;
    }
    return found;
}

Polyline part_of(const Polyline& line, double from, double to) {
    Polyline part{{from, height_at(line, from)}};
    for (auto at = std::ranges::upper_bound(line, from, {}, &Planar::x); at != line.end() && at->x < to; ++at)
        part.push_back(*at);
    if (to > from) part.push_back({to, height_at(line, to)});
    return part;
}

std::vector<Planar> moved(std::vector<Planar> points, const Planar& by) {
    for (Planar& point : points) point = point + by;
    return points;
}

Polygon left_of(const Polygon& region, const Planar& through, const Planar& direction) {
    Polygon kept;
    kept.reserve(region.size() + 2);
    for (std::size_t i = 0; i < region.size(); ++i) {
        const Planar& a = region[i];
        const Planar& b = region[i + 1 < region.size() ? i + 1 : 0];
        const double from = cross(direction, a - through);
        const double to = cross(direction, b - through);
        if (from >= 0) kept.push_back(a);
        if (from * to < 0) kept.push_back(a + from / (from - to) * (b - a));
    }
    return kept;
}

Polygon between_heights(Polygon region, double low, double high) {
    if (low > -unlimited) region = left_of(region, {0, low}, {1, 0});
    return high < unlimited ? left_of(region, {0, high}, {-1, 0}) : region;
}

Load spread_over(const Polygon& region, const Planar& per_area) {
    double area = 0;
    Planar moment{};
    for (std::size_t i = 0; i < region.size(); ++i) {
        const Planar& a = region[i];
        const Planar& b = region[i + 1 < region.size() ? i + 1 : 0];
        area += cross(a, b) / 2;
        moment = moment + cross(a, b) / 6 * (a + b);
    }
    return {area * per_area, per_area.x * moment.y, per_area.y * moment.x};
}

}  // namespace jakago::design
