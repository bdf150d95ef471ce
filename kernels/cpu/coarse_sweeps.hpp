// Passes forces from a tile's nodes to the cells of a coarse grid, and accelerations back.
#pragma once

#include <cstring>

#include "kernels/cpu/lanes.hpp"

namespace jakago::cpu {

/// A cell's eight records are taken in rows of as many as a register holds.
template <class Real>
class CoarseSweepsFor {
    using Scalar = lane_of<Real>;
    using Row = typename Records<Real>::Row;
    using Record = Quartet<Scalar>;
    static constexpr std::size_t row_size = sizeof(Row) / sizeof(Scalar);
    static constexpr std::size_t cell_size = 8 * node_stride;
    static constexpr std::size_t rows = cell_size / row_size;

public:
    static void coarsen(const NodeView<Scalar>& nodes, std::size_t end, const Seat* seats, Scalar* cells) {
        const auto* forces = reinterpret_cast<const Record*>(nodes.force);
        const auto* mobilities = reinterpret_cast<const Record*>(nodes.inverse_mass);
        for (std::size_t i = 0; i < end / node_stride; ++i) {
            const Row force = Records<Real>::repeated(mobilities[i] > 0 ? forces[i] : Record{});
            Scalar* cell = cells + cell_size * seats[i].cell;
            for_each_row(seats[i], [&](std::size_t at, const Row& weight) {
                const Row sum = row_at(cell + at) + weight * force;
                std::memcpy(cell + at, &sum, sizeof(Row));
            });
        }
    }

    static void interpolate(const NodeView<Scalar>& nodes, std::size_t end, const Seat* seats,
                            const Scalar* cells) {
        auto* pushes = reinterpret_cast<Record*>(nodes.push);
        for (std::size_t i = 0; i < end / node_stride; ++i) {
            const Scalar* cell = cells + cell_size * seats[i].cell;
            Row sum{};
            for_each_row(seats[i],
                         [&](std::size_t at, const Row& weight) { sum += weight * row_at(cell + at); });
            pushes[i] = Records<Real>::summed(sum);
        }
    }

private:
    /// For each axis and each number of a cell: 0 on its upper side, and 1 on its lower.
    static constexpr auto is_low = [] {
        std::array<std::array<Scalar, cell_size>, 3> table{};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            for (std::size_t i = 0; i < cell_size; ++i)
                table[axis][i] = (i / node_stride >> axis) % 2 == 0 ? 1 : 0;
        }
        return table;
    }();

    JAKAGO_KERNEL static Row row_at(const Scalar* numbers) {
        Row row;
        std::memcpy(&row, numbers, sizeof(Row));
        return row;
    }

    /// Visits each row's place in the cell, and the weights that a node has on its corners.
    template <class Visitor>
    JAKAGO_KERNEL static void for_each_row(const Seat& seat, const Visitor& visit) {
        JAKAGO_UNROLL
        for (std::size_t row = 0; row < rows; ++row) {
            const auto along = [&](std::size_t axis) {
                const Row low = row_at(&is_low[axis][row * row_size]);
                return low + (1 - 2 * low) * (Scalar(1.0 / 255) * seat.within[axis]);
            };
            visit(row * row_size, along(0) * along(1) * along(2));
        }
    }
};

}  // namespace jakago::cpu
