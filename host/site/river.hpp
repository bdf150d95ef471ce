// The flow beside a wall or along a slope, and what protects the ground from it.
#pragma once

#include "host/site/baskets.hpp"
#include "host/site/plane.hpp"

namespace jakago {

struct River {
    /// At which an apron lies in the scour hole.
    static constexpr double launching_angle = 30 * degree;

    struct Apron {
        double length, thickness;
        BasketParts parts;
    };
    struct Mattress {
        double thickness;
        Material infill;
        bool is_restrained;
    };
    /// A geotextile has the first two, and a granular filter the last.
    struct Filter {
        std::optional<double> opening, permeability, d15;
    };

    double depth = 0, gradient = 0, scour = 0;
    std::optional<Apron> apron = {};
    std::optional<Mattress> mattress = {};
    std::optional<Filter> filter = {};

    /// How much of the scour's depth the apron keeps from the toe.
    double held_back() const {
        return apron ? std::min(scour, apron->length * std::sin(launching_angle)) : 0;
    }
    /// The side of the hole that the apron has fallen into: its rise, against the distance ahead of the toe.
    design::Polyline hole() const;
};

/// `baskets` is a wall's lowest course, and null for a slope. `depth` is that of the water, if the scene has
/// any.
River read_river(Table& table, const Materials& materials, const BasketParts* baskets,
                 std::optional<double> depth);

}  // namespace jakago
