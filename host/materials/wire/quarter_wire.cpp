#include "host/materials/wire/quarter_wire.hpp"

namespace jakago {
namespace {

using Eigen::Vector3d;

std::vector<Rod::Node> centre_line(const Weave& weave, int segments) {
    const double radius = weave.eccentricity();
    const double straight = weave.leg_length() / 2 - radius;
    const Vector3d along(std::cos(weave.angle), std::sin(weave.angle), 0);
    const Eigen::AngleAxisd heading(weave.angle, Vector3d::UnitZ());

    std::vector<Rod::Node> nodes;
    for (int i = 0; i <= segments; ++i) {
        const double turn = std::numbers::pi / 2 * i / segments;
        nodes.push_back({radius * ((1 - std::cos(turn)) * along + std::sin(turn) * Vector3d::UnitZ()),
                         heading * Eigen::AngleAxisd(turn - std::numbers::pi / 2, Vector3d::UnitY())});
    }
    const Rod::Node bend_end = nodes.back();
    for (int i = 1; i <= segments; ++i) {
        // Finer next to the bend, where a long leg yields.
        const double fraction = std::pow(static_cast<double>(i) / segments, 1.3);
        nodes.push_back({bend_end.position + fraction * straight * along, bend_end.frame});
    }
    return nodes;
}

}  // namespace

QuarterWire::QuarterWire(const Weave& weave, int segments_in_bend)
    : length_(weave.leg_length() / 2),
      angle_(weave.angle),
      rod_(weave.wire, centre_line(weave, segments_in_bend), {true, true, true, true, false, true},
           {true, true, false, true, true, false}) {}

Vector3d QuarterWire::end_at(const Vec2<double>& pose) const {
    const double heading = angle_ + std::asin(pose.y);
    return length_ * (1 + pose.x) * Vector3d(std::cos(heading), std::sin(heading), 0);
}

bool QuarterWire::move_to(const Vec2<double>& pose) {
    if (!rod_.move_end(end_at(pose) - end_at(pose_))) return false;
    pose_ = pose;
    return true;
}

Vec2<double> QuarterWire::force() const {
    const Vector3d chord = end_at(pose_) / length_;
    const Vector3d force = rod_.end_force();
    return {force.dot(chord.normalized()), chord.cross(force).z() / std::sqrt(1 - square(pose_.y))};
}

}  // namespace jakago
