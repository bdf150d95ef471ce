// Bearing capacity by EN 1997-1, Annex D, with Vesić's factor for ground that falls away.
#pragma once

#include "host/design/wall/joint.hpp"
#include "host/design/wall/section_loads.hpp"

namespace jakago::design {

/// A strip on one soil. Each triple is for the terms in c, q and γ.
struct Bearing {
    SoilStrength soil{};
    double width = 0, normal_force = 0, shear_force = 0;  ///< the first is the effective one
    double tilt = 0, ground_slope = 0, overburden = 0, unit_weight = 0;
    double shake = 0;  ///< the horizontal force on the ground itself, over its effective weight
    Point factors{}, inclination{}, base{}, ground{}, inertia{1, 1, 1};
    double capacity = 0;

    /// For a deeper layer: its depth, and the weight of the soil over it. The load spreads at 2 down to 1
    /// across.
    double depth = 0, cover = 0;
    /// The capacity, as a pressure on the wall's own effective width.
    double at_the_base() const {
        return std::max(capacity - cover, 0.0) * width / std::max(width - depth, tiny);
    }

    bool is_undrained() const { return soil.friction < 1e-3; }
    /// Works out the second group of members from the first.
    void solve();
};

/// The layers under a point of the base, that have soil in or under them. The rest is firm.
std::vector<Strata::Layer> layers_under(const WallSpec& wall, const Planar& base);

/// The ground under a base, as far as it does not depend on the load.
class Footing {
public:
    /// As a guard, the soil has the friction that its own dilation allows, and an earthquake acts on it too.
    Footing(const SectionLoads& loads, const Joint& base, double tilt, bool is_guard);

    /// Of the layer that bears least. There is none if the foundation is not soil.
    std::optional<Bearing> bearing(const Joint& base) const;

private:
    std::vector<Bearing> layers_;
    Polyline front_;
};

/// Rankine's, on the part of the face that is buried above `toe`. Where the ground falls away it is
/// Coulomb's, for a smooth wall, and in an earthquake Mononobe and Okabe's.
Load passive_above(const SectionLoads& loads, const Planar& toe, bool is_guard);

}  // namespace jakago::design
