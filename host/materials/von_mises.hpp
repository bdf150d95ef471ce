#pragma once

#include "host/materials/elastic.hpp"
#include "kernels/laws/steel.hpp"
#include "kernels/laws/von_mises.hpp"

namespace jakago {

struct VonMisesSpec {
    static constexpr const char* name = "von-mises";
    static constexpr bool is_porous = false;

    ElasticSpec elastic;
    double yield_stress = 0, hardening = 0;

    static VonMisesSpec read(Table& table) {
        return {ElasticSpec::read(table), table.quantity("yield_stress"), table.quantity("hardening")};
    }

    const ElasticSpec& elasticity() const { return elastic; }
    VonMises<double> law() const {
        const auto steel = Steel<double>::from_hardening(elastic.young, yield_stress, hardening);
        return {elastic.law(), steel.yield_stress, steel.plastic_modulus};
    }
    static std::optional<SoilStrength> as_soil() { return {}; }
    std::optional<MetalStrength> as_metal() const { return MetalStrength{yield_stress, hardening}; }
};

}  // namespace jakago
