#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <variant>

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

struct ChainLinkSpec {
    Weave weave;
    double slip_stiffness = 0, hook_stiffness = 0;  ///< of a crossing, along and across the wires
};

struct WeldedSpec {
    Wire wire;
    double spacing = 0;        ///< from centre to centre
    double weld_strength = 0;  ///< in shear, as a fraction of the wire's breaking load

    /// Per width, where the wires end in welds on an edge wire.
    double edge_strength() const { return weld_strength * wire.breaking_load() / spacing; }
};

struct DoubleTwistSpec {
    Wire wire;
    double opening = 0;  ///< between the axes of two twists
    double twist_length = 0;
    double angle = 0;           ///< between a leg and a twist
    double twist_strength = 0;  ///< as a fraction of the breaking load of its two wires
};

using WireMeshSpec = std::variant<ChainLinkSpec, WeldedSpec, DoubleTwistSpec>;

inline double opening_of(const WireMeshSpec& mesh) {
    if (const auto* woven = std::get_if<ChainLinkSpec>(&mesh)) return woven->weave.opening;
    if (const auto* welded = std::get_if<WeldedSpec>(&mesh)) return welded->spacing - welded->wire.diameter;
    return std::get<DoubleTwistSpec>(mesh).opening;
}

inline const Wire& wire_of(const WireMeshSpec& mesh) {
    if (const auto* woven = std::get_if<ChainLinkSpec>(&mesh)) return woven->weave.wire;
    if (const auto* welded = std::get_if<WeldedSpec>(&mesh)) return welded->wire;
    return std::get<DoubleTwistSpec>(mesh).wire;
}

/// Per width, as if one straight wire crossed each opening. It is only a guide to a mesh's real strength.
inline double nominal_strength(const WireMeshSpec& mesh) {
    return wire_of(mesh).breaking_load() / (opening_of(mesh) + wire_of(mesh).diameter);
}

/// In the weaker direction, with the width held. A double-twist mesh's legs then break while they are still
/// askew.
inline double strength_of_mesh(const WireMeshSpec& mesh) {
    const auto* twisted = std::get_if<DoubleTwistSpec>(&mesh);
    return nominal_strength(mesh) * (twisted != nullptr ? std::sin(twisted->angle) : 1);
}

}  // namespace jakago
