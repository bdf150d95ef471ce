#pragma once

#include "kernels/laws/chord.hpp"
#include "kernels/laws/leg_network.hpp"
#include "kernels/laws/sheet.hpp"

namespace jakago {

/// The unit cell of chain-link mesh (Abe, Kojima and Fukaya), taken to large strain. Two legs of one wire
/// leave a crossing along n = (±cos θ, sin θ). With c the slip between the wires there, and r a whole leg:
///
///     leg        uₘ = r (U − I) nₘ − c
///     crossing   F(u₁) + F(u₂) = diag(k₁, k₂) c,   with k₂ = 0 once the hooked wires part
///     stress     T = sym(F(u₁) ⊗ n₁ + F(u₂) ⊗ n₂) / (2 r sin θ cos θ)
template <class Real>
struct ChainLink {
    using Number = Real;
    struct History {
        Condition<Real> condition;
        std::array<typename LegNetwork<Real>::Memory, 2> legs;
        Vec2<Real> slip;     ///< c / r
        Real leg_stiffness;  ///< a bound, renewed by `modulus`
    };

    static constexpr std::size_t inner_fields = 3;

    LegNetwork<Real> network;
    Vec2<Real> direction;      ///< (cos θ, sin θ)
    Vec2<Real> crossing;       ///< r (k₁, k₂)
    Real per_width;            ///< 1 / (2 r sin θ cos θ)
    Breaking<Real> breaking;   ///< of a leg's chord
    Real trained_compression;  ///< the greatest that the network has seen, N
    Real trained_turn;

    /// Leg 1 is the mirror image of leg 0, so it is worked in mirrored axes.
    JAKAGO_KERNEL static Vec2<Real> mirrored(int leg, const Vec2<Real>& v) {
        return {leg == 0 ? v.x : -v.x, v.y};
    }

    JAKAGO_KERNEL Chord<Real> chord(int leg, const Sym2<Real>& biot, const Vec2<Real>& slip) const {
        const Vec2<Real> move = mirrored(leg, biot * mirrored(leg, direction) - slip);
        return Chord<Real>({dot(direction, move), cross(direction, move)});
    }

    JAKAGO_KERNEL Sym2<Real> update(History& history, const Sym2<Real>& strain) const {
        const Stretch<Real> stretch(strain);
        Sym2<Real> biot{Real(0), Real(0), Real(0)};
        Vec2<Real> on_crossing{Real(0), Real(0)};
        const std::array lines{chord(0, stretch.strain(), history.slip),
                               chord(1, stretch.strain(), history.slip)};
        const auto on_poses = network.update(history.legs, {lines[0].pose(), lines[1].pose()});
        JAKAGO_UNROLL
        for (int leg = 0; leg < 2; ++leg) {
            const Vec2<Real> force = mirrored(leg, turned(lines[leg].end_force(on_poses[leg]), direction));
            on_crossing = on_crossing + force;
            biot = biot + symmetric_outer(force, mirrored(leg, direction));
            assess(history.condition, lines[leg].pose(), on_poses[leg].x);
        }
        correct_slip(history, on_crossing);
        return stretch.stress_from((per_width * (Real(1) - history.condition.broken)) * biot);
    }

    /// One contractive step toward the crossing's equilibrium. The slip catches up over the steps that
    /// follow, and is exact once the mesh is at rest.
    JAKAGO_KERNEL void correct_slip(History& history, const Vec2<Real>& force) const {
        const Real drag = Real(2) * history.leg_stiffness + Real(tiny);
        Vec2<Real>& slip = history.slip;
        slip.x += (force.x - crossing.x * slip.x) / (drag + crossing.x);
        const Real hook = select(drag * slip.y + force.y > Real(0), crossing.y, Real(0));
        slip.y += (force.y - hook * slip.y) / (drag + hook);
    }

    JAKAGO_KERNEL void assess(Condition<Real>& condition, const Vec2<Real>& pose, Real tension) const {
        const Real intact = Real(1) - condition.broken;
        const Real beyond = max(-tension - trained_compression, abs(pose.y) - trained_turn);
        condition.extrapolated = select(intact * beyond > Real(0), Real(1), condition.extrapolated);
        breaking.assess(condition, pose.x, tension);
    }

    /// A bound on the tangent. It looks a little ahead, because a leg stiffens as it straightens.
    JAKAGO_KERNEL Real modulus(History& history, const Sym2<Real>& strain) const {
        const Stretch<Real> stretch(strain);
        Real stiffness(0);
        for (int probe = 0; probe < 4; ++probe) {
            Vec2<Real> pose = chord(probe % 2, stretch.strain(), history.slip).pose();
            if (probe >= 2) pose.x += Real(0.03) * breaking.strain;
            stiffness = max(stiffness, spectral_bound(network.unloading_stiffness(pose)));
        }
        history.leg_stiffness = stiffness;
        // The slip lags a step behind the strain, which makes the fastest vibration a third stiffer.
        return Real(1.35 * 2) * stiffness * per_width * square(max(direction.x, direction.y));
    }
};

}  // namespace jakago
