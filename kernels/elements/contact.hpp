#pragma once

#include "kernels/elements/interface.hpp"

namespace jakago {

/// An interface between a point on one facet and the point that faces it on another. The corners of the two
/// facets alternate. It holds for a small slip, after which the solver pairs the surfaces anew.
template <class Real>
struct Contact {
    static constexpr int corners = 8;
    static constexpr Cell cell = Cell::link;
    static constexpr OutputShape output_shape = OutputShape::none;

    struct Shape {
        typename Interface<Real>::Shape plane;
        Interface<Real> law;
        /// Each corner's share of the second point, or minus its share of the first.
        std::array<Real, corners> weights;
        Real tied;  ///< 1 if it can neither open nor slip
    };
    struct History {
        typename Interface<Real>::History point;  ///< a tie keeps its whole traction as `shear`
        Real work;
        Real viscous;  ///< the pressure that damping added in the last step
    };

    /// A contact that opens and shuts near the limit of stability gains energy. This halves its step.
    static constexpr double chatter_margin = 4;

    Real strength_fraction = Real(1);
    Real viscosity = Real(0);  ///< the damping of its opening and closing, over its stiffness, in steps

    /// The solver gives each contact its shape. This one joins the first corners of the two facets.
    JAKAGO_KERNEL static Shape shape(const Corners<Real, corners>& /*at*/, const Vec3<Real>& area) {
        return {{unit(area), norm(area)}, {Real(1), Real(0.5)}, {Real(-1), Real(1)}, Real(0)};
    }

    JAKAGO_KERNEL Interface<Real> law_of(const Shape& shape) const {
        return {shape.law.stiffness, strength_fraction * shape.law.friction,
                strength_fraction * shape.law.adhesion};
    }

    /// On the first point.
    JAKAGO_KERNEL static Vec3<Real> force(const Shape& shape, const History& history) {
        return shape.plane.area *
               (history.point.shear - shape.law.pressure(history.point) * shape.plane.normal);
    }

    JAKAGO_KERNEL Corners<Real, corners> forces(const Shape& shape, History& history,
                                                const Motion<Real, corners>& motion) const {
        Motion<Real, 2> relative{};
        Vec3<Real>& step = relative.increment[1];
        relative.increment[0] = step = Vec3<Real>::all(Real(0));
        JAKAGO_UNROLL
        for (int c = 0; c < corners; ++c) step += shape.weights[c] * motion.increment[c];

        const Vec3<Real> before = force(shape, history);
        const auto tied = shape.tied > Real(0);
        const Real closing = -dot(step, shape.plane.normal);
        const Real gap = select(tied, Real(0), history.point.gap - closing);
        const Real pressure = shape.law.pressure({gap, history.point.shear});
        const Real viscous = min(max(viscosity * shape.law.stiffness * closing, -pressure), pressure);
        auto free = history.point;
        free.gap -= viscous / shape.law.stiffness;  // friction acts on the whole pressure
        law_of(shape).forces(shape.plane, free, relative);
        const Vec3<Real> held = history.point.shear + shape.law.stiffness * step;
        history.point = {gap,
                         {select(tied, held.x, free.shear.x), select(tied, held.y, free.shear.y),
                          select(tied, held.z, free.shear.z)}};
        const Vec3<Real> after = force(shape, history) - (shape.plane.area * viscous) * shape.plane.normal;
        history.work +=
            Real(0.5) * (dot(before + after, step) + shape.plane.area * history.viscous * closing);
        history.viscous = viscous;

        Corners<Real, corners> on_corners;
        JAKAGO_UNROLL
        for (int c = 0; c < corners; ++c) on_corners[c] = -shape.weights[c] * after;
        return on_corners;
    }

    JAKAGO_KERNEL SharedBound<Real, corners> bound(const Shape& shape, History& history,
                                                   const Corners<Real, corners>& /*displacement*/) const {
        SharedBound<Real, corners> found{law_of(shape).bound(shape.plane, history.point, {}), {}};
        JAKAGO_UNROLL
        for (int c = 0; c < corners; ++c)
            found.shares[c] = Real(chatter_margin) * max(abs(shape.weights[c]), Real(1e-3));
        return found;
    }

    ElementOutput read(const Shape& shape, const History& history,
                       const Corners<Real, corners>& /*displacement*/) const {
        ElementOutput output = law_of(shape).read(shape.plane, history.point, {});
        output.work = history.work;
        if (shape.tied > 0) output.utilisation = 0;
        return output;
    }

    Contact weakened(Real factor) const { return {strength_fraction / factor, viscosity}; }
};

}  // namespace jakago
