#pragma once

#include "kernels/laws/mohr_coulomb.hpp"

namespace jakago {

/// The Hardening Soil model of Schanz, Vermeer and Bonnier (1999). In these formulas compression is positive,
/// q = σ1 − σ3, and σ3 includes the shift c cot φ. Every modulus is its reference value times
/// s = (σ3 / p_ref)^m.
///
///     cone      γ = 2 q / s · [1 / (Ei (1 − q / qa)) − 1 / Eur], cut off by Mohr-Coulomb at q = Rf qa
///     dilation  N(ψm) = N(φm) N(ψ) / N(φ), which is Rowe's rule, until the critical state is reached
///     cap       p² + 3 J2 / α² = pp², with associated flow and dpp = H s dλ
///
/// What the cap yields along σ1 counts toward γ. So a triaxial test follows the hyperbola whether or not the
/// soil is overconsolidated, and an oedometer test moves the cap alone.
///
/// Each substep returns to the tangent planes of both surfaces. Its error is of second order, and the next
/// substep removes it, so it does not add up.
template <class Real>
struct HardeningSoil {
    using Number = Real;

    struct History {
        Sym3<Real> stress;
        Real plastic_strain;
        Real shear_strain;         ///< γ
        Real cap;                  ///< pp
        Real swelling;             ///< the volume that shear has added
        Real confinement;          ///< σ3, without the shift
        Real scale;                ///< s
        Real earlier_confinement;  ///< when the masses were last renewed
    };

    MohrCoulomb<Real> failure;  ///< its elasticity is that of unloading, at the reference stress
    Real shift;
    Real per_reference;  ///< 1 / p_ref, with the shift
    Real power;
    Real least_stress;
    Real least_confinement;  ///< the greater of that and the shift; the stiffness falls no further below it
    Real least_scale;
    Real initial_modulus;  ///< Ei
    Real failure_ratio;
    Real dilation_limit;  ///< the swelling at which the critical state is reached
    Real per_aspect;      ///< 1 / α²
    Real cap_modulus;     ///< H
    Real k0;

    /// Double serves Newton's method, whose increments are large. Float serves explicit steps alone.
    static constexpr bool is_fine = sizeof(lane_of<Real>) == sizeof(double);
    /// The elastic trial of a substep changes the stress by at most this fraction of the pressure.
    static constexpr double substep_size = is_fine ? 0.02 : 0.25;
    /// The last substep in double is below this share, so that the stress ends on its surfaces.
    static constexpr double closing_size = 3e-4;
    static constexpr int most_substeps = is_fine ? 2000 : 16;

    JAKAGO_KERNEL const Elastic<Real>& elasticity() const { return failure.elastic; }

    JAKAGO_KERNEL Real stiffness_scale(const History& point) const { return max(point.scale, least_scale); }

    /// It leaves room for the stress to grow three times as much in the next burst as it did in the last.
    JAKAGO_KERNEL Real scale_bound(History& point) const {
        const Real growth = max(point.confinement - point.earlier_confinement, Real(0));
        point.earlier_confinement = point.confinement;
        return scale_at(Real(1.1) * max(point.confinement, Real(0)) + Real(3) * growth +
                        Real(2) * least_stress);
    }

    JAKAGO_KERNEL Real shear_strength(const History& point) const {
        return failure.shear_strength({point.stress, Real(0)});
    }

    /// The yield margin is that to failure.
    JAKAGO_KERNEL Real update(History& point, const Sym3<Real>& strain_increment) const {
        const Elastic<Real>& elastic = failure.elastic;
        const Sym3<Real> push = shifted((elastic.shear + elastic.shear) * strain_increment,
                                        elastic.lame * trace(strain_increment));
        const Real size = max(sqrt(contract(push, push)), Real(tiny));
        Real remaining(1);
        Real unfinished(1);
        Real margin(0);
        for (int pass = 0; pass < most_substeps + 8 && any(unfinished > Real(0)); ++pass) {
            const Real pressure = max(shift - mean(point.stress), Real(0)) + Real(2) * least_stress;
            const Real scale = stiffness_scale(point);
            const Real allowed = Real(substep_size) * pressure / (scale * size);
            const Real fraction = min(remaining, max(allowed, Real(1.0 / most_substeps)));
            History next = point;
            next.stress = point.stress + (fraction * scale) * push;
            const Real next_margin = return_to_surfaces(next);

            const Sym3<Real> gain = next.stress - point.stress;
            const auto moves = unfinished > Real(0);
            point = {chosen(moves, next.stress, point.stress),
                     select(moves, next.plastic_strain, point.plastic_strain),
                     select(moves, next.shear_strain, point.shear_strain),
                     select(moves, next.cap, point.cap),
                     select(moves, next.swelling, point.swelling),
                     select(moves, next.confinement, point.confinement),
                     select(moves, next.scale, point.scale),
                     point.earlier_confinement};
            margin = select(moves, next_margin, margin);
            remaining -= fraction;
            unfinished = remaining;
            if constexpr (is_fine) {
                const Real change = max(sqrt(contract(gain, gain)), fraction * scale * size);
                unfinished = select(moves, max(remaining, change - Real(closing_size) * pressure), Real(0));
            }
        }
        return margin;
    }

    /// The cone's tangent plane, together with the plane of failure, which has the same direction of flow.
    /// Tension is positive, and the flow is s times the plastic strain.
    struct Cone {
        const MohrCoulomb<Real>& failure;
        Real slope, strength;
        Real hardening;  ///< for each unit of flow

        JAKAGO_KERNEL Real excess(const Principal<Real>& s) const {
            return slope * s.major - s.minor - strength;
        }

        JAKAGO_KERNEL Real flow_to_surface(const Principal<Real>& s, const Principal<Real>& direction) const {
            return max(failure.flow_to_surface(s, direction),
                       excess(s) / (slope * direction.major - direction.minor + hardening));
        }
    };

    /// Returns the yield margin.
    JAKAGO_KERNEL Real return_to_surfaces(History& point) const {
        const Real centre = mean(point.stress);
        const Sym3<Real> deviator = shifted(point.stress, -centre);
        const Real j2 = Real(0.5) * contract(deviator, deviator);
        const Spectrum<Real> spectrum(centre, deviator, sqrt(j2));
        const Principal<Real>& trial = spectrum.values();
        Principal<Real> stress = trial;
        const Real from_cap = return_to_cap(point, stress, centre, j2);
        const Real flow = return_to_cone(point, stress, from_cap);

        const auto yields = max(max(from_cap, flow), trial.major - failure.tension) > Real(0);
        if (any(yields)) {
            point.stress = chosen(yields, spectrum.with_values(stress), point.stress);
            point.plastic_strain += select(
                yields, failure.plastic_strain_between(trial, stress) / stiffness_scale(point), Real(0));
        }
        point.confinement = -stress.major;
        point.scale = scale_at(point.confinement);
        return Real(0.5) * (Real(1) - failure.sin_friction) * max(-failure.excess(stress), Real(0));
    }

    /// Returns what the cap's flow adds to s γ.
    JAKAGO_KERNEL Real return_to_cap(History& point, Principal<Real>& stress, Real centre, Real j2) const {
        const Real pressure = max(-centre, Real(0));
        const Real radius = max(sqrt(pressure * pressure + Real(3) * per_aspect * j2), Real(tiny));
        const Real excess = max(Real(0), radius - point.cap);
        if (!any(excess > Real(0))) return Real(0);

        const Elastic<Real>& elastic = failure.elastic;
        const Real per_radius = Real(1) / radius;
        const Real inward = pressure * per_radius;
        const Real bulk = elastic.lame + Real(2.0 / 3) * elastic.shear;
        const Real shear = Real(3) * elastic.shear * per_aspect;
        const Real flow = excess / (shear + (bulk - shear) * inward * inward + cap_modulus);
        const Real shrink = min(shear * flow * per_radius, Real(1));
        const Real relief = bulk * inward * flow + shrink * centre;
        const Real axial =
            Real(2.0 / 3) * inward + Real(3) * per_aspect * (centre - stress.minor) * per_radius;
        stress = {stress.major - shrink * stress.major + relief,
                  stress.middle - shrink * stress.middle + relief,
                  stress.minor - shrink * stress.minor + relief};
        point.cap += cap_modulus * flow;
        return axial * flow;
    }

    /// Returns the cone's own flow. `from_cap` hardens it only as far as the stress needs.
    JAKAGO_KERNEL Real return_to_cone(History& point, Principal<Real>& stress, Real from_cap) const {
        const Real scale = stiffness_scale(point);
        const Real confinement = max(point.confinement + shift, least_confinement);
        const Real steepest = (failure.friction_ratio - Real(1)) / failure_ratio;  // qa / σ3

        // With r = q / qa, the hyperbola is r / (1 − r) − e r = g.
        const Real e = initial_modulus / failure.elastic.young;
        const Real g = point.shear_strain * initial_modulus * scale / (Real(2) * steepest * confinement);
        const Real b = Real(1) - e + g;
        const Real r = (g + g) / (b + sqrt(b * b + Real(4) * e * g));
        const Real r_by_g = square(Real(1) - r) / (Real(1) - e * square(Real(1) - r));
        const Real rise = steepest * (r + (power - Real(1)) * g * r_by_g);           // ∂q / ∂σ3
        const Real modulus = max(Real(0.5) * initial_modulus * r_by_g, Real(tiny));  // ∂q / ∂(s γ)

        const Real mobilised = min(Real(1) + steepest * r, failure.friction_ratio);
        const Real room = min(max(Real(10) - Real(10) * point.swelling / dilation_limit, Real(0)), Real(1));
        const Real dilation =
            room * max(mobilised * failure.dilation_ratio / failure.friction_ratio - Real(1), Real(0));
        const MohrCoulomb<Real> dilating = failure.with_dilation(Real(1) + dilation);

        Cone cone{dilating, Real(1) + rise, steepest * r * confinement + rise * (shift - confinement),
                  modulus * (Real(2) + dilation)};
        const Real borrowed = min(from_cap, max(Real(0), cone.excess(stress)) / modulus);
        cone.strength += modulus * borrowed;
        const auto [sheared, flow] = dilating.return_in_shear(stress, cone);
        stress = dilating.cut_off(stress, sheared);

        const Real per_scale = Real(1) / scale;
        point.shear_strain += per_scale * (borrowed + (Real(2) + dilation) * flow);
        point.swelling += per_scale * dilation * flow;
        return flow;
    }

    JAKAGO_KERNEL Real scale_at(Real confinement) const {
        return exp(power * log(per_reference * max(confinement + shift, least_confinement)));
    }

    /// The γ at which the cone passes through a stress.
    Real shear_strain_at(Real confinement, Real deviator) const {
        const Real asymptote =
            (failure.friction_ratio - 1) / failure_ratio * max(confinement + shift, least_confinement);
        const Real r = min(deviator / asymptote, min(failure_ratio, Real(0.999)));
        return 2 * r * asymptote / scale_at(confinement) *
               (1 / (initial_modulus * (1 - r)) - 1 / failure.elastic.young);
    }

    /// The soil is normally consolidated at that stress, unless it has borne more.
    void start_from(History& point, const Sym3<Real>& stress) const {
        const Sym3<Real> deviator = shifted(stress, -mean(stress));
        const Real j2 = contract(deviator, deviator) / 2;
        const Principal<Real> s = Spectrum<Real>(mean(stress), deviator, sqrt(j2)).values();
        point.stress = stress;
        point.confinement = point.earlier_confinement = -s.major;
        point.scale = scale_at(-s.major);
        point.shear_strain = max(point.shear_strain, shear_strain_at(-s.major, s.major - s.minor));
        point.cap = max(point.cap, sqrt(square(min(mean(stress), Real(0))) + 3 * per_aspect * j2));
    }

    Real at_rest_ratio() const { return k0; }

    /// The shift stays, since the cohesion and tan φ fall together.
    HardeningSoil weakened(Real factor) const {
        HardeningSoil weaker = *this;
        weaker.failure = failure.weakened(factor);
        return weaker;
    }

    bool stays_stiff() const { return false; }
    std::optional<VonMisesForm> as_von_mises() const { return {}; }
};

}  // namespace jakago
