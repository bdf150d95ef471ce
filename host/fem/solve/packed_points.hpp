#pragma once

#include <vector>

#include "kernels/element_set.hpp"
#include "kernels/pages.hpp"
#include "kernels/parallel.hpp"

namespace jakago {

/// Vectors, without their components that are 0. Most loads are weights, and most of their changes are none.
class PackedPoints {
public:
    explicit PackedPoints(const std::vector<Point>& points)
        : axes_(points.size()), starts_(points.size() / items_in_a_run + 2) {
        for_each_run(points.size(), [&](std::size_t first, std::size_t end) {
            std::size_t kept = 0;
            for (std::size_t i = first; i < end; ++i) {
                const auto [x, y, z] = points[i];
                axes_[i] = (x != 0 ? 1 : 0) | (y != 0 ? 2 : 0) | (z != 0 ? 4 : 0);
                kept += (x != 0 ? 1 : 0) + (y != 0 ? 1 : 0) + (z != 0 ? 1 : 0);
            }
            starts_[first / items_in_a_run + 1] = kept;
        });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        values_.resize(starts_.back());
        for_each_kept([&](std::size_t i, int axis, std::size_t place) { values_[place] = points[i][axis]; });
    }

    std::vector<Point> unpacked() const {
        std::vector<Point> points = large_vector<Point>(axes_.size());
        for_each_kept([&](std::size_t i, int axis, std::size_t place) { points[i][axis] = values_[place]; });
        return points;
    }

private:
    template <class Visit>
    void for_each_kept(const Visit& visit) const {
        for_each_run(axes_.size(), [&](std::size_t first, std::size_t end) {
            for (std::size_t i = first, place = starts_[first / items_in_a_run]; i < end; ++i) {
                JAKAGO_UNROLL
                for (int axis = 0; axis < 3; ++axis) {
                    if ((axes_[i] >> axis & 1) != 0) visit(i, axis, place++);
                }
            }
        });
    }

    std::vector<std::uint8_t> axes_;   ///< a bit for each component that is kept
    std::vector<std::size_t> starts_;  ///< of each run's values
    PageVector<double> values_;
};

}  // namespace jakago
