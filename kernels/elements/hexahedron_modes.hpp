#pragma once

#include "kernels/elements/element.hpp"

namespace jakago {

/// A trilinear field on a hexahedron, less its mean: the coefficients of ξ, η, ζ, then of the four
/// hourglass modes ηζ, ζξ, ξη, ξηζ.
template <class Real>
using Modes = std::array<Vec3<Real>, 7>;

inline constexpr int first_hourglass_mode = 3;

/// The 8-point Walsh transform of corner values in VTK's order. It returns 8 times the coefficients.
template <class Real>
JAKAGO_KERNEL Modes<Real> to_modes(const Corners<Real, 8>& c) {
    using V = Vec3<Real>;
    const Corners<Real, 4> sum{c[1] + c[0], c[2] + c[3], c[5] + c[4], c[6] + c[7]};
    const Corners<Real, 4> xi{c[1] - c[0], c[2] - c[3], c[5] - c[4], c[6] - c[7]};
    const V low_eta = sum[1] - sum[0];
    const V top_eta = sum[3] - sum[2];
    const V low_xi = xi[1] + xi[0];
    const V top_xi = xi[3] + xi[2];
    const V low_twist = xi[1] - xi[0];
    const V top_twist = xi[3] - xi[2];
    return {top_xi + low_xi,      top_eta + low_eta, (sum[3] + sum[2]) - (sum[1] + sum[0]),
            top_eta - low_eta,    top_xi - low_xi,   top_twist + low_twist,
            top_twist - low_twist};
}

/// The transpose of `to_modes`: corner forces, from the forces that do work on the modes.
template <class Real>
JAKAGO_KERNEL Corners<Real, 8> to_corners(const Modes<Real>& m) {
    using V = Vec3<Real>;
    const V low_xi = m[0] - m[4];
    const V top_xi = m[0] + m[4];
    const V low_eta = m[1] - m[3];
    const V top_eta = m[1] + m[3];
    const V low_twist = m[5] - m[6];
    const V top_twist = m[5] + m[6];
    const Corners<Real, 4> sum{-m[2] - low_eta, low_eta - m[2], m[2] - top_eta, m[2] + top_eta};
    const Corners<Real, 4> xi{low_xi - low_twist, low_xi + low_twist, top_xi - top_twist, top_xi + top_twist};
    return {sum[0] - xi[0], sum[0] + xi[0], sum[1] + xi[1], sum[1] - xi[1],
            sum[2] - xi[2], sum[2] + xi[2], sum[3] + xi[3], sum[3] - xi[3]};
}

/// The exact volume of a hexahedron and its derivatives by the modes, both times `scale`. The derivatives
/// give the mean of a gradient over the element (Flanagan and Belytschko), which passes the patch test on
/// any shape; the gradient at the centre does not.
template <class Real>
struct HexahedronMeasure {
    static constexpr double scale = 64;

    std::array<Vec3<Real>, 6> derivative;
    Real volume;

    JAKAGO_KERNEL explicit HexahedronMeasure(const Modes<Real>& x) {
        const Real third(1.0 / 3);
        const Corners<Real, 3> warp{third * x[3], third * x[4], third * x[5]};
        Real sum(0);
        JAKAGO_UNROLL
        for (int i = 0; i < 3; ++i) {
            const int j = (i + 1) % 3;
            const int k = (i + 2) % 3;
            const Vec3<Real> warped = cross(warp[k], x[3 + j]);
            derivative[i] = cross(x[j], x[k]) + warped;
            derivative[3 + i] = cross(warp[k], x[j]) + cross(x[k], warp[j]);
            sum += dot(x[i], i == 0 ? derivative[0] : warped);
        }
        volume = sum;
    }
};

}  // namespace jakago
