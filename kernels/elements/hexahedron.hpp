#pragma once

#include <cmath>

#include "kernels/elements/hexahedron_modes.hpp"
#include "kernels/laws/elastic.hpp"

namespace jakago {

/// A one-point hexahedron, with elastoplastic hourglass control.
template <class Law>
struct Hexahedron {
    using Real = typename Law::Number;
    using Measure = HexahedronMeasure<Real>;
    static constexpr int corners = 8;
    static constexpr Cell cell = Cell::solid;
    static constexpr OutputShape output_shape = OutputShape::hexahedron;

    struct Shape {
        Modes<Real> modes;  ///< these change if the element is reshaped, and the rest does not
        Real volume;        ///< as `Measure` scales it
        Real box;
        Real spring;  ///< hourglass stiffness over Young's modulus
        Real lever;   ///< hourglass strength over the shear strength
    };

    struct History {
        typename Law::History point;
        Corners<Real, 4> hourglass;
        Real work, hourglass_work;
    };

    Law law;
    Real large_deformation;  ///< 1 to follow the moving geometry, 0 for small deformation

    /// If nothing changes along its second axis, it can stand for a row of elements. `shorter` is then the
    /// side of one of those, and it bends as they would.
    JAKAGO_KERNEL static Shape shape(const Corners<Real, 8>& at, const Vec3<Real>& shorter) {
        const Modes<Real> modes = to_modes(at);
        const Real volume = Measure(modes).volume;
        // The longest side sets both, so that a slender element is not too stiff or strong in bending.
        const Real along = select(norm(shorter) > Real(0), Real(4) * norm(shorter), norm(modes[1]));
        const Real side = max(max(norm(modes[0]), along), norm(modes[2])) / 4;
        const Real section = volume / Measure::scale / side;
        // In a cube, u = q ξη stores (2/3) E V q² / h² and yields at a force of τ V / h. Here q is 8 times as
        // large.
        return {modes, volume, box(modes), (4.0 / 3) * section / side / 64, section / 8};
    }

    JAKAGO_KERNEL Modes<Real> geometry(const Shape& shape, const Corners<Real, 8>& displacement) const {
        Modes<Real> x = to_modes(displacement);
        JAKAGO_UNROLL
        for (int m = 0; m < 7; ++m) x[m] = shape.modes[m] + large_deformation * x[m];
        return x;
    }

    JAKAGO_KERNEL Corners<Real, 8> forces(const Shape& shape, History& history,
                                          const Motion<Real, 8>& motion) const {
        const Modes<Real> x = geometry(shape, motion.displacement);
        const Modes<Real> step = to_modes(motion.increment);
        const Measure measure(x);
        const Real inverse_volume = Real(1) / max(measure.volume, Real(0.01) * shape.volume);

        Mat3<Real> gradient = outer(step[0], measure.derivative[0]);
        JAKAGO_UNROLL
        for (int m = 1; m < 6; ++m) gradient = gradient + outer(step[m], measure.derivative[m]);
        gradient = inverse_volume * gradient;

        // Almansi's strain of the step, which is exactly zero for a rigid turn of any size.
        const Real half = Real(0.5) * large_deformation;
        const Sym3<Real> strain =
            symmetric_part(gradient) - half * (outer(gradient.x) + outer(gradient.y) + outer(gradient.z));
        const Vec3<Real> spin = half * curl(gradient);
        const HourglassTrial trial = stretch_hourglass_springs(shape, history, x, step, gradient, spin);
        auto point = history.point;
        point.stress = rotated(history.point.stress, spin);
        const Real earlier_power = contract(point.stress, strain);
        const Real yield_margin = law.update(point, strain);
        history.point = point;
        history.work +=
            Real(0.5 / Measure::scale) * measure.volume * (earlier_power + contract(point.stress, strain));

        const Real kept =
            min(trial.strength_fraction * hourglass_strength(law, point, yield_margin), Real(1));
        history.hourglass_work += Real(0.5) * (trial.earlier_work + kept * trial.work);
        JAKAGO_UNROLL
        for (int h = 0; h < 4; ++h) history.hourglass[h] = kept * history.hourglass[h];

        // The hourglass forces act through the mean gradient too, which keeps them free of any net moment.
        Mat3<Real> moments = outer(history.hourglass[0], x[first_hourglass_mode]);
        JAKAGO_UNROLL
        for (int h = 1; h < 4; ++h)
            moments = moments + outer(history.hourglass[h], x[first_hourglass_mode + h]);
        const Mat3<Real> pull = inverse_volume * moments + Real(-1 / Measure::scale) * full(point.stress);

        Modes<Real> force;
        JAKAGO_UNROLL
        for (int m = 0; m < 3; ++m) {
            force[m] = pull * measure.derivative[m];
            force[3 + m] = pull * measure.derivative[3 + m] - history.hourglass[m];
        }
        force[6] = -history.hourglass[3];
        return to_corners(force);
    }

    struct HourglassTrial {
        Real strength_fraction;   ///< how much of the forces one unit of shear strength can bear
        Real work, earlier_work;  ///< of the trial forces over the step, and of those that it began with
    };

    JAKAGO_KERNEL HourglassTrial stretch_hourglass_springs(const Shape& shape, History& history,
                                                           const Modes<Real>& x, const Modes<Real>& step,
                                                           const Mat3<Real>& gradient,
                                                           const Vec3<Real>& spin) const {
        const Real spring = shape.spring * elasticity_at(law, history.point).young;
        Real size(tiny);
        Real work(0);
        Real stretch(0);
        JAKAGO_UNROLL
        for (int h = 0; h < 4; ++h) {
            const int m = first_hourglass_mode + h;
            const Vec3<Real> slip = step[m] - gradient * x[m];
            const Vec3<Real> force = history.hourglass[h] + cross(spin, history.hourglass[h]) + spring * slip;
            history.hourglass[h] = force;
            size += dot(force, force);
            work += dot(force, slip);
            stretch += dot(slip, slip);
        }
        return {shape.lever / sqrt(size), work, work - spring * stretch};
    }

    /// With B the mean gradients of the shape functions, the energy λ (div u)² + 2 G ε:ε is bounded term
    /// by term through B Bᵀ. For a cube this is its largest eigenvalue exactly.
    JAKAGO_KERNEL Bound<Real> bound(const Shape& shape, History& history,
                                    const Corners<Real, 8>& displacement) const {
        const Modes<Real> x = geometry(shape, displacement);
        const Measure measure(x);
        Sym3<Real> spread = outer(measure.derivative[0]);
        JAKAGO_UNROLL
        for (int m = 1; m < 6; ++m) spread = spread + outer(measure.derivative[m]);
        spread = (Real(8 / Measure::scale) / max(measure.volume, Real(0.01) * shape.volume)) * spread;

        const Elastic<Real> elastic = elasticity_bound(law, history.point);
        const Real distortion =
            Real(2) * elastic.shear + large_deformation * spectral_bound(history.point.stress);
        const Vec3<Real> reach{sqrt(spread.xx), sqrt(spread.yy), sqrt(spread.zz)};
        const Real hourglass = Real(8) * shape.spring * elastic.young;
        const Vec3<Real> stiffness = max(elastic.lame, Real(0)) * diagonal_bound(reach) +
                                     Vec3<Real>::all(max(distortion * spectral_bound(spread), hourglass));
        return {stiffness, measure.volume / max(box(x), shape.box) * shape.box / shape.volume};
    }

    /// The volume of a right-angled box with the same sides. Volume over this falls as an element is
    /// sheared flat.
    JAKAGO_KERNEL static Real box(const Modes<Real>& x) { return norm(x[0]) * norm(x[1]) * norm(x[2]); }

    ElementOutput read(const Shape& shape, const History& history,
                       const Corners<Real, 8>& displacement) const {
        const Elastic<Real> elastic = elasticity_at(law, history.point);
        Real energy = Measure(geometry(shape, displacement)).volume / Measure::scale *
                      elastic.energy(history.point.stress);
        for (const Vec3<Real>& force : history.hourglass)
            energy += dot(force, force) / (2 * shape.spring * elastic.young);
        return {.size = shape.volume / Measure::scale,
                .stress = history.point.stress,
                .plastic_strain = history.point.plastic_strain,
                .energy = energy,
                .work = history.work,
                .hourglass_work = history.hourglass_work,
                .stiffness_scale = elastic.young / law.elasticity().young};
    }

    /// A solid that followed its moving geometry could slump into a flatter shape, and so hide its failure.
    Hexahedron weakened(Real factor) const { return {law.weakened(factor), 0}; }
};

}  // namespace jakago
