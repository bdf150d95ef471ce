// One step's work on the coarse grid, a node at a time, for every back end.
#pragma once

#include "kernels/coarse/space.hpp"
#include "kernels/relaxation.hpp"

namespace jakago {

/// The arrays that never change. A back end lists the cells that it adds forces up in; each has a slot for
/// each corner.
template <class Real>
struct CoarseTables {
    std::vector<Index> first_slot, slot_order;
    std::vector<Padded<Real>> load, change;

    CoarseTables(const CoarseSpace& space, const std::vector<Index>& cells)
        : first_slot(space.size() + 1), slot_order(8 * cells.size()) {
        for (const Index cell : cells) {
            for (const Index node : space.corners[cell]) ++first_slot[node];
        }
        for (Index node = 0; node < space.size(); ++node) {
            first_slot[node + 1] += first_slot[node];
            load.push_back({converted<Real>(space.load[node]), 0});
            change.push_back({converted<Real>(space.change[node]), 0});
        }
        for (auto slot = static_cast<Index>(slot_order.size()); slot-- > 0;)
            slot_order[--first_slot[space.corners[cells[slot / 8]][slot % 8]]] = slot;
    }
};

template <class Real>
struct CoarseRows {
    using Record = Padded<Real>;
    static constexpr std::size_t working_arrays = 6;

    const Index *first, *columns, *first_slot, *slot_order;
    const Padded<float>*entries, *per_size;
    const Record *load, *change, *slots;
    Record* working;
    Index size;

    JAKAGO_KERNEL Record* force() const { return working; }
    JAKAGO_KERNEL Record* push() const { return working + size; }
    JAKAGO_KERNEL Record* last_force() const { return working + 2 * size; }
    JAKAGO_KERNEL Record* left() const { return working + 3 * size; }
    JAKAGO_KERNEL Record* term(int sweep) const { return working + (4 + sweep % 2) * size; }

    JAKAGO_KERNEL static Vec3<Real> times(const Padded<float>& a, const Vec3<Real>& b) {
        return {a.value.x * b.x, a.value.y * b.y, a.value.z * b.z};
    }

    JAKAGO_KERNEL void gather(Index node) const {
        Record sum{};
        for (Index i = first_slot[node]; i < first_slot[node + 1]; ++i)
            sum.value += slots[slot_order[i]].value;
        force()[node] = sum;
    }

    /// A `fresh` step remembers nothing, so a burst can start from the fine nodes' state alone.
    JAKAGO_KERNEL void start(Index node, Real progress, bool fresh) const {
        const Vec3<Real> now = force()[node].value + load[node].value + progress * change[node].value;
        const Vec3<Real> smoothed = fresh ? now : now + Real(smoothing) * (now - last_force()[node].value);
        last_force()[node].value = now;
        left()[node].value = times(per_size[node], Real(CoarseSpace::coarse_fraction) * smoothed);
        push()[node].value = term(0)[node].value = Real(4.0 / 3) * left()[node].value;
    }

    /// Lottes's recurrence for Chebyshev polynomials of the fourth kind. They need no lower bound on the
    /// spectrum.
    JAKAGO_KERNEL void sweep(Index node, int k) const {
        const Record* last = term(k - 1);
        std::array<Real, 4> sum{};
        for (Index i = first[node]; i < first[node + 1]; ++i) {
            // Copied first, because nvcc takes the fields of a record in global memory a byte at a time.
            const auto entry = to_fields<float>(Padded<float>(entries[i]));
            const auto value = to_fields<Real>(Record(last[columns[i]]));
#if defined(_OPENMP) && !defined(__CUDACC__)
#pragma omp simd
#endif
            for (int lane = 0; lane < 4; ++lane) sum[lane] += entry[lane] * value[lane];
        }
        const Vec3<Real> rest = left()[node].value - Vec3<Real>{sum[0], sum[1], sum[2]};
        const Vec3<Real> next = (Real(2 * k - 1) / Real(2 * k + 3)) * last[node].value +
                                (Real(8 * k + 4) / Real(2 * k + 3)) * rest;
        left()[node].value = rest;
        term(k)[node].value = next;
        push()[node].value += next;
    }
};

}  // namespace jakago
