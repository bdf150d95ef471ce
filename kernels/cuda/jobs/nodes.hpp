// What one GPU thread does for a node. Elements write their corner forces to slots of their own, and each
// node adds up its slots in a fixed order: there are no atomics, and a run repeats bit for bit.
#pragma once

#include "kernels/coarse/space.hpp"
#include "kernels/cuda/packet.hpp"
#include "kernels/dynamics.hpp"

namespace jakago::cuda {

/// Where the stepping has got to.
template <class Real>
struct Pace {
    Fields<StepController> controller;  ///< as words, because its flags would be loaded a byte at a time
    StepParameters<Real> next;
    Real progress;

    JAKAGO_KERNEL static Pace of(const StepController& controller) {
        return {to_fields(controller), controller.parameters<Real>(),
                static_cast<Real>(controller.progress())};
    }

    JAKAGO_KERNEL StepController unpacked() const {
        const Fields<StepController> words = controller;
        return from_fields<StepController>(words.data());
    }
};

template <class Real>
struct NodeView {
    Padded<Real>*displacement, *velocity, *residual_force, *inverse_mass;
    const Padded<Real>*load, *change, *origin;  ///< the pad of a load is 1 if the node counts in sums
    const Padded<Real>* slots;
    const Index* first_slot;  ///< where each node's entries in `slot_order` begin
    const Index* slot_order;
    const Pace<Real>* pace;

    JAKAGO_KERNEL Padded<Real> total(Index node) const {
        Padded<Real> sum{};
        for (Index i = first_slot[node]; i < first_slot[node + 1]; ++i) {
            const Padded<Real> slot = slots[slot_order[i]];
            sum.value += slot.value;
            sum.pad = max(sum.pad, slot.pad);
        }
        return sum;
    }

    JAKAGO_KERNEL std::array<DofLoad<Real>, 3> conditions(Index node) const {
        const Padded<Real> m = inverse_mass[node];
        const Padded<Real> l = load[node];
        const Padded<Real> c = change[node];
        return {{{m.value.x, l.value.x, c.value.x},
                 {m.value.y, l.value.y, c.value.y},
                 {m.value.z, l.value.z, c.value.z}}};
    }

    /// Lets `advance` step each degree of freedom of a node. With no `kept_force` it adds up its own slots.
    template <class Advance>
    JAKAGO_KERNEL void step(Index node, const Padded<Real>* kept_force, const Advance& advance) const {
        const Padded<Real> force = kept_force != nullptr ? kept_force[node] : total(node);
        const auto own = conditions(node);
        Padded<Real> u = displacement[node];
        Padded<Real> v = velocity[node];
        Padded<Real> last = residual_force[node];
        JAKAGO_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
            Dof<Real> dof{u.value[axis], v.value[axis], last.value[axis]};
            advance(axis, dof, own[axis], force.value[axis]);
            u.value[axis] = dof.displacement;
            v.value[axis] = dof.velocity;
            last.value[axis] = dof.residual_force;
        }
        displacement[node] = u;
        velocity[node] = v;
        residual_force[node] = last;
    }
};

/// Keeps each node's total, so that the slots are free again.
template <class Real>
struct KeepForces {
    NodeView<Real> nodes;
    Padded<Real>* force;

    JAKAGO_KERNEL void operator()(Index node) const { force[node] = nodes.total(node); }
};

/// Also notes, in the pad of the inverse mass, how unsound the node's worst element is.
template <class Real>
struct RenewMasses {
    NodeView<Real> nodes;
    const Padded<Real>* kept_stiffness;

    JAKAGO_KERNEL void operator()(Index node) const {
        const Padded<Real> stiffness = kept_stiffness[node];
        Padded<Real> inverse_mass = nodes.inverse_mass[node];
        JAKAGO_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
            inverse_mass.value[axis] = renewed_inverse_mass(inverse_mass.value[axis], stiffness.value[axis]);
        }
        nodes.inverse_mass[node] = {inverse_mass.value, stiffness.pad};
    }
};

/// Adds up the slots of some nodes, into a list.
template <class Real>
struct ListTotals {
    NodeView<Real> nodes;
    const Index* listed;
    Padded<Real>* list;

    JAKAGO_KERNEL void operator()(Index i) const { list[i] = nodes.total(listed[i]); }
};

template <class Real>
struct SpreadList {
    const Index* listed;
    const Padded<Real>* list;
    Padded<Real>* field;

    JAKAGO_KERNEL void operator()(Index i) const { field[listed[i]] = list[i]; }
};

/// A node's seat in its cell, as one word to load.
struct PackedSeat {
    std::uint32_t word;

    static PackedSeat of(const CoarseSpace::Seat& seat) {
        return {static_cast<std::uint32_t>(seat[0] | seat[1] << 8 | seat[2] << 16)};
    }

    JAKAGO_KERNEL CoarseSpace::Seat unpacked() const {
        using Byte = std::uint8_t;
        return {static_cast<Byte>(word), static_cast<Byte>(word >> 8), static_cast<Byte>(word >> 16)};
    }
};

/// The accelerations from a coarse space, if there is one.
template <class Real>
struct Pushes {
    const Index* cell_of;
    const PackedSeat* seats;
    const std::array<Index, 8>* corners;
    const Padded<Real>* values;

    JAKAGO_KERNEL Vec3<Real> at(Index node) const {
        Vec3<Real> sum{};
        if (values == nullptr || cell_of[node] < 0) return sum;
        JAKAGO_UNROLL
        for (int corner = 0; corner < 8; ++corner) {
            const Padded<Real> value = values[corners[cell_of[node]][corner]];
            sum += CoarseSpace::weight<Real>(seats[node].unpacked(), corner) * value.value;
        }
        return sum;
    }
};

/// Returns twice the gain in kinetic energy.
template <class Real>
struct MoveNodes {
    NodeView<Real> nodes;
    const Padded<Real>* kept_force;
    Pushes<Real> pushes;

    JAKAGO_KERNEL Real operator()(Index node) const {
        const Vec3<Real> push = pushes.at(node);
        const StepParameters<Real> parameters = nodes.pace->next;
        Real gain = 0;
        nodes.step(node, kept_force,
                   [&](int axis, Dof<Real>& dof, const DofLoad<Real>& condition, Real force) {
                       gain += move(dof, condition, force, parameters, push[axis]);
                   });
        return nodes.load[node].pad * gain;
    }
};

template <class Real>
struct IntegrateNodes {
    NodeView<Real> nodes;
    const Padded<Real>*kept_force, *drag;
    const Tick<Real>* tick;
    Vec2<Real>* work;  ///< put in, and lost

    JAKAGO_KERNEL void operator()(Index node) const {
        const Padded<Real> own = drag[node];
        Vec2<Real> sum = work[node];
        nodes.step(node, kept_force,
                   [&](int axis, Dof<Real>& dof, const DofLoad<Real>& condition, Real force) {
                       integrate(dof, condition, own.value[axis], force, *tick, sum.x, sum.y);
                   });
        work[node] = sum;
    }
};

/// Also clears the work.
template <class Real>
struct TakePulse {
    NodeView<Real> nodes;
    const Padded<Real>* kept_stiffness;
    Vec2<Real>* work;

    JAKAGO_KERNEL Pulse<double> operator()(Index node) const {
        const Padded<Real> k = kept_stiffness[node];
        const Real counts = nodes.load[node].pad;
        const Vec3<Real> m = nodes.inverse_mass[node].value;
        const Vec2<Real> done = work[node];
        work[node] = {0, 0};
        return {counts * done.x, counts * done.y, max(max(k.value.x * m.x, k.value.y * m.y), k.value.z * m.z),
                1 - k.pad};
    }
};

/// Decides the damping of the next step, once all the nodes have moved.
template <class Real>
struct Conduct {
    Pace<Real>* pace;
    Real* shared_gain;  ///< where ranks share a model, the gain is left here for the host to decide

    JAKAGO_KERNEL void operator()(Real gain) const {
        if (shared_gain != nullptr) {
            *shared_gain = gain;
            return;
        }
        StepController controller = pace->unpacked();
        controller.finish_step(gain);
        *pace = Pace<Real>::of(controller);
    }
};

template <class Real>
struct WeighNode {
    NodeView<Real> nodes;
    const Padded<Real>* force;

    JAKAGO_KERNEL Balance<double> operator()(Index node) const {
        const auto conditions = nodes.conditions(node);
        const Real progress = nodes.pace->progress;
        const Vec3<Real> travel = nodes.displacement[node].value - nodes.origin[node].value;
        Balance<Real> sum;
        JAKAGO_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
            sum = sum + Balance<Real>::of(conditions[axis], force[node].value[axis], progress, travel[axis]);
        }
        if (nodes.load[node].pad == 0) sum = {};
        sum.distortion_ratio = 1 - nodes.inverse_mass[node].pad;
        return sum.widened();
    }
};

}  // namespace jakago::cuda
