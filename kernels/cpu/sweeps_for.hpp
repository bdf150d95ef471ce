// The loops behind `Sweeps`, for one number type.
#pragma once

#include <utility>

#include "kernels/cpu/coarse_sweeps.hpp"
#include "kernels/math/record.hpp"

namespace jakago::cpu {

template <class Real>
class SweepsFor {
    using Scalar = lane_of<Real>;
    using Nodes = NodeView<Scalar>;
    static constexpr std::size_t width = width_of<Real>;

public:
    static constexpr Sweeps<Scalar> table(const char* instruction_set) {
        return {instruction_set,
                width,
                for_each_element(static_cast<const Element*>(nullptr)),
                &move_nodes,
                &renew,
                &weigh,
                &CoarseSweepsFor<Real>::coarsen,
                &CoarseSweepsFor<Real>::interpolate,
                &integrate_nodes};
    }

private:
    template <class... Elements>
    static constexpr auto for_each_element(const std::variant<Elements...>* /*catalogue*/) {
        return std::array{typename Sweeps<Scalar>::ForElement{&add_forces<rebind<Elements, Real>>,
                                                              &add_stiffness<rebind<Elements, Real>>}...};
    }

    /// Hides where a pointer came from. Otherwise the compiler keeps every node's offset on the stack between
    /// uses, which costs more than reading it again.
    JAKAGO_KERNEL static const Offset* afresh(const Offset* nodes) {
        asm volatile("" : "+r"(nodes));
        return nodes;
    }

    template <class E>
    JAKAGO_KERNEL static Corners<Real, E::corners> at_corners(const Scalar* field, const Offset* nodes) {
        nodes = afresh(nodes);
        Corners<Real, E::corners> values;
        JAKAGO_UNROLL
        for (int c = 0; c < E::corners; ++c) values[c] = gather<Real>(field, nodes + c * width);
        return values;
    }

    template <class E>
    JAKAGO_KERNEL static typename E::History& history_of(const BlockView<Scalar>& blocks, std::size_t block) {
        return *as<typename E::History>(blocks.histories +
                                        block * width * field_count<typename E::History, Real>);
    }

    /// Asks for a record ahead of its use. A kernel reads its fields in no order that the hardware can
    /// follow.
    template <class Record>
    JAKAGO_KERNEL static void prefetch(const Record& record) {
        constexpr std::size_t cache_line = 64;
#pragma GCC unroll 64
        for (std::size_t line = 0; line < sizeof(Record); line += cache_line)
            __builtin_prefetch(reinterpret_cast<const char*>(&record) + line);
    }

    /// Gives each block's shape in turn.
    template <class E>
    class Shapes {
        using Shape = typename E::Shape;

    public:
        JAKAGO_KERNEL explicit Shapes(const BlockView<Scalar>& blocks) : blocks_(blocks) {
            if (blocks.usual_shape != nullptr) room_ = *as<Shape>(blocks.usual_shape);
        }

        /// It lasts until the next is asked for.
        JAKAGO_KERNEL const Shape& of(std::size_t block, std::size_t next) {
            if (blocks_.usual_shape == nullptr) {
                prefetch(as<Shape>(blocks_.shapes)[next]);
                return as<Shape>(blocks_.shapes)[block];
            }
            const Real* own = as<Real>(blocks_.shapes) + block * blocks_.varying_count;
            for (std::size_t i = 0; i < blocks_.varying_count; ++i) {
                __builtin_prefetch(own + (next - block) * blocks_.varying_count + i);
                as<Real>(&room_)[blocks_.varying[i]] = own[i];
            }
            return room_;
        }

    private:
        const BlockView<Scalar>& blocks_;
        Shape room_{};
    };

    template <class E>
    [[gnu::flatten]] static void add_forces(const BlockView<Scalar>& block_view, const Nodes& node_view,
                                            Scalar progress) {
        // Copies, because a vector store could otherwise be taken to change the pointers.
        const BlockView<Scalar> blocks = block_view;
        const Nodes nodes = node_view;
        const E& element = *as<E>(blocks.element);
        Shapes<E> shapes(blocks);
        for (std::size_t block = 0; block < blocks.blocks; ++block) {
            const Offset* corners = blocks.nodes + block * E::corners * width;
            const std::size_t next = block + 1 < blocks.blocks ? block + 1 : block;
            const typename E::Shape& shape = shapes.of(block, next);
            prefetch(history_of<E>(blocks, next));
            const Motion<Real, E::corners> motion{at_corners<E>(nodes.displacement, corners),
                                                  at_corners<E>(nodes.velocity, corners), Real(progress)};
            const auto forces = element.forces(shape, history_of<E>(blocks, block), motion);
            corners = afresh(corners);
            JAKAGO_UNROLL
            for (int c = 0; c < E::corners; ++c)
                scatter_add<Real>(nodes.force, corners + c * width, forces[c]);
        }
    }

    template <class E>
    [[gnu::flatten]] static Scalar add_stiffness(const BlockView<Scalar>& blocks, const Nodes& nodes,
                                                 Scalar* stiffness) {
        const E& element = *as<E>(blocks.element);
        Shapes<E> shapes(blocks);
        Real distortion_ratio(1);
        for (std::size_t block = 0; block < blocks.blocks; ++block) {
            const Offset* corners = blocks.nodes + block * E::corners * width;
            const auto bound = element.bound(shapes.of(block, block), history_of<E>(blocks, block),
                                             at_corners<E>(nodes.displacement, corners));
            for (int c = 0; c < E::corners; ++c)
                scatter_add<Real>(stiffness, corners + c * width, stiffness_at<E>(bound, c));
            distortion_ratio = min(distortion_ratio, bound.distortion_ratio);
        }
        Scalar least = 1;
        for (std::size_t i = 0; i < width; ++i) least = min(least, lane(distortion_ratio, i));
        return least;
    }

    JAKAGO_KERNEL static DofLoad<Real> condition_at(const Nodes& nodes, std::size_t i) {
        return {*as<Real>(nodes.inverse_mass + i), *as<Real>(nodes.load + i), *as<Real>(nodes.change + i)};
    }

    /// Lets `step` advance a degree of freedom under its force, which is then cleared.
    template <class Step>
    JAKAGO_KERNEL static void step_at(const Nodes& nodes, std::size_t i, const Step& step) {
        Dof<Real> dof{*as<Real>(nodes.displacement + i), *as<Real>(nodes.velocity + i),
                      *as<Real>(nodes.residual_force + i)};
        step(dof, condition_at(nodes, i), *as<Real>(nodes.force + i));
        *as<Real>(nodes.displacement + i) = dof.displacement;
        *as<Real>(nodes.velocity + i) = dof.velocity;
        *as<Real>(nodes.residual_force + i) = dof.residual_force;
        *as<Real>(nodes.force + i) = Real(0);
    }

    [[gnu::flatten]] static void integrate_nodes(const Nodes& node_view, std::size_t begin, std::size_t end,
                                                 const Tick<Scalar>& tick) {
        const Nodes nodes = node_view;
        const Tick<Real> wide{Real(tick.last),      Real(tick.next),    Real(tick.per_last),
                              Real(tick.viscosity), Real(tick.renewal), Real(tick.shaking),
                              Real(tick.jump)};
        for (std::size_t i = begin; i < end; i += width) {
            step_at(nodes, i, [&](Dof<Real>& dof, const DofLoad<Real>& condition, Real force) {
                integrate(dof, condition, *as<Real>(nodes.drag + i), force, wide, *as<Real>(nodes.input + i),
                          *as<Real>(nodes.loss + i));
            });
        }
    }

    [[gnu::flatten]] static double move_nodes(const Nodes& node_view, std::size_t begin, std::size_t end,
                                              const StepParameters<Scalar>& parameters) {
        const Nodes nodes = node_view;
        const StepParameters<Real> wide{Real(parameters.progress), Real(parameters.advance),
                                        Real(parameters.momentum), Real(parameters.speed_limit),
                                        Real(parameters.own_fraction)};
        Real gain(0);
        for (std::size_t i = begin; i < end; i += width) {
            step_at(nodes, i, [&](Dof<Real>& dof, const DofLoad<Real>& condition, Real force) {
                gain += move(dof, condition, force, wide,
                             nodes.push != nullptr ? *as<Real>(nodes.push + i) : Real(0));
            });
        }
        double total = 0;
        for (std::size_t i = 0; i < width; ++i) total += lane(gain, i);
        return total;
    }

    static void renew(const Nodes& nodes, std::size_t begin, std::size_t end, const Scalar* stiffness) {
        for (std::size_t i = begin; i < end; i += width) {
            Real& inverse_mass = *as<Real>(nodes.inverse_mass + i);
            inverse_mass = renewed_inverse_mass(inverse_mass, *as<Real>(stiffness + i));
        }
    }

    static Balance<double> weigh(const Nodes& nodes, std::size_t begin, std::size_t end, Scalar progress) {
        Balance<Real> sum;
        for (std::size_t i = begin; i < end; i += width) {
            const Real travel = *as<Real>(nodes.displacement + i) - *as<Real>(nodes.origin + i);
            sum = sum + Balance<Real>::of(condition_at(nodes, i), *as<Real>(nodes.force + i), Real(progress),
                                          travel);
        }
        Balance<double> total;
        for (std::size_t i = 0; i < width; ++i) {
            total =
                total + Balance<double>{lane(sum.residual_force, i), lane(sum.worst_residual_force, i),
                                        lane(sum.reaction, i), lane(sum.travel, i), lane(sum.farthest, i)};
        }
        return total;
    }
};

}  // namespace jakago::cpu
