#pragma once

#include <fmt/core.h>

#include "host/io/table.hpp"
#include "kernels/laws/elastic.hpp"

namespace jakago {

/// What the classical checks, and a basket's mesh, ask of a soil or a stone.
struct SoilStrength {
    double cohesion, friction;
    double dilation = 0;
};

/// What a bar, a beam or a shell asks of its material.
struct MetalStrength {
    double yield_stress, hardening;
};

/// What a scene says of a solid. Those of the other laws have the same members.
struct ElasticSpec {
    static constexpr const char* name = "elastic";
    static constexpr bool is_porous = true;  ///< whether it takes `porosity` and `particle_size`

    double young = 0, poisson = 0;

    static ElasticSpec read(Table& table) {
        const double young = table.stiffness("young");
        if (young < 1e4)
            table.warn("young", fmt::format("is only {:g} Pa. Is a unit such as \"MPa\" missing?", young));
        if (young > 2e12)
            table.warn("young", fmt::format("is {:g} GPa, stiffer than any material. Is its unit right?",
                                            young / 1e9));
        return {young, table.stiffness("poisson")};
    }

    const ElasticSpec& elasticity() const { return *this; }
    Elastic<double> law() const { return Elastic<double>::from_young(young, poisson); }
    static std::optional<SoilStrength> as_soil() { return {}; }
    static std::optional<MetalStrength> as_metal() { return MetalStrength{unlimited, 0}; }
};

}  // namespace jakago
