#pragma once

#include <string>
#include <variant>

#include "host/wire/wire.hpp"

namespace jakago {

struct ElasticSpec {
    double young = 0, poisson = 0;
};

struct MohrCoulombSpec {
    ElasticSpec elastic;
    double cohesion = 0, friction = 0, dilation = 0, tension = 0;
};

struct VonMisesSpec {
    ElasticSpec elastic;
    double yield_stress = 0, hardening = 0;
};

struct Material {
    std::string name;
    std::variant<ElasticSpec, MohrCoulombSpec, VonMisesSpec, WireMeshSpec> law;
    double unit_weight = 0;

    bool is_wire_mesh() const { return std::holds_alternative<WireMeshSpec>(law); }
};

inline const ElasticSpec& elasticity_of(const Material& solid) {
    if (const auto* soil = std::get_if<MohrCoulombSpec>(&solid.law)) return soil->elastic;
    if (const auto* metal = std::get_if<VonMisesSpec>(&solid.law)) return metal->elastic;
    return std::get<ElasticSpec>(solid.law);
}

}  // namespace jakago
