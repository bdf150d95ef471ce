#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "host/materials/geosynthetic.hpp"
#include "host/materials/hardening_soil.hpp"
#include "host/materials/mohr_coulomb.hpp"
#include "host/materials/soil/measured.hpp"
#include "host/materials/von_mises.hpp"
#include "host/materials/wire/wire.hpp"

namespace jakago {

/// Every law of a solid, and then those of sheets. An entry here gives a new one to scenes.
using LawSpec = std::variant<ElasticSpec,        //
                             MohrCoulombSpec,    //
                             HardeningSoilSpec,  //
                             VonMisesSpec,       //
                             WireMeshSpec,       //
                             GeosyntheticSpec>;

template <class Spec>
concept SolidSpec = !std::is_same_v<Spec, WireMeshSpec> && !std::is_same_v<Spec, GeosyntheticSpec>;

struct Material {
    std::string name;
    LawSpec law;
    double unit_weight = 0;
    double porosity = 0;  ///< the fraction of its volume that fills under water, and so adds to its weight
    std::optional<double> particle_size = {};
    std::optional<double> permeability = {};
    double cohesion_gain = 0, gain_from = 0;  ///< for each metre below that level
    std::optional<double> undrained_strength = {};
    double undrained_gain = 0;  ///< in place of `cohesion_gain`, in the short term
    std::optional<SoilStrength> drawdown =
        {};  ///< undrained, against the normal stress after even consolidation
    std::optional<double> d15 = {}, d85 = {};
    std::shared_ptr<const SoilTests> tests = {};  ///< null if none was made

    double cohesion_gained_at(double level) const { return cohesion_gain * std::max(gain_from - level, 0.0); }
    /// With the cohesion that it has there, and no further gain.
    Material at_level(double level) const {
        Material even = *this;
        if (auto* soil = std::get_if<MohrCoulombSpec>(&even.law)) soil->cohesion += cohesion_gained_at(level);
        even.cohesion_gain = 0;
        return even;
    }
    bool is_wire_mesh() const { return std::holds_alternative<WireMeshSpec>(law); }
    bool is_solid() const { return !is_wire_mesh() && !std::holds_alternative<GeosyntheticSpec>(law); }
};

/// Calls `visitor` with the law as its own type. Scenes are checked before a model is built, so a sheet
/// never comes here.
template <class Visitor>
auto visit_solid(const Material& solid, const Visitor& visitor) {
    using Result = decltype(visitor(ElasticSpec{}));
    return std::visit(
        [&]<class Spec>(const Spec& spec) -> Result {
            if constexpr (!SolidSpec<Spec>) {
                throw std::logic_error("the sheet " + solid.name + " is used as a solid");
            } else {
                return visitor(spec);
            }
        },
        solid.law);
}

/// Calls `visitor` with the solid's law as the kernels have it. Mohr-Coulomb soil pays for a limit to its
/// dilation only if it has one.
template <class Visitor>
auto visit_law(const Material& solid, const Visitor& visitor) {
    if (const auto* soil = std::get_if<MohrCoulombSpec>(&solid.law); soil != nullptr && soil->dilation_limit)
        return visitor(LimitedDilation<double>{soil->law(), *soil->dilation_limit});
    return visit_solid(solid, [&](const auto& spec) { return visitor(spec.law()); });
}

inline ElasticSpec elasticity_of(const Material& solid) {
    return visit_solid(solid, [](const auto& spec) { return spec.elasticity(); });
}

inline std::optional<SoilStrength> soil_of(const Material& solid) {
    return visit_solid(solid, [](const auto& spec) { return spec.as_soil(); });
}

inline std::optional<MetalStrength> metal_of(const Material& solid) {
    return visit_solid(solid, [](const auto& spec) { return spec.as_metal(); });
}

/// Of anything but soil, it is a usual one for stone.
inline double friction_of(const Material& solid) {
    return soil_of(solid).value_or(SoilStrength{0, 35 * std::numbers::pi / 180}).friction;
}

inline double cohesion_of(const Material& solid) {
    return soil_of(solid).value_or(SoilStrength{}).cohesion;
}

/// Soil with no friction.
inline bool is_undrained(const Material& solid) {
    return friction_of(solid) < 1e-3;
}

/// Coarser soil drains as fast as a wall is built.
inline constexpr double most_slow_permeability = 1e-6;

inline bool drains_slowly(const Material& soil) {
    return soil.permeability.value_or(unlimited) <= most_slow_permeability;
}

/// Finer fill than this would fall through any basket's mesh, and is meshed as if it were this coarse.
inline constexpr double thinnest_stone = 0.05;

/// Gabion stone is from 100 to 200 mm.
inline double stone_size_of(const Material& infill) {
    return std::max(infill.particle_size.value_or(0.125), thinnest_stone);
}

}  // namespace jakago
