// Finds the points at which sides face each other.
#pragma once

#include "host/fem/model/contact/sides.hpp"

namespace jakago {

/// Sides are paired anew once a node has moved this fraction of their size.
inline constexpr double pairing_travel = 0.05;

/// Its first side is in the first group of its rule.
struct ContactPoint {
    std::array<const ContactSide*, 2> sides;
    std::size_t rule;
    std::array<std::array<double, 4>, 2> weights;  ///< of each side's corners
    std::array<Point, 2> at;
    Point normal;  ///< from the first body into the second
    double area;

    /// It is negative where they overlap.
    double gap() const { return dot(normal, at[1] - at[0]); }
    /// The corner of one side that it is nearest to.
    Index node_on(int side) const {
        return sides[side]->nodes[std::ranges::max_element(weights[side]) - weights[side].begin()];
    }

    /// Adds it to a set of contacts, but gives it no history.
    void add_to(ElementSet& set, const ContactRule& by) const;
};

/// Every point at which the sides touch, or may come to touch before they are paired again. `places` are the
/// nodes' present ones.
std::vector<ContactPoint> pair_sides(const Model& model, std::span<const ContactSide> sides,
                                     std::span<const Point> places, const BoxSearch& search);

}  // namespace jakago
