#pragma once

#include "kernels/laws/mohr_coulomb.hpp"

namespace jakago {

/// Mohr-Coulomb soil that stops dilating once it has swollen by a given volume. Its strength stays.
template <class Real>
struct LimitedDilation {
    using Number = Real;

    struct History {
        Sym3<Real> stress;
        Real plastic_strain;
        Real swelling;  ///< the plastic volumetric strain
    };

    MohrCoulomb<Real> soil;
    Real dilation_limit;

    JAKAGO_KERNEL const Elastic<Real>& elasticity() const { return soil.elastic; }

    JAKAGO_KERNEL Real shear_strength(const History& point) const {
        return soil.shear_strength({point.stress, Real(0)});
    }

    /// A step that would pass the limit returns with dilation as far as it may, and the rest of the way
    /// without.
    JAKAGO_KERNEL Real update(History& point, const Sym3<Real>& strain_increment) const {
        SolidPoint<Real> trial{point.stress, point.plastic_strain};
        soil.elastic.update(trial, strain_increment);
        SolidPoint<Real> end = trial;
        const Real margin = soil.update(end, {});
        const Real bulk = soil.elastic.lame + Real(2.0 / 3) * soil.elastic.shear;
        const Real gain = max((mean(trial.stress) - mean(end.stress)) / bulk, Real(0));
        const Real beyond = max(Real(0), gain - max(dilation_limit - point.swelling, Real(0)));
        if (any(beyond > Real(0))) {
            const Real fraction = beyond / max(gain, Real(tiny));
            SolidPoint<Real> rest{
                end.stress + fraction * (trial.stress - end.stress),
                end.plastic_strain + fraction * (trial.plastic_strain - end.plastic_strain)};
            soil.with_dilation(Real(1)).update(rest, {});
            end = {chosen(beyond > Real(0), rest.stress, end.stress),
                   select(beyond > Real(0), rest.plastic_strain, end.plastic_strain)};
        }
        point = {end.stress, end.plastic_strain, point.swelling + (gain - beyond)};
        return margin;
    }

    void start_from(History& point, const Sym3<Real>& stress) const { point.stress = stress; }
    Real at_rest_ratio() const { return soil.at_rest_ratio(); }
    LimitedDilation weakened(Real factor) const { return {soil.weakened(factor), dilation_limit}; }
    bool stays_stiff() const { return false; }
    std::optional<VonMisesForm> as_von_mises() const { return {}; }
};

}  // namespace jakago
