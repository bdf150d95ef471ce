// A straight wire in a mesh, in tension and in bending.
#pragma once

#include "kernels/laws/sheet.hpp"
#include "kernels/laws/steel.hpp"

namespace jakago {

/// It yields and breaks in tension, and bows aside in compression.
template <class Real>
struct Strand {
    Steel<Real> steel;  ///< with forces in place of stresses
    Breaking<Real> breaking;

    JAKAGO_KERNEL Real tension(Real& set, Condition<Real>& condition, Real strain) const {
        Fibre<Real> fibre{steel.young * (strain - set), set};
        const Real force = steel.update(fibre, Real(0));
        set = fibre.plastic_strain;
        breaking.assess(condition, strain, force);
        return force;
    }
};

/// The resistance of wires to scissoring: bilinear, with kinematic hardening.
template <class Real>
struct Scissor {
    Real stiffness, strength;
    Real hardening;  ///< tangent after yield over the stiffness

    JAKAGO_KERNEL Real moment(Real& set, Real turn) const {
        const Real trial = stiffness * (turn - set);
        const Real yielding = saturate(trial, strength);
        set += (trial - yielding) / stiffness;
        return yielding + hardening * (stiffness * turn - yielding);
    }
};

}  // namespace jakago
