#pragma once

#include "kernels/elements/element.hpp"
#include "kernels/laws/steel.hpp"

namespace jakago {

/// An elastoplastic bar with pinned ends, for any rotation.
template <class Real>
struct Bar {
    static constexpr int corners = 2;
    static constexpr Cell cell = Cell::bar;
    static constexpr OutputShape output_shape = OutputShape::line;

    struct Shape {
        Vec3<Real> span;
        Real length;
    };
    using History = Fibre<Real>;

    Steel<Real> steel;
    Real area;
    Real tears_at = Real(unlimited);  ///< a plastic strain, past which it carries nothing

    JAKAGO_KERNEL Real stress(const History& fibre) const {
        return select(fibre.plastic_strain > tears_at, Real(0), steel.stress(fibre));
    }

    JAKAGO_KERNEL static Shape shape(const Corners<Real, 2>& at, const Vec3<Real>& /*axis*/) {
        return {at[1] - at[0], norm(at[1] - at[0])};
    }

    JAKAGO_KERNEL Corners<Real, 2> forces(const Shape& shape, History& fibre,
                                          const Motion<Real, 2>& motion) const {
        const Vec3<Real> now = shape.span + (motion.displacement[1] - motion.displacement[0]);
        const Vec3<Real> step = motion.increment[1] - motion.increment[0];
        const Vec3<Real> before = now - step;
        const Real length = max(norm(now), Real(tiny));
        const Real extension = dot(now + before, step) / (length + norm(before));
        steel.update(fibre, extension / shape.length);
        const Vec3<Real> pull = (area * stress(fibre) / length) * now;
        return {pull, -pull};
    }

    JAKAGO_KERNEL Bound<Real> bound(const Shape& shape, History& fibre,
                                    const Corners<Real, 2>& displacement) const {
        const Vec3<Real> along = unit(shape.span + (displacement[1] - displacement[0]));
        // The constant leaves room for the bar to turn before the bound is renewed.
        const Real across = Real(0.05) * steel.young + abs(steel.stress(fibre));
        return {
            (Real(2) * area / shape.length) * (steel.young * diagonal_bound(along) + Vec3<Real>::all(across)),
            Real(1)};
    }

    ElementOutput read(const Shape& shape, const History& fibre, const Corners<Real, 2>& displacement) const {
        const Real carried = stress(fibre);
        return {.size = shape.length,
                .stress = carried * outer(unit(shape.span + (displacement[1] - displacement[0]))),
                .plastic_strain = fibre.plastic_strain,
                .axial_force = area * carried,
                .utilisation = fibre.plastic_strain > tears_at ? 1 : abs(carried) / steel.yield_stress,
                .energy = area * shape.length * carried * carried / (2 * steel.young)};
    }

    Bar weakened(Real /*factor*/) const { return *this; }
};

}  // namespace jakago
