#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace jakago {

/// Round steel wire with a bilinear stress-strain curve.
struct Wire {
    double diameter = 0;
    double young = 0;
    double yield_stress = 0;
    double hardening = 0;   ///< tangent after yield over Young's modulus
    double elongation = 0;  ///< the strain at which it breaks

    static constexpr double poisson = 0.3;

    double area() const { return std::numbers::pi * diameter * diameter / 4; }
    double bending_stiffness() const { return young * area() * diameter * diameter / 16; }
    double plastic_moment() const { return yield_stress * diameter * diameter * diameter / 6; }
    double squash_load() const { return yield_stress * area(); }
    double stress_at(double strain) const {
        return std::min(young * strain, yield_stress + hardening * (young * strain - yield_stress));
    }
    double breaking_load() const { return stress_at(elongation) * area(); }
};

/// The geometry of chain-link mesh, which is woven from flattened helices.
struct Weave {
    Wire wire;
    double opening = 0;    ///< clear, between parallel legs
    double thickness = 0;  ///< of the mesh, overall
    double angle = 0;      ///< between a leg and the helix's axis, in radians

    /// From crossing to crossing.
    double leg_length() const { return (opening + wire.diameter) / std::sin(2 * angle); }

    /// How far a leg's centre line lies from the mesh's middle plane, which is also the radius of its bends.
    double eccentricity() const { return (thickness - wire.diameter) / 2; }
};

}  // namespace jakago
