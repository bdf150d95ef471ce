#pragma once

#include "kernels/math/real.hpp"

namespace jakago {

template <class Real>
struct Fibre {
    Real stress;  ///< below the wire's buckling stress, the surplus stands for slack
    Real plastic_strain;
};

/// Uniaxial steel with linear isotropic hardening, integrated by backward Euler.
template <class Real>
struct Steel {
    Real young, yield_stress, plastic_modulus;
    Real buckling_stress;  ///< beyond this compression a slender wire bows, and takes no set

    /// `hardening` is the tangent after yield over Young's modulus.
    static Steel from_hardening(Real young, Real yield_stress, Real hardening,
                                Real buckling_stress = unlimited) {
        return {young, yield_stress, young * hardening / (1 - hardening), buckling_stress};
    }

    JAKAGO_KERNEL Real stress(const Fibre<Real>& fibre) const { return max(fibre.stress, -buckling_stress); }

    JAKAGO_KERNEL Real update(Fibre<Real>& fibre, Real strain_increment) const {
        fibre.stress += young * strain_increment;
        const Real trial = stress(fibre);
        const Real strength = yield_stress + plastic_modulus * fibre.plastic_strain;
        const Real flow = max(abs(trial) - strength, Real(0)) / (young + plastic_modulus);
        fibre.plastic_strain += flow;
        fibre.stress -= select(trial < Real(0), -young, young) * flow;
        return stress(fibre);
    }
};

}  // namespace jakago
