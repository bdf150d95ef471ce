#pragma once

#include "kernels/coarse/rows.hpp"
#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/thread_pool.hpp"
#include "kernels/cpu/tile_data.hpp"

namespace jakago::cpu {

/// The coarse space of a tiled engine.
template <class Scalar>
class CoarseGrid {
public:
    CoarseGrid(const Problem& problem, const std::vector<TileData<Scalar>>& tiles, ThreadPool& pool)
        : pool_(pool),
          space_(problem.coarse),
          halo_(problem.halo),
          cells_(cells_of(tiles)),
          tables_(*space_, cells_),
          slots_(8 * cells_.size() + 1),
          working_(CoarseRows<Scalar>::working_arrays * space_->size()),
          rows_{space_->first.data(),      space_->columns.data(), tables_.first_slot.data(),
                tables_.slot_order.data(), space_->entries.data(), space_->per_size.data(),
                tables_.load.data(),       tables_.change.data(),  slots_.data(),
                working_.data(),           space_->size()} {}

    /// A tile's cells, for it to post its forces to.
    Scalar* slots(std::size_t tile) { return &slots_[8 * first_cell_[tile]].value.x; }

    /// The same cells, holding the accelerations that `solve` found.
    const Scalar* pushes(std::size_t tile) {
        for (std::size_t slot = 8 * first_cell_[tile]; slot < 8 * first_cell_[tile + 1]; ++slot)
            slots_[slot] = rows_.push()[space_->corners[cells_[slot / 8]][slot % 8]];
        return slots(tile);
    }

    void solve(Scalar progress, bool fresh) {
        if (halo_ != nullptr) {
            for_each_node([&](Index node) { rows_.gather(node); });
            add_other_ranks();
        }
        for_each_node([&](Index node) {
            if (halo_ == nullptr) rows_.gather(node);
            rows_.start(node, progress, fresh);
        });
        for (int k = 1; k < space_->sweeps; ++k) for_each_node([&](Index node) { rows_.sweep(node, k); });
    }

private:
    std::vector<Index> cells_of(const std::vector<TileData<Scalar>>& tiles) {
        std::vector<Index> cells;
        for (const TileData<Scalar>& tile : tiles) {
            cells.insert(cells.end(), tile.cells().begin(), tile.cells().end());
            first_cell_.push_back(cells.size());
        }
        return cells;
    }

    template <class Job>
    void for_each_node(const Job& job) {
        constexpr Index run = 512;
        pool_.run((rows_.size + run - 1) / run, [&](std::size_t task) {
            const FlushDenormals flush;
            const Index first = run * static_cast<Index>(task);
            for (Index node = first; node < std::min(first + run, rows_.size); ++node) {
                if (rows_.first[node] < rows_.first[node + 1]) job(node);  // in plane strain half are idle
            }
        });
    }

    void add_other_ranks() {
        const std::span forces(&rows_.force()->value.x, node_stride * rows_.size);
        std::vector<double> sums(forces.begin(), forces.end());
        halo_->add(sums);
        std::ranges::copy(sums, forces.begin());
    }

    ThreadPool& pool_;
    std::shared_ptr<const CoarseSpace> space_;
    const Halo* halo_;
    std::vector<std::size_t> first_cell_{0};
    std::vector<Index> cells_;
    CoarseTables<Scalar> tables_;
    Buffer<Padded<Scalar>> slots_, working_;
    CoarseRows<Scalar> rows_;
};

}  // namespace jakago::cpu
