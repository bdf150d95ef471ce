#pragma once

#include "kernels/laws/sheet.hpp"

namespace jakago {

/// An isotropic elastic sheet in plane stress (Saint Venant-Kirchhoff).
template <class Real>
struct ElasticSheet {
    using Number = Real;
    struct History {
        Condition<Real> condition;
    };

    Real stiffness;  ///< E t / (1 − ν²)
    Real poisson;

    JAKAGO_KERNEL Sym2<Real> update(History& /*history*/, const Sym2<Real>& strain) const {
        return stiffness * Sym2<Real>{strain.xx + poisson * strain.yy, strain.yy + poisson * strain.xx,
                                      (Real(1) - poisson) * strain.xy};
    }

    JAKAGO_KERNEL Real modulus(History& /*history*/, const Sym2<Real>& /*strain*/) const {
        return stiffness * (Real(1) + abs(poisson));
    }
};

}  // namespace jakago
