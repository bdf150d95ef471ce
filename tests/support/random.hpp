// Generators for property tests. The test command fixes RapidCheck's seed.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <Eigen/Geometry>

#include "kernels/math/tensor.hpp"

namespace jakago::test {

inline double between(double low, double high) {
    constexpr int steps = 1 << 20;
    return low + (high - low) * *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, steps + 1)) / steps;
}

inline Point any_point(double size) {
    return {between(-size, size), between(-size, size), between(-size, size)};
}

inline Mat3<double> rotation(const Point& axis, double angle) {
    const Eigen::Matrix3d r =
        Eigen::AngleAxisd(angle, Eigen::Vector3d(axis.x, axis.y, axis.z).normalized()).matrix();
    return {{r(0, 0), r(0, 1), r(0, 2)}, {r(1, 0), r(1, 1), r(1, 2)}, {r(2, 0), r(2, 1), r(2, 2)}};
}

inline Mat3<double> any_rotation() {
    return rotation(any_point(1) + Point{0, 0, 1e-7}, between(-3, 3));
}

/// The tensor with these principal values along the rows of `axes`.
inline Sym3<double> along(const Mat3<double>& axes, const Point& values) {
    return values.x * outer(axes.x) + values.y * outer(axes.y) + values.z * outer(axes.z);
}

inline double distance(const Sym3<double>& a, const Sym3<double>& b) {
    return std::sqrt(contract(a - b, a - b));
}

}  // namespace jakago::test
