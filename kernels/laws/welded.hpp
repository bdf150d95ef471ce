#pragma once

#include "kernels/laws/strand.hpp"

namespace jakago {

/// The unit cell of welded mesh: one wire each way, and the weld between them. Each wire carries its own
/// tension, and shear bends both as in a Vierendeel girder.
template <class Real>
struct Welded {
    using Number = Real;
    struct History {
        Condition<Real> condition;
        Vec2<Real> sets;
        Real shear_set;
    };

    Strand<Real> wire;
    Scissor<Real> scissor;  ///< moment over the cell's area
    Real per_width;         ///< 1 / spacing

    JAKAGO_KERNEL Sym2<Real> update(History& history, const Sym2<Real>& strain) const {
        const Real x = sqrt(max(Real(1) + Real(2) * strain.xx, Real(0.01)));
        const Real y = sqrt(max(Real(1) + Real(2) * strain.yy, Real(0.01)));
        const Real along =
            wire.tension(history.sets.x, history.condition, Real(2) * strain.xx / (Real(1) + x));
        const Real across =
            wire.tension(history.sets.y, history.condition, Real(2) * strain.yy / (Real(1) + y));

        const Real inverse_area = Real(1) / (x * y);
        const Real skew = Real(2) * strain.xy * inverse_area;  // the sine of the change in the right angle
        const Real shear = scissor.moment(history.shear_set, skew);
        const Vec2<Real> inverse{y * inverse_area, x * inverse_area};
        return (Real(1) - history.condition.broken) *
               Sym2<Real>{(per_width * along - shear * skew * inverse.x) * inverse.x,
                          (per_width * across - shear * skew * inverse.y) * inverse.y, shear * inverse_area};
    }

    JAKAGO_KERNEL Real modulus(History& /*history*/, const Sym2<Real>& /*strain*/) const {
        return per_width * wire.steel.young + Real(2) * scissor.stiffness;
    }
};

}  // namespace jakago
