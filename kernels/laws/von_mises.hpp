#pragma once

#include "kernels/laws/elastic.hpp"

namespace jakago {

/// Von Mises plasticity with linear isotropic hardening, by radial return.
template <class Real>
struct VonMises {
    using Number = Real;

    Elastic<Real> elastic;
    Real yield_stress, plastic_modulus;

    JAKAGO_KERNEL const Elastic<Real>& elasticity() const { return elastic; }

    JAKAGO_KERNEL Real update(SolidPoint<Real>& point, const Sym3<Real>& strain_increment) const {
        elastic.update(point, strain_increment);
        const Sym3<Real> deviator = shifted(point.stress, -mean(point.stress));
        const Real trial = max(sqrt(Real(1.5) * contract(deviator, deviator)), Real(tiny));
        const Real stiffness = Real(3) * elastic.shear;
        const Real flow = max(trial - flow_stress(point), Real(0)) / (stiffness + plastic_modulus);
        point.plastic_strain += flow;
        point.stress = point.stress - (stiffness * flow / trial) * deviator;
        return Real(0.57735026918962576) * max(flow_stress(point) - trial, Real(0));
    }

    JAKAGO_KERNEL Real shear_strength(const SolidPoint<Real>& point) const {
        return Real(0.57735026918962576) * flow_stress(point);
    }

    JAKAGO_KERNEL Real flow_stress(const SolidPoint<Real>& point) const {
        return yield_stress + plastic_modulus * point.plastic_strain;
    }
};

}  // namespace jakago
