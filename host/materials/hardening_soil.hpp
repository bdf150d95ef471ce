#pragma once

#include "host/materials/elastic.hpp"
#include "kernels/laws/hardening_soil.hpp"

namespace jakago {

/// The moduli hold at the reference stress: of σ3 for E50 and Eur, and of σ1 for Eoed.
struct HardeningSoilSpec {
    static constexpr const char* name = "hardening-soil";
    static constexpr bool is_porous = true;

    double e50 = 0, e_oedometer = 0, e_unloading = 0;
    double power = default_of("law.hardening-soil", "power");
    double reference_stress = default_of("law.hardening-soil", "reference_stress");
    SoilStrength strength{};
    double poisson = default_of("law.hardening-soil", "poisson");
    double failure_ratio = default_of("law.hardening-soil", "failure_ratio");
    std::optional<double> k0 = {};              ///< by default Jaky's
    std::optional<double> dilation_limit = {};  ///< by default it grows with the angle of dilation
    double tension = unlimited;
    double least_stress = 1e3;      ///< the stiffness falls no further below this confinement
    double preset_unit_weight = 0;  ///< for a material that gives none

    static HardeningSoilSpec read(Table& table);

    /// Whether the law has a cap with which it returns these moduli and this K0.
    bool can_be_met() const;
    /// The value of one modulus that is nearest to its own and can be met, to three figures.
    std::optional<double> nearest(double HardeningSoilSpec::*modulus) const;

    /// In unloading, at a confinement that is usual within and behind a wall.
    ElasticSpec elasticity() const;
    /// It must be one that can be met.
    HardeningSoil<double> law() const;
    std::optional<SoilStrength> as_soil() const { return strength; }
    static std::optional<MetalStrength> as_metal() { return {}; }
};

}  // namespace jakago
