// The numbers of one tile, laid out for the sweeps.
#pragma once

#include "kernels/cpu/blocks.hpp"

namespace jakago::cpu {

template <class Scalar>
class TileData {
public:
    /// It is ready once it has had `add_nodes`, and then `add_member` for each member in turn.
    TileData(const Problem& problem, Tile tile, const Sweeps<Scalar>& sweeps)
        : sweeps_(&sweeps),
          batches_(std::move(tile.batches)),
          nodes_(std::move(tile.nodes)),
          shared_(std::move(tile.shared)),
          counted_(tile.counted * node_stride),
          size_(nodes_.size() * node_stride),
          arrays_(problem.is_dynamic() ? array_count
                  : problem.coarse     ? stiffness
                                       : push),
          dynamic_(problem.is_dynamic()) {}

    std::size_t nodal_bytes() const { return Arena::bytes_for<Scalar>(size_ * arrays_); }

    void add_member(const Problem& problem, std::size_t member, const MemberData<Scalar>& data,
                    const Histories& histories, const ShapeSweeps& shapes, Arena& geometry) {
        const auto spare = static_cast<Offset>(size_ - node_stride);
        if (blocks_.size() == batches_.size() || batches_[blocks_.size()].member != member) return;
        const Tile::Batch batch = std::move(batches_[blocks_.size()]);
        Blocks<Scalar>& blocks = blocks_.emplace_back(data, batch, spare, sweeps_->width, geometry);
        blocks.make_shapes(shapes, shape_source(*data.set, problem.coordinates), batch.elements,
                           data.set->shape_fields(), geometry);
        histories.visit([&](auto values) { blocks.set(values); });
    }

    void add_nodes(const Problem& problem, const State& state, Arena& nodal) {
        numbers_ = nodal.take<Scalar>(size_ * arrays_);
        for_each_freedom(size_, [&](std::size_t at, Index node, int axis) {
            const DofLoad<Scalar> condition = converted<Scalar>(problem.condition(node, axis));
            array(displacement)[at] = static_cast<Scalar>(state.displacement[node][axis]);
            array(inverse_mass)[at] = condition.inverse_mass;
            array(load)[at] = condition.load;
            array(change)[at] = condition.change;
            if (dynamic_) array(drag)[at] = static_cast<Scalar>(problem.drag(node, axis));
        });
        if (!problem.coarse) return;
        seats_.resize(nodes_.size());
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (nodes_[i] == Tile::no_node) continue;
            const Index cell = problem.coarse->cell_of[nodes_[i]];
            const auto known = std::ranges::find(cells_, cell) - cells_.begin();
            if (known == std::ssize(cells_)) cells_.push_back(cell);
            const auto within = [&](int axis) {
                return static_cast<float>(problem.coarse->seats[nodes_[i]][axis]);
            };
            seats_[i] = {{within(0), within(1), within(2)}, static_cast<std::uint32_t>(known)};
        }
    }

    /// Whether any of its nodes is one of these, which are given for the whole problem.
    bool touches(const std::vector<bool>& nodes) const {
        return std::ranges::any_of(nodes_, [&](Index node) { return node != Tile::no_node && nodes[node]; });
    }

    /// The cells of the coarse grid that its nodes lie in.
    const std::vector<Index>& cells() const { return cells_; }

    /// Posts its elements' forces to the cells. With `exchange` it posts the totals on the nodes that it
    /// counts.
    void coarsen(Scalar* cells, const Scalar* exchange = nullptr) {
        if (cells_.empty()) return;
        if (exchange != nullptr) total(array(force), exchange);
        std::fill_n(cells, 8 * node_stride * cells_.size(), Scalar(0));
        sweeps_->coarsen(view(), exchange != nullptr ? counted_ : size_, seats_.data(), cells);
    }

    void interpolate(const Scalar* cells) {
        if (!cells_.empty()) sweeps_->interpolate(view(), size_, seats_.data(), cells);
    }

    void mark_origin(bool freeze) {
        origin_.resize(size_);
        std::copy_n(array(displacement), size_, origin_.data());
        if (!freeze) return;
        travel_.resize(size_);
        for (Blocks<Scalar>& blocks : blocks_) blocks.freeze();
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
        post(array(force), exchange);
    }

    /// Returns twice the gain in kinetic energy.
    double move(const StepParameters<Scalar>& parameters, const Scalar* exchange) {
        total(array(force), exchange);
        sweeps_->move(view(), counted_, size_, parameters);
        return sweeps_->move(view(), 0, counted_, parameters);
    }

    void integrate(const Tick<Scalar>& tick, const Scalar* exchange) {
        total(array(force), exchange);
        sweeps_->integrate(view(), 0, size_, tick);
    }

    /// Collects the work done since it was last called. `exchange` holds the stiffness.
    Pulse<double> take_pulse(const Scalar* exchange) {
        total(array(stiffness), exchange);
        Pulse<double> pulse;
        for (std::size_t i = 0; i < counted_; ++i) {
            pulse = pulse + Pulse<double>{array(input)[i], array(loss)[i],
                                          array(stiffness)[i] * array(inverse_mass)[i]};
            array(input)[i] = array(loss)[i] = 0;
        }
        return pulse;
    }

    Balance<double> weigh(Scalar progress, const Scalar* exchange) {
        total(array(force), exchange);
        return sweeps_->weigh(view(), 0, counted_, progress);
    }

    /// Posts the stiffness, and returns the least distortion ratio. In a static problem the inner nodes get
    /// their masses at once, so that their stiffness need not be kept.
    double add_stiffness(Scalar* exchange) {
        Scalar* sums = dynamic_ ? array(stiffness) : scratch();
        std::fill_n(sums, size_, Scalar(0));
        Scalar distortion_ratio = 1;
        for (Blocks<Scalar>& blocks : blocks_) {
            const auto sweep = sweeps_->elements[blocks.kind()].add_stiffness;
            distortion_ratio = std::min(distortion_ratio, sweep(blocks.view(), view(), sums));
        }
        post(sums, exchange);
        if (dynamic_) return distortion_ratio;
        for (const Tile::Shared& node : shared_) std::fill_n(sums + node.offset, node_stride, Scalar(0));
        sweeps_->renew(view(), 0, size_, sums);
        return distortion_ratio;
    }

    /// Those of the shared nodes. A stiffness of 0 leaves a mass as it is.
    void renew_masses(const Scalar* exchange) {
        Scalar* sums = scratch();
        std::fill_n(sums, size_, Scalar(0));
        total(sums, exchange);
        sweeps_->renew(view(), 0, size_, sums);
    }

    void get(Nodal field, std::size_t first, std::span<Point> values, const Scalar* exchange) {
        if (field == Nodal::force) total(array(force), exchange);
        for_each_freedom(counted_, [&](std::size_t at, std::size_t node, int axis) {
            if (node >= first && node - first < values.size()) values[node - first][axis] = array(field)[at];
        });
    }

    /// The whole force on a shared node is posted by its first copy.
    void set(Nodal field, std::span<const Point> values, Scalar* exchange) {
        for_each_freedom(size_, [&](std::size_t at, Index node, int axis) {
            array(field)[at] = static_cast<Scalar>(values[node][axis]);
        });
        if (field != Nodal::force) return;
        for (const Tile::Shared& node : shared_) {
            if (node.own != node.first) std::fill_n(array(force) + node.offset, node_stride, Scalar(0));
        }
        post(array(force), exchange);
    }

    /// Null if the tile has none of that member's elements.
    Blocks<Scalar>* blocks_of(std::size_t member) {
        const auto found = std::ranges::find(blocks_, member, &Blocks<Scalar>::member);
        return found != blocks_.end() ? &*found : nullptr;
    }

    /// Of its nodes' numbers it keeps the displacements alone, and in memory of its own.
    void shed() {
        origin_.assign(array(displacement), array(velocity));
        numbers_ = origin_;
    }

private:
    /// It starts as `Nodal` does, up to `load`.
    enum Array {
        displacement,
        velocity,
        residual_force,
        force,
        inverse_mass,
        load,
        change,
        push,       // that of a coarse grid, if there is one
        stiffness,  // this and what follows exist in dynamics alone
        drag,
        input,
        loss,
        array_count
    };
    using Record = std::array<Scalar, node_stride>;

    Scalar* array(Array which) {
        return which * size_ < numbers_.size() ? numbers_.data() + which * size_ : nullptr;
    }

    /// It lasts until this thread turns to another tile.
    Scalar* scratch() const {
        thread_local Buffer<Scalar> room;
        if (room.size() < size_) room.resize(size_);
        return room.data();
    }

    Scalar* array(Nodal field) {
        return field == Nodal::origin ? origin_.data() : array(static_cast<Array>(field));
    }

    template <class Visitor>
    void for_each_freedom(std::size_t end, const Visitor& visit) {
        for (std::size_t i = 0; i < end / node_stride; ++i) {
            for (int axis = 0; axis < 3 && nodes_[i] != Tile::no_node; ++axis)
                visit(i * node_stride + axis, nodes_[i], axis);
        }
    }

    NodeView<Scalar> view() {
        return {array(displacement), array(velocity),     array(residual_force),
                array(force),        array(inverse_mass), array(load),
                array(change),       origin_.data(),      cells_.empty() ? nullptr : array(push),
                array(drag),         array(input),        array(loss)};
    }

    void post(Scalar* field, Scalar* exchange) const {
        std::fill_n(field + size_ - node_stride, node_stride, Scalar(0));  // what unused lanes left
        for (const Tile::Shared& node : shared_) {
            std::memcpy(exchange + node.own * node_stride, field + node.offset, sizeof(Record));
        }
    }

    /// Every copy of a node adds the same parts in the same order, so the copies never drift apart.
    void total(Scalar* field, const Scalar* exchange) const {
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
    std::vector<Tile::Batch> batches_;
    std::vector<Index> nodes_, cells_;
    std::vector<Seat> seats_;
    std::vector<Tile::Shared> shared_;
    std::size_t counted_, size_;  ///< in numbers
    std::size_t arrays_;
    bool dynamic_;
    std::span<Scalar> numbers_;
    Buffer<Scalar> origin_;  ///< made last, when the host has let go of its own copy of the state
    Buffer<Scalar> travel_;  ///< since the origin, if histories are frozen
    std::vector<Blocks<Scalar>> blocks_;
};

}  // namespace jakago::cpu
