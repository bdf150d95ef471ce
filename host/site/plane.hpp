// Regions, lines and forces in a cross-section, per metre of its length.
#pragma once

#include <cmath>
#include <vector>

#include "host/scene/scene.hpp"

namespace jakago::design {

/// Anticlockwise. A part that runs clockwise counts as negative.
using Polygon = std::vector<Planar>;

/// With x growing. It is horizontal beyond its ends.
using Polyline = std::vector<Planar>;

struct Circle {
    Planar centre{};
    double radius = 0;
};

double height_at(const Polyline& line, double x);

/// The greatest angle of any piece from the horizontal, up or down.
double steepest_of(const Polyline& line);

/// The lower of two lines, or the higher, between two values of x.
Polyline envelope(const Polyline& a, const Polyline& b, bool higher, double from, double to);

/// Between two values of x, with a point at each.
Polyline part_of(const Polyline& line, double from, double to);

std::vector<Planar> moved(std::vector<Planar> points, const Planar& by);

/// The part on the left of the line that runs from `through` along `direction`.
Polygon left_of(const Polygon& region, const Planar& through, const Planar& direction);

/// The part between two heights, of which either may be `unlimited`.
Polygon between_heights(Polygon region, double low, double high);

/// Forces, with their horizontal and vertical parts kept apart.
struct Load {
    Planar force{};
    double horizontal_moment = 0;  ///< Σ horizontal force × height
    double vertical_moment = 0;    ///< Σ vertical force × x

    static Load at(const Planar& place, const Planar& force) {
        return {force, force.x * place.y, force.y * place.x};
    }

    double size() const { return std::hypot(force.x, force.y); }
    /// Of the horizontal part.
    double height_above(const Planar& point) const {
        return std::abs(force.x) > 1e-6 ? horizontal_moment / force.x - point.y : 0;
    }
    /// Of the vertical part.
    double distance_behind(const Planar& point) const {
        return std::abs(force.y) > 1e-6 ? vertical_moment / force.y - point.x : 0;
    }

    Load horizontal() const { return {{force.x, 0}, horizontal_moment, 0}; }
    Load vertical() const { return {{0, force.y}, 0, vertical_moment}; }
    /// With a factor on each part.
    Load factored(const Planar& by) const { return by.x * horizontal() + by.y * vertical(); }
    Load moved(const Planar& by) const { return *this + at(by, force) + Load{-1 * force}; }

    /// About a point, in the sense that tips a wall outward.
    double tipping(const Planar& about) const {
        return vertical_moment - force.y * about.x - (horizontal_moment - force.x * about.y);
    }

    friend Load operator+(const Load& a, const Load& b) {
        return {a.force + b.force, a.horizontal_moment + b.horizontal_moment,
                a.vertical_moment + b.vertical_moment};
    }
    friend Load operator*(double s, const Load& a) {
        return {s * a.force, s * a.horizontal_moment, s * a.vertical_moment};
    }
    friend Load operator-(const Load& a, const Load& b) { return a + -1 * b; }
};

Load spread_over(const Polygon& region, const Planar& per_area);

inline double area_of(const Polygon& region) {
    return spread_over(region, {0, 1}).force.y;
}

}  // namespace jakago::design
