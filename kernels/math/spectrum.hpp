#pragma once

#include "kernels/math/tensor.hpp"

namespace jakago {

/// Principal values, most tensile first.
template <class Real>
struct Principal {
    Real major, middle, minor;
};

/// The principal values of a symmetric tensor, and what is needed to rebuild it with other ones, without
/// eigenvectors or trigonometry.
///
/// One eigenvalue, the lone one, always stands well apart from the other two, so it and its projector are
/// well conditioned. The close pair is read from what the projector leaves over, not from the invariants,
/// where their difference would lose half its digits as they meet.
template <class Real>
class Spectrum {
public:
    JAKAGO_KERNEL Spectrum(Real mean, const Sym3<Real>& deviator, Real root_j2) {
        const Real radius = max(Real(0.57735026918962576) * root_j2, Real(tiny));
        const Sym3<Real> s = (Real(1) / radius) * deviator;
        const Sym3<Real> s2 = squared(s);

        // Scaled so, the eigenvalues solve y³ − 3y = det s, and the lone one has a size of √3 to 2.
        const Real determinant = Real(1.0 / 3) * contract(s, s2);
        const Real d = min(abs(determinant), Real(2));
        Real y = Real(1.7320508) + d * (Real(0.16563) + d * (Real(-0.020393) + d * Real(0.0022826)));
        constexpr int newton_steps = sizeof(lane_of<Real>) == sizeof(float) ? 1 : 2;
        for (int i = 0; i < newton_steps; ++i) y = (Real(2) * y * y * y + d) / (Real(3) * y * y - Real(3));
        side_ = select(determinant < Real(0), Real(-1), Real(1));
        y = side_ * y;

        projector_ = (Real(1) / (Real(3) * y * y - Real(3))) * shifted(s2 + y * s, y * y - Real(3));
        const Real lone = radius * y;
        remainder_ = shifted(deviator - (Real(1.5) * lone) * projector_, Real(0.5) * lone);
        Real gap_squared = Real(0.5) * contract(remainder_, remainder_);
        // A tangent needs the ratio in which the pair closes even where it has no gap, so it is given a
        // slight one.
        if constexpr (has_slopes<Real>) gap_squared += square(Real(1e-9) * (radius + abs(mean)));
        half_gap_ = sqrt(gap_squared);

        const Real centre = mean - Real(0.5) * lone;
        const auto lone_is_major = side_ > Real(0);
        values_ = {select(lone_is_major, mean + lone, centre + half_gap_), centre + side_ * half_gap_,
                   select(lone_is_major, centre - half_gap_, mean + lone)};
    }

    JAKAGO_KERNEL const Principal<Real>& values() const { return values_; }

    /// The coaxial tensor with principal values `p`. The close pair may not move further apart.
    JAKAGO_KERNEL Sym3<Real> with_values(const Principal<Real>& p) const {
        const auto lone_is_major = side_ > Real(0);
        const Real lone = select(lone_is_major, p.major, p.minor);
        const Real far = select(lone_is_major, p.minor, p.major);
        const Real centre = Real(0.5) * (p.middle + far);
        const Real shrink = min(abs(p.middle - centre) / max(half_gap_, Real(tiny)), Real(1));
        return shifted((lone - centre) * projector_ + shrink * remainder_, centre);
    }

private:
    Principal<Real> values_;
    Sym3<Real> projector_;
    Sym3<Real> remainder_;
    Real half_gap_;
    Real side_;  ///< +1 if the lone value is the major one, −1 if the minor
};

}  // namespace jakago
