#include "host/fem/model/contact/overlap.hpp"

#include <algorithm>

namespace jakago {
namespace {

using Flat = Vec2<double>;
using FlatFacet = std::array<Flat, 4>;

double signed_area(const FlatFacet& c) {
    return cross(c[2] - c[0], c[3] - c[1]) / 2;
}

/// Sutherland and Hodgman's clipping. Corners that are nearer than `least` are taken as one.
std::vector<Flat> clipped(const FlatFacet& subject, const FlatFacet& window, double least) {
    const double sense = signed_area(window) > 0 ? 1 : -1;
    std::vector<Flat> corners(subject.begin(), subject.end());
    std::vector<Flat> kept;
    for (int c = 0; c < 4 && !corners.empty(); ++c) {
        const auto inside = [&](const Flat& at) {
            return sense * cross(window[(c + 1) % 4] - window[c], at - window[c]);
        };
        kept.clear();
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const Flat& from = corners[i];
            const Flat& to = corners[(i + 1) % corners.size()];
            if (inside(from) >= 0) kept.push_back(from);
            if (inside(from) * inside(to) < 0)
                kept.push_back(from + inside(from) / (inside(from) - inside(to)) * (to - from));
        }
        corners.swap(kept);
    }
    const auto same = [&](const Flat& a, const Flat& b) { return dot(a - b, a - b) < square(least); };
    corners.erase(std::unique(corners.begin(), corners.end(), same), corners.end());
    if (corners.size() > 1 && same(corners.front(), corners.back())) corners.pop_back();
    return corners;
}

/// The values there of the facet's shape functions.
std::array<double, 4> weights_at(const FlatFacet& c, const Flat& at) {
    if (dot(c[3] - c[2], c[3] - c[2]) == 0) {
        const double twice = cross(c[1] - c[0], c[2] - c[0]);
        const double first = cross(c[1] - at, c[2] - at) / twice;
        const double second = cross(c[2] - at, c[0] - at) / twice;
        return {first, second, 1 - first - second, 0};
    }
    const Flat twist = (c[2] - c[3]) - (c[1] - c[0]);
    double u = 0.5;
    double v = 0.5;
    for (int iteration = 0; iteration < 6; ++iteration) {
        const Flat by_u = c[1] - c[0] + v * twist;
        const Flat by_v = c[3] - c[0] + u * twist;
        const Flat miss = at - (c[0] + u * by_u + v * (c[3] - c[0]));
        const double jacobian = cross(by_u, by_v);
        if (jacobian == 0) break;
        u = std::clamp(u + cross(miss, by_v) / jacobian, 0.0, 1.0);
        v = std::clamp(v + cross(by_u, miss) / jacobian, 0.0, 1.0);
    }
    return {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
}

}  // namespace

std::array<Point, 2> axes_across(const Point& normal) {
    const Point across = unit(cross(normal, std::abs(normal.z) < 0.9 ? Point{0, 0, 1} : Point{1, 0, 0}));
    return {across, cross(normal, across)};
}

std::vector<OverlapPoint> overlap_of(const std::array<Corners<double, 4>, 2>& facets, const Point& normal) {
    const auto [across, along] = axes_across(normal);
    std::array<FlatFacet, 2> flat{};
    for (int i = 0; i < 8; ++i) {
        const Point offset = facets[i / 4][i % 4] - facets[0][0];
        flat[i / 4][i % 4] = {dot(offset, across), dot(offset, along)};
    }
    const double smaller = std::min(std::abs(signed_area(flat[0])), std::abs(signed_area(flat[1])));
    const std::vector<Flat> corners = clipped(flat[0], flat[1], 1e-5 * std::sqrt(smaller));
    const std::size_t count = corners.size();
    if (count < 3) return {};

    // A fan of triangles about the corners' mean, whose own share goes to all of them alike.
    const double each = 1 / static_cast<double>(count);
    Flat centre{};
    for (const Flat& corner : corners) centre = centre + each * corner;
    const auto fan = [&](std::size_t i) {
        return std::abs(cross(corners[i % count] - centre, corners[(i + 1) % count] - centre)) / 2;
    };
    double area = 0;
    for (std::size_t i = 0; i < count; ++i) area += fan(i);
    if (area <= 1e-4 * smaller) return {};
    std::vector<OverlapPoint> points;
    for (std::size_t i = 0; i < count; ++i) {
        points.push_back({{weights_at(flat[0], corners[i]), weights_at(flat[1], corners[i])},
                          (fan(i + count - 1) + fan(i) + each * area) / 3});
    }
    return points;
}

}  // namespace jakago
