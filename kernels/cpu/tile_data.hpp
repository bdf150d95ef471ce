// The numbers of one tile, laid out for the sweeps.
#pragma once

#include <algorithm>
#include <vector>
#include <xsimd/xsimd.hpp>

#include "kernels/cpu/tiling.hpp"

namespace jakago::cpu {

template <class Scalar>
using Buffer = std::vector<Scalar, xsimd::aligned_allocator<Scalar, 64>>;

/// An element's material, with every field repeated across the lanes.
template <class Scalar>
Buffer<Scalar> broadcast(const ElementSet& set, std::size_t width) {
    Buffer<Scalar> wide;
    set.visit([&](const auto& element) {
        for (const double field : to_fields(element))
            wide.insert(wide.end(), width, static_cast<Scalar>(field));
    });
    return wide;
}

/// A tile's elements of one set.
template <class Scalar>
class Blocks {
public:
    Blocks(const Problem& problem, const State& state, Tile::Batch batch, Offset spare, std::size_t width,
           const Scalar* element)
        : elements_(std::move(batch.elements)),
          kind_(problem.members[batch.member].set->element.index()),
          history_(problem.members[batch.member].history),
          history_fields_(problem.members[batch.member].set->history_fields()),
          remembered_(history_fields_ - problem.members[batch.member].set->inner_fields()),
          width_(width),
          count_((elements_.size() + width - 1) / width),
          element_(element) {
        const ElementSet& set = *problem.members[batch.member].set;
        set.visit([&]<class E>(const E&) {
            constexpr std::size_t shape_fields = field_count<typename E::Shape>;
            const std::size_t lanes = count_ * width;
            nodes_.assign(lanes * E::corners, spare);
            shapes_.resize(lanes * shape_fields);
            histories_.resize(std::max<std::size_t>(lanes * history_fields_, 1));
            for (std::size_t i = 0; i < lanes; ++i) {
                // Unused lanes get a sound shape, so that they compute nothing worse than zeros.
                const Index source = elements_[std::min(i, elements_.size() - 1)];
                const auto shape = to_fields(set.template shape<E>(source, problem.coordinates));
                for (std::size_t f = 0; f < shape_fields; ++f) {
                    shapes_[place(i, f, shape_fields)] = static_cast<Scalar>(shape[f]);
                }
                if (i >= elements_.size()) continue;
                for (int c = 0; c < E::corners; ++c)
                    nodes_[place(i, c, E::corners)] = batch.corners[i * E::corners + c];
                for (std::size_t f = 0; f < history_fields_; ++f) {
                    histories_[place(i, f, history_fields_)] =
                        static_cast<Scalar>(state.history[history_][source * history_fields_ + f]);
                }
            }
        });
    }

    std::size_t kind() const { return kind_; }
    BlockView<Scalar> view() { return {element_, nodes_.data(), shapes_.data(), histories_.data(), count_}; }

    void freeze() { frozen_ = histories_; }

    /// Goes back to the histories that were frozen.
    void rewind() {
        for (std::size_t block = 0; block < count_; ++block) {
            const std::size_t start = block * history_fields_ * width_;
            std::copy_n(frozen_.data() + start, remembered_ * width_, histories_.data() + start);
        }
    }

    void store(State& state) const {
        for (std::size_t i = 0; i < elements_.size(); ++i) {
            for (std::size_t f = 0; f < history_fields_; ++f) {
                state.history[history_][elements_[i] * history_fields_ + f] =
                    histories_[place(i, f, history_fields_)];
            }
        }
    }

private:
    std::size_t place(std::size_t element, std::size_t field, std::size_t fields) const {
        return (element / width_ * fields + field) * width_ + element % width_;
    }

    std::vector<Index> elements_;
    std::size_t kind_, history_, history_fields_, remembered_, width_, count_;
    const Scalar* element_;
    std::vector<Offset> nodes_;
    Buffer<Scalar> shapes_, histories_, frozen_;
};

template <class Scalar>
class TileData {
public:
    TileData(const Problem& problem, const State& state, Tile tile, const Sweeps<Scalar>& sweeps,
             const std::vector<Buffer<Scalar>>& elements)
        : sweeps_(&sweeps),
          nodes_(std::move(tile.nodes)),
          shared_(std::move(tile.shared)),
          counted_(tile.counted * node_stride),
          size_(nodes_.size() * node_stride),
          dynamic_(problem.is_dynamic()),
          numbers_(size_ * (dynamic_ ? array_count : drag)) {
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (nodes_[i] == Tile::no_node) continue;
            for (int axis = 0; axis < 3; ++axis) {
                const std::size_t at = i * node_stride + axis;
                const Drive<Scalar> drive = converted<Scalar>(problem.drive(nodes_[i], axis));
                array(displacement)[at] = static_cast<Scalar>(state.displacement[nodes_[i]][axis]);
                array(mobility)[at] = drive.mobility;
                array(load)[at] = drive.load;
                array(change)[at] = drive.change;
                if (dynamic_) array(drag)[at] = static_cast<Scalar>(problem.drag(nodes_[i], axis));
            }
        }
        const auto spare = static_cast<Offset>(size_ - node_stride);
        for (Tile::Batch& batch : tile.batches) {
            const Scalar* element = elements[batch.member].data();
            blocks_.emplace_back(problem, state, std::move(batch), spare, sweeps.width, element);
        }
    }

    void mark_origin(bool freeze) {
        std::copy_n(array(displacement), size_, array(origin));
        if (!freeze) return;
        travel_.resize(size_);
        for (Blocks<Scalar>& blocks : blocks_) blocks.freeze();
    }

    void set_velocities(const std::vector<Point>& velocities) {
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            for (int axis = 0; axis < 3 && nodes_[i] != Tile::no_node; ++axis) {
                array(velocity)[i * node_stride + axis] = static_cast<Scalar>(velocities[nodes_[i]][axis]);
            }
        }
    }

    /// Adds up this tile's element forces, and posts its part of the shared ones.
    void add_forces(Scalar progress, Scalar* exchange) {
        NodeView<Scalar> nodes = view();
        if (!travel_.empty()) {
            std::transform(nodes.displacement, nodes.displacement + size_, nodes.origin, travel_.begin(),
                           std::minus());
            nodes.velocity = travel_.data();
        }
        for (Blocks<Scalar>& blocks : blocks_) {
            if (!travel_.empty()) blocks.rewind();
            sweeps_->elements[blocks.kind()].add_forces(blocks.view(), nodes, progress);
        }
        post(force, exchange);
    }

    /// Returns twice the gain in kinetic energy.
    double move(const Pace<Scalar>& pace, const Scalar* exchange) {
        total(force, exchange);
        sweeps_->move(view(), counted_, size_, pace);
        return sweeps_->move(view(), 0, counted_, pace);
    }

    void integrate(const Tick<Scalar>& tick, const Scalar* exchange) {
        total(force, exchange);
        sweeps_->integrate(view(), 0, size_, tick);
    }

    /// Collects the work done since it was last called. `exchange` holds the stiffness.
    Pulse<double> take_pulse(const Scalar* exchange) {
        total(stiffness, exchange);
        Pulse<double> pulse;
        for (std::size_t i = 0; i < counted_; ++i) {
            pulse = pulse +
                    Pulse<double>{array(input)[i], array(loss)[i], array(stiffness)[i] * array(mobility)[i]};
            array(input)[i] = array(loss)[i] = 0;
        }
        return pulse;
    }

    Balance<double> weigh(Scalar progress, const Scalar* exchange) {
        total(force, exchange);
        return sweeps_->weigh(view(), 0, counted_, progress);
    }

    /// Returns the least soundness.
    double add_stiffness(Scalar* exchange) {
        std::fill_n(array(stiffness), size_, Scalar(0));
        Scalar soundness = 1;
        for (Blocks<Scalar>& blocks : blocks_) {
            const auto sweep = sweeps_->elements[blocks.kind()].add_stiffness;
            soundness = std::min(soundness, sweep(blocks.view(), view(), array(stiffness)));
        }
        post(stiffness, exchange);
        return soundness;
    }

    void renew_masses(const Scalar* exchange) {
        total(stiffness, exchange);
        sweeps_->renew(view(), 0, size_, array(stiffness));
    }

    void store(State& state) const {
        for (std::size_t i = 0; i < counted_ / node_stride; ++i) {
            const Scalar* u = &numbers_[displacement * size_ + i * node_stride];
            const Scalar* v = &numbers_[velocity * size_ + i * node_stride];
            if (nodes_[i] == Tile::no_node) continue;
            state.displacement[nodes_[i]] = {u[0], u[1], u[2]};
            if (dynamic_) state.velocity[nodes_[i]] = {v[0], v[1], v[2]};
        }
        for (const Blocks<Scalar>& blocks : blocks_) blocks.store(state);
    }

private:
    enum Array {
        displacement,
        velocity,
        unbalance,
        force,
        mobility,
        load,
        change,
        origin,
        stiffness,
        drag,  // this and what follows exist in dynamics alone
        input,
        loss,
        array_count
    };
    using Record = std::array<Scalar, node_stride>;

    Scalar* array(Array which) {
        return which < drag || dynamic_ ? numbers_.data() + which * size_ : nullptr;
    }

    NodeView<Scalar> view() {
        return {array(displacement), array(velocity), array(unbalance), array(force),
                array(mobility),     array(load),     array(change),    array(origin),
                array(drag),         array(input),    array(loss)};
    }

    void post(Array which, Scalar* exchange) {
        Scalar* field = array(which);
        std::fill_n(field + size_ - node_stride, node_stride, Scalar(0));  // what unused lanes left
        for (const Tile::Shared& node : shared_) {
            std::memcpy(exchange + node.own * node_stride, field + node.offset, sizeof(Record));
        }
    }

    /// Every copy of a node adds the same parts in the same order, so the copies never drift apart.
    void total(Array which, const Scalar* exchange) {
        Scalar* field = array(which);
        for (const Tile::Shared& node : shared_) {
            Record sum{};
            for (std::size_t copy = node.first; copy < node.last; ++copy) {
#pragma omp simd
                for (std::size_t i = 0; i < node_stride; ++i) sum[i] += exchange[copy * node_stride + i];
            }
            std::memcpy(field + node.offset, sum.data(), sizeof(Record));
        }
    }

    const Sweeps<Scalar>* sweeps_;
    std::vector<Index> nodes_;
    std::vector<Tile::Shared> shared_;
    std::size_t counted_, size_;  ///< in numbers
    bool dynamic_;
    Buffer<Scalar> numbers_;
    Buffer<Scalar> travel_;  ///< since the origin, if histories are frozen
    std::vector<Blocks<Scalar>> blocks_;
};

}  // namespace jakago::cpu
