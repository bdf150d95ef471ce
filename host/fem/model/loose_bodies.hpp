// The bodies that can move as a whole, because only friction or nothing holds them.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// A velocity at a body's origin, and then a spin times its size.
using Twist = std::array<double, 6>;

struct LooseBody {
    std::vector<Index> nodes;
    Point origin{};
    double size = 0;
    std::vector<Twist> modes = {};  ///< the rigid motions that its supports allow

    /// At a place that the body has come to.
    Point velocity_of(const Twist& twist, const Point& at) const;
    /// The rigid motion that has the momentum of these velocities, as far as the supports allow.
    Twist rigid_part(std::span<const double> masses, std::span<const Point> places,
                     std::span<const Point> velocities) const;
    /// Its least width, across its principal axes.
    double thickness(const Model& model) const;
};

/// An absorbing boundary holds a body as a support does. `stage` is the model's next, or one that it has.
std::vector<LooseBody> loose_bodies(const Model& model, std::size_t index, const Stage& stage);

}  // namespace jakago
