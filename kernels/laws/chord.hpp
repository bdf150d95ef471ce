#pragma once

#include "kernels/math/vector.hpp"

namespace jakago {

/// The chord of a leg whose end has moved by `move`, in units of the leg's length, along and across it.
template <class Real>
class Chord {
public:
    JAKAGO_KERNEL explicit Chord(const Vec2<Real>& move) {
        const Real growth = Real(2) * move.x + dot(move, move);
        const Real length = sqrt(max(Real(1) + growth, Real(1e-4)));
        inverse_length_ = Real(1) / length;
        direction_ = inverse_length_ * Vec2<Real>{Real(1) + move.x, move.y};
        strain_ = growth / (length + Real(1));
    }

    /// Its strain, and the sine of the angle that it has turned through.
    JAKAGO_KERNEL Vec2<Real> pose() const { return {strain_, direction_.y}; }

    /// The force on the leg's end, from the forces that do work on its pose.
    JAKAGO_KERNEL Vec2<Real> end_force(const Vec2<Real>& on_pose) const {
        const Real across = on_pose.y * direction_.x * inverse_length_;
        return on_pose.x * direction_ + across * Vec2<Real>{-direction_.y, direction_.x};
    }

    JAKAGO_KERNEL const Vec2<Real>& direction() const { return direction_; }

private:
    Vec2<Real> direction_;
    Real strain_, inverse_length_;
};

}  // namespace jakago
