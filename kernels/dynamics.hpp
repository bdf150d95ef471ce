// The step of real dynamics, for one degree of freedom: central differences with a step that may vary.
// As in relaxation, what a degree of freedom calls its velocity is its last increment of displacement.
#pragma once

#include "kernels/relaxation.hpp"

namespace jakago {

/// What is the same for every node in one step of time.
template <class Real>
struct Tick {
    Real last, next;  ///< the lengths of the steps before and after this moment; `last` is 0 at the start
    Real per_last;    ///< 1 / `last`, or 1 at the start, where the degrees of freedom hold true velocities
    Real viscosity;   ///< the damping in proportion to stiffness, over `last` and the damping's lag together
    Real renewal;     ///< `last` over the same: how far the remembered force moves toward the present one
    Real shaking;     ///< multiplies the `change` of a free degree of freedom, which is a force
    Real jump;        ///< multiplies the `change` of a held one, which is a displacement
};

/// What a run of steps did, and how the model stands after it.
template <class Real>
struct Pulse {
    Real input = Real(0);              ///< work done by shaking and by moving supports
    Real loss = Real(0);               ///< energy taken by damping and absorbing boundaries
    Real frequency_squared = Real(0);  ///< a bound on the highest, in (rad/s)²
    Real distortion_ratio = Real(1);   ///< of the most distorted element

    JAKAGO_KERNEL friend Pulse operator+(const Pulse& a, const Pulse& b) {
        return {a.input + b.input, a.loss + b.loss, max(a.frequency_squared, b.frequency_squared),
                min(a.distortion_ratio, b.distortion_ratio)};
    }
};

/// `drag` is the degree of freedom's dashpot over its mass. It acts on the mean of the old and new
/// velocities, so it does not limit the step.
template <class Real>
JAKAGO_KERNEL void integrate(Dof<Real>& dof, const DofLoad<Real>& condition, Real drag, Real from_elements,
                             const Tick<Real>& tick, Real& input, Real& loss) {
    const auto free = condition.inverse_mass > Real(0);
    const Real viscous = tick.viscosity * (from_elements - dof.residual_force);
    const Real force = from_elements + viscous + condition.load;
    const Real shake = tick.shaking * condition.change;
    const Real span = Real(0.5) * (tick.last + tick.next);
    const Real before = tick.per_last * dof.velocity;
    const Real braking = Real(0.5) * span * drag;
    const Real after =
        before +
        (span * condition.inverse_mass * (force + shake) - Real(2) * braking * before) / (Real(1) + braking);

    dof.residual_force = from_elements + (Real(1) - tick.renewal) * (dof.residual_force - from_elements);
    dof.velocity = select(free, tick.next * after, tick.jump * condition.change);
    dof.displacement += dof.velocity;

    const Real travel = Real(0.5) * (tick.last * before + dof.velocity);
    const Real dashpot = Real(0.5) * drag * (before + after) / max(condition.inverse_mass, Real(tiny));
    input += select(free, shake, -force) * travel;
    loss += (select(free, dashpot, Real(0)) - viscous) * travel;
}

}  // namespace jakago
