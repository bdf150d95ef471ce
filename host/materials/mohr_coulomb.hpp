#pragma once

#include "host/materials/soil/strength.hpp"
#include "kernels/laws/limited_dilation.hpp"

namespace jakago {

struct MohrCoulombSpec {
    static constexpr const char* name = "mohr-coulomb";
    static constexpr bool is_porous = true;

    ElasticSpec elastic;
    double cohesion = 0, friction = 0, dilation = 0, tension = 0;
    std::optional<double> dilation_limit = {};

    static MohrCoulombSpec read(Table& table) {
        const MohrCoulombSpec soil{
            ElasticSpec::read(table),   table.quantity("cohesion"),           table.quantity("friction"),
            table.quantity("dilation"), table.quantity("tension", unlimited), read_dilation_limit(table)};
        check_angles(table, {soil.cohesion, soil.friction, soil.dilation});
        if (soil.cohesion > 0.1 * soil.elastic.young)
            table.warn("cohesion", "is over a tenth of Young's modulus. Are both their units right?");
        return soil;
    }

    const ElasticSpec& elasticity() const { return elastic; }
    MohrCoulomb<double> law() const {
        return MohrCoulomb<double>::from_strength(elastic.law(), cohesion, friction, dilation, tension);
    }
    std::optional<SoilStrength> as_soil() const { return SoilStrength{cohesion, friction, dilation}; }
    static std::optional<MetalStrength> as_metal() { return {}; }
};

}  // namespace jakago
