// The step of dynamic relaxation, for one degree of freedom. Time is counted in steps, so a velocity is a
// displacement increment and the masses are whatever keeps a step of 1 stable.
#pragma once

#include "kernels/math/real.hpp"

namespace jakago {

/// Masses are renewed, and the host is told how things stand, once in this many steps.
inline constexpr int steps_per_burst = 50;

/// A little damping in proportion to stiffness. It quietens the element-sized ringing that yielding and
/// slipping set off, which would ratchet plastic strain, and leaves the slow modes to kinetic damping.
inline constexpr double smoothing = 0.1;

/// One increment of a stage: its progress rises over `steps` steps, and then holds. Its speed is t²(1 − t)⁵.
/// The long tail lets the last of any plastic flow happen slowly, so that little is left over to overshoot.
struct Ramp {
    double from = 0, to = 1;
    int steps = 1;
    bool moves_supports = false;  ///< whether it moves supports

    JAKAGO_KERNEL double at(int step) const {
        const double t = step < steps ? static_cast<double>(step) / steps : 1.0;
        return to + (from - to) * square(square(1 - t) * (1 - t)) * (1 + t * (6 + 21 * t));
    }
};

/// What is the same for every node in one step.
template <class Real>
struct StepParameters {
    Real progress;  ///< of the stage
    Real advance;   ///< by how much progress rises in this step
    Real momentum;  ///< the fraction of its velocity that a node keeps; 0 starts it again from rest
    Real speed_limit;
    Real own_fraction;  ///< of its inverse mass that a node keeps, where a coarse space has the rest
};

/// Counts steps along the ramp, and applies kinetic damping: when the kinetic energy has peaked, the
/// structure is passing through equilibrium, so it is stopped there and released again.
///
/// Supports that move cannot be stopped, and stopping the rest would send a shock through it. So the
/// structure moves with them instead, and slows down as they do.
struct StepController {
    Ramp ramp;
    double speed_limit = 0;
    double own_fraction = 1;
    int step = 0;  ///< along the ramp, up to one past its end
    bool restart = true;

    /// As of the last step finished.
    JAKAGO_KERNEL double progress() const { return ramp.at(step); }

    /// By four fifths of the ramp, all but a thousandth of the move is done.
    JAKAGO_KERNEL bool follows_supports() const {
        return ramp.moves_supports && step > 0 && step < 0.8 * ramp.steps;
    }

    /// For the next step.
    template <class Real>
    JAKAGO_KERNEL StepParameters<Real> parameters() const {
        const double next = ramp.at(step + 1);
        const double advance = next - progress();
        double momentum = restart ? 0 : 1;
        if (follows_supports())
            momentum = min(1.0, (advance + tiny) / (progress() - ramp.at(step - 1) + tiny));
        return {Real(next), Real(advance), Real(momentum), Real(speed_limit), Real(own_fraction)};
    }

    JAKAGO_KERNEL void finish_step(double energy_gain) {
        restart = energy_gain < 0 && !restart;
        if (step <= ramp.steps) ++step;
    }
};

/// The load on one degree of freedom. If its inverse mass is 0 it is held, and `change` is a displacement.
template <class Real>
struct DofLoad {
    Real inverse_mass;  ///< 1 / mass
    Real load;          ///< at the start of the stage
    Real change;        ///< over the stage

    /// The force out of balance. Where the degree of freedom is held, it is minus the reaction.
    JAKAGO_KERNEL Real residual_force(Real from_elements, Real progress) const {
        return from_elements + load + select(inverse_mass > Real(0), progress * change, Real(0));
    }
};

template <class Real>
struct Dof {
    Real displacement, velocity;
    Real residual_force;  ///< in the previous step
};

/// One central-difference step. `push` is the acceleration that a coarse space adds. Returns twice the gain
/// in kinetic energy.
template <class Real>
JAKAGO_KERNEL Real move(Dof<Real>& dof, const DofLoad<Real>& condition, Real from_elements,
                        const StepParameters<Real>& parameters, Real push) {
    const auto free = condition.inverse_mass > Real(0);
    const Real residual_force = condition.residual_force(from_elements, parameters.progress);
    const Real force = residual_force + Real(smoothing) * (residual_force - dof.residual_force);
    const Real before = parameters.momentum * dof.velocity;
    const Real duration = Real(0.5) + Real(0.5) * parameters.momentum;  // from rest, half a step
    const Real after =
        saturate(before + duration * (parameters.own_fraction * condition.inverse_mass * force + push),
                 parameters.speed_limit);
    dof.residual_force = residual_force;
    dof.velocity = select(free, after, parameters.advance * condition.change);
    dof.displacement += dof.velocity;
    return select(free, force * (before + after), Real(0));
}

/// The step is stable while stiffness / mass ≤ 4 / (1 + 2 smoothing).
template <class Real>
JAKAGO_KERNEL Real renewed_inverse_mass(Real inverse_mass, Real stiffness) {
    constexpr double margin = 0.95;
    return select(min(inverse_mass, stiffness) > Real(0), Real(margin * 4 / (1 + 2 * smoothing)) / stiffness,
                  inverse_mass);
}

/// How near some degrees of freedom are to equilibrium. Sums and maxima are over components.
template <class Real>
struct Balance {
    Real residual_force = Real(0);        ///< sum over the free
    Real worst_residual_force = Real(0);  ///< the greatest among them
    Real reaction = Real(0);              ///< sum over the held
    Real travel = Real(0);                ///< sum of the displacements since the ramp began
    Real farthest = Real(0);              ///< the greatest among them
    Real distortion_ratio = Real(1);      ///< of the most distorted element

    JAKAGO_KERNEL static Balance of(const DofLoad<Real>& condition, Real from_elements, Real progress,
                                    Real travel) {
        const auto free = condition.inverse_mass > Real(0);
        const Real force = abs(condition.residual_force(from_elements, progress));
        const Real residual_force = select(free, force, Real(0));
        return {residual_force, residual_force, force - residual_force, abs(travel), abs(travel), Real(1)};
    }

    JAKAGO_KERNEL friend Balance operator+(const Balance& a, const Balance& b) {
        return {a.residual_force + b.residual_force,
                max(a.worst_residual_force, b.worst_residual_force),
                a.reaction + b.reaction,
                a.travel + b.travel,
                max(a.farthest, b.farthest),
                min(a.distortion_ratio, b.distortion_ratio)};
    }

    JAKAGO_KERNEL Balance<double> widened() const {
        return {residual_force, worst_residual_force, reaction, travel, farthest, distortion_ratio};
    }
};

}  // namespace jakago
