#pragma once

#include <vector>

#include "kernels/element_set.hpp"

namespace jakago {

/// Vectors, without their components that are 0. Most loads are weights, and most of their changes are none.
class PackedPoints {
public:
    explicit PackedPoints(const std::vector<Point>& points) : axes_(points.size()) {
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (int axis = 0; axis < 3; ++axis) {
                if (points[i][axis] == 0) continue;
                axes_[i] |= 1 << axis;
                values_.push_back(points[i][axis]);
            }
        }
        values_.shrink_to_fit();
    }

    std::vector<Point> unpacked() const {
        std::vector<Point> points(axes_.size());
        auto next = values_.begin();
        for (std::size_t i = 0; i < points.size(); ++i) {
            for (int axis = 0; axis < 3; ++axis) points[i][axis] = (axes_[i] >> axis & 1) != 0 ? *next++ : 0;
        }
        return points;
    }

private:
    std::vector<std::uint8_t> axes_;  ///< a bit for each component that is kept
    std::vector<double> values_;
};

}  // namespace jakago
