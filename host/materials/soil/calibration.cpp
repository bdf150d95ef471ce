// The constants of the Hardening Soil law, from the moduli that a laboratory measures.
#include "host/materials/hardening_soil.hpp"
#include "host/materials/soil/laboratory.hpp"

namespace jakago {
namespace {

/// Without void ratios, dilation ends after about this much plastic shear strain. It is assumed.
constexpr double shear_strain_to_critical_state = 0.6;

HardeningSoil<double> without_cap(const HardeningSoilSpec& soil) {
    const auto [cohesion, friction, dilation] = soil.strength;
    HardeningSoil<double> law{};
    law.failure =
        MohrCoulomb<double>::from_strength(Elastic<double>::from_young(soil.e_unloading, soil.poisson),
                                           cohesion, friction, dilation, soil.tension);
    law.shift = cohesion / std::tan(friction);
    law.per_reference = 1 / (soil.reference_stress + law.shift);
    law.power = soil.power;
    law.least_stress = soil.least_stress;
    law.least_confinement = std::max(soil.least_stress, law.shift);
    law.least_scale = law.scale_at(0);
    law.initial_modulus = 2 * soil.e50 / (2 - soil.failure_ratio);
    law.failure_ratio = soil.failure_ratio;
    law.dilation_limit =
        soil.dilation_limit.value_or(std::max(shear_strain_to_critical_state * std::sin(dilation), 1e-6));
    law.k0 = soil.k0.value_or(1 - std::sin(friction));
    return law;
}

/// The plastic strains in an oedometer at the reference stress, for each unit of vertical stress.
struct CapFlow {
    double axial, volume, deviator;

    CapFlow(const HardeningSoilSpec& soil, const HardeningSoil<double>& law) {
        const double young = soil.e_unloading * law.scale_at(law.k0 * soil.reference_stress);
        const double lateral = (soil.poisson * (1 + law.k0) - law.k0) / young;
        axial = 1 / soil.e_oedometer - (1 - 2 * soil.poisson * law.k0) / young;
        volume = axial + 2 * lateral;
        deviator = 2 * (axial - lateral) / 3;
    }
};

/// The closed form holds while the cap alone yields. Near the limits of the sets that can be met, the cone
/// yields too at low stress, and the sample is slow to forget it.
bool returns_its_oedometer(const HardeningSoilSpec& soil) {
    const HardeningSoil<double> law = soil.law();
    const double step = 0.01 * soil.reference_stress / soil.e_oedometer;
    HardeningSoil<double>::History point{};
    double last = 0;
    for (int i = 0; i < 5000 && -point.stress.zz < soil.reference_stress; ++i) {
        last = point.stress.zz;
        point = compressed(law, point, step, 0);
    }
    return std::abs((last - point.stress.zz) / step / soil.e_oedometer - 1) < 0.015 &&
           std::abs(point.stress.xx / point.stress.zz / law.k0 - 1) < 0.015;
}

}  // namespace

/// The cap's normal must lie along the oedometer's plastic strain, which gives α. Its size gives H.
HardeningSoil<double> HardeningSoilSpec::law() const {
    HardeningSoil<double> law = without_cap(*this);
    const CapFlow flow(*this, law);
    const double p = (1 + 2 * law.k0) / 3;
    const double q = 1 - law.k0;
    law.per_aspect = flow.deviator / flow.volume * p / q;
    law.cap_modulus = p / flow.volume / law.scale_at(law.k0 * reference_stress);
    return law;
}

bool HardeningSoilSpec::can_be_met() const {
    const HardeningSoil<double> cone = without_cap(*this);
    const CapFlow flow(*this, cone);
    const auto shear_strain = [&](double fraction) {
        return cone.shear_strain_at(fraction * cone.k0 * reference_stress,
                                    fraction * (1 - cone.k0) * reference_stress);
    };
    const double cone_alone = (shear_strain(1.001) - shear_strain(0.999)) / (0.004 * reference_stress);
    if (cone.initial_modulus > 0.99 * e_unloading || cone.k0 * cone.failure.friction_ratio <= 1 ||
        std::min(flow.volume, flow.deviator) < 0.02 / e_oedometer || flow.axial < cone_alone)
        return false;
    // A very soft cap yields more in a triaxial test than the whole hyperbola allows. Dilation is left out,
    // because the cap is not to blame for the little that it changes.
    HardeningSoil<double> whole = law();
    whole.failure.dilation_ratio = 1;
    const double half = (cone.failure.friction_ratio - 1) * (reference_stress + cone.shift) / 2;
    return triaxial_test(whole, reference_stress, {half / e50}).back().stress > 0.99 * half &&
           returns_its_oedometer(*this);
}

std::optional<double> HardeningSoilSpec::nearest(double HardeningSoilSpec::*modulus) const {
    HardeningSoilSpec other = *this;
    for (int step = 1; step <= 400; ++step) {
        for (const int sign : {-1, 1}) {
            const double exact = this->*modulus * std::pow(1.01, sign * step);
            const double digit = std::pow(10, std::floor(std::log10(exact)) - 2);
            other.*modulus = digit * std::round(exact / digit);
            if (other.can_be_met()) return other.*modulus;
        }
    }
    return {};
}

ElasticSpec HardeningSoilSpec::elasticity() const {
    constexpr double usual_confinement = 10e3;
    return {e_unloading * without_cap(*this).scale_at(usual_confinement), poisson};
}

}  // namespace jakago
