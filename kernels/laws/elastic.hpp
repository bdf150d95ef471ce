#pragma once

#include "kernels/math/tensor.hpp"

namespace jakago {

/// What a solid's law remembers.
template <class Real>
struct SolidPoint {
    Sym3<Real> stress;    ///< Cauchy, tension positive
    Real plastic_strain;  ///< accumulated, deviatoric, scaled to equal a bar's in a tension test
};

/// Hooke's law, in rate form. Like every solid's law, its `update` returns the reserve: how much more shear
/// stress the point could bear.
template <class Real>
struct Elastic {
    using Number = Real;

    Real lame, shear, young;

    static Elastic from_young(Real young, Real poisson) {
        return {young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson)), young};
    }

    JAKAGO_KERNEL const Elastic& elasticity() const { return *this; }

    JAKAGO_KERNEL Real update(SolidPoint<Real>& point, const Sym3<Real>& strain_increment) const {
        point.stress =
            shifted(point.stress + (shear + shear) * strain_increment, lame * trace(strain_increment));
        return Real(unlimited);
    }

    /// In a unit of volume.
    Real energy(const Sym3<Real>& stress) const {
        return (contract(stress, stress) - lame / (3 * lame + 2 * shear) * square(trace(stress))) /
               (4 * shear);
    }

    JAKAGO_KERNEL Real shear_strength(const SolidPoint<Real>& /*point*/) const { return Real(unlimited); }
};

}  // namespace jakago
