#pragma once

#include <type_traits>

#include "kernels/math/real.hpp"

namespace jakago {

template <class Real>
struct Vec2 {
    Real x, y;

    JAKAGO_KERNEL friend Vec2 operator+(const Vec2& a, const Vec2& b) { return {a.x + b.x, a.y + b.y}; }
    JAKAGO_KERNEL friend Vec2 operator-(const Vec2& a, const Vec2& b) { return {a.x - b.x, a.y - b.y}; }
    JAKAGO_KERNEL friend Vec2 operator*(Real s, const Vec2& a) { return {s * a.x, s * a.y}; }
    JAKAGO_KERNEL friend Real dot(const Vec2& a, const Vec2& b) { return a.x * b.x + a.y * b.y; }
    JAKAGO_KERNEL friend Real cross(const Vec2& a, const Vec2& b) { return a.x * b.y - a.y * b.x; }
};

/// `v` turned through the angle whose cosine and sine are `by`.
template <class Real>
JAKAGO_KERNEL Vec2<Real> turned(const Vec2<Real>& v, const Vec2<Real>& by) {
    return {by.x * v.x - by.y * v.y, by.y * v.x + by.x * v.y};
}

template <class Real>
struct Vec3 {
    Real x, y, z;

    JAKAGO_KERNEL static Vec3 all(Real value) { return {value, value, value}; }

    JAKAGO_KERNEL Real& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    JAKAGO_KERNEL const Real& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
    JAKAGO_KERNEL Vec3& operator+=(const Vec3& b) { return *this = *this + b; }
    JAKAGO_KERNEL Vec3& operator-=(const Vec3& b) { return *this = *this - b; }

    JAKAGO_KERNEL friend Vec3 operator+(const Vec3& a, const Vec3& b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    JAKAGO_KERNEL friend Vec3 operator-(const Vec3& a, const Vec3& b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    JAKAGO_KERNEL friend Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
    JAKAGO_KERNEL friend Vec3 operator*(Real s, const Vec3& a) { return {s * a.x, s * a.y, s * a.z}; }
    JAKAGO_KERNEL friend Real dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    JAKAGO_KERNEL friend Vec3 cross(const Vec3& a, const Vec3& b) {
        return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    }
};

using Point = Vec3<double>;

template <class Real>
JAKAGO_KERNEL Real norm(const Vec3<Real>& a) {
    return sqrt(dot(a, a));
}

template <class Real>
JAKAGO_KERNEL Vec3<Real> unit(const Vec3<Real>& a) {
    return (Real(1) / max(norm(a), Real(tiny))) * a;
}

/// The diagonal matrix D with (a·u)² ≤ u·Du for every u, by Cauchy-Schwarz. It turns a stiffness along
/// `a` into one per axis, and is exact when `a` lies along an axis.
template <class Real>
JAKAGO_KERNEL Vec3<Real> diagonal_bound(const Vec3<Real>& a) {
    const Vec3<Real> size{abs(a.x), abs(a.y), abs(a.z)};
    return (size.x + size.y + size.z) * size;
}

}  // namespace jakago
