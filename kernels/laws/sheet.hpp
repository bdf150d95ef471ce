// What membrane laws have in common. Their axes are fixed in the material, the first along the wires.
// Strain is Green's, and stress is the second Piola-Kirchhoff force per width.
#pragma once

#include "kernels/math/tensor.hpp"

namespace jakago {

/// How a piece of mesh has fared so far.
template <class Real>
struct Condition {
    Real utilisation;   ///< the greatest force yet, over the breaking force
    Real broken;        ///< 0 or 1
    Real extrapolated;  ///< 1 once a surrogate has been asked beyond its training
};

/// Where a wire breaks. It takes its whole element with it.
template <class Real>
struct Breaking {
    Real strain, force;

    JAKAGO_KERNEL void assess(Condition<Real>& condition, Real wire_strain, Real tension) const {
        // The force decides for a leg whose turn has used up its slack. The margin covers a surrogate's
        // error.
        const Real beyond = max(wire_strain - strain, tension - Real(1.05) * force);
        condition.broken = select(beyond > Real(0), Real(1), condition.broken);
        condition.utilisation =
            max(max(condition.utilisation, condition.broken), min(tension / force, Real(1)));
    }
};

/// The stretch U = √(I + 2E), which a unit cell sees because it turns with the material.
/// In a plane U = (C + J I) / √(tr C + 2J), with C = U² and J = det U. It is kept as U − I, and evaluated
/// without cancellation, so that small strains keep their digits in float.
template <class Real>
class Stretch {
public:
    JAKAGO_KERNEL explicit Stretch(const Sym2<Real>& green) : d_(Real(2) * green) {
        const Real trace = d_.xx + d_.yy;
        const Real growth = max(trace + d_.xx * d_.yy - d_.xy * d_.xy, Real(-0.9999));  // J² − 1
        area_ = sqrt(Real(1) + growth);
        const Real area_gain = growth / (Real(1) + area_);
        const Real excess = max(trace + Real(2) * area_gain, Real(-3.99));  // (tr U)² − 4
        const Real trace_u = sqrt(Real(4) + excess);
        const Real shift = area_gain - excess / (trace_u + Real(2));
        inverse_trace_ = Real(1) / trace_u;
        strain_ = inverse_trace_ * Sym2<Real>{d_.xx + shift, d_.yy + shift, d_.xy};
    }

    /// Biot's strain, U − I.
    JAKAGO_KERNEL const Sym2<Real>& strain() const { return strain_; }

    /// The stress S with S : dE = `biot` : dU.
    JAKAGO_KERNEL Sym2<Real> stress_from(const Sym2<Real>& biot) const {
        const Real trace = biot.xx + biot.yy;
        const Real along = (trace + contract(biot, strain_)) * inverse_trace_;
        const Real across = (trace - along) / area_;
        return inverse_trace_ * Sym2<Real>{Real(2) * biot.xx + across * (Real(1) + d_.yy) - along,
                                           Real(2) * biot.yy + across * (Real(1) + d_.xx) - along,
                                           Real(2) * biot.xy - across * d_.xy};
    }

private:
    Sym2<Real> d_;  ///< C − I
    Sym2<Real> strain_;
    Real area_, inverse_trace_;
};

}  // namespace jakago
