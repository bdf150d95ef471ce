#include "host/design/wall/joint.hpp"

namespace jakago::design {

Joint Joint::under(const WallSpec& wall, std::size_t index) {
    const WallSpec::Course& course = wall.courses[index];
    const WallSpec::Course& below = wall.courses[index == 0 ? 0 : index - 1];
    const double front = std::max(course.front, below.front);
    return {course.number, wall.tilted(front, course.bottom), std::min(course.back(), below.back()) - front};
}

void Joint::carry(double tilt, const Load& load) {
    normal_force = -dot(load.force, {std::sin(tilt), std::cos(tilt)});
    shear_force = -dot(load.force, {std::cos(tilt), -std::sin(tilt)});
    eccentricity = normal_force > 0 ? width / 2 + load.tipping(toe) / normal_force : 0;
}

double Joint::pressure_at(double distance) const {
    if (normal_force <= 0) return 0;
    if (std::abs(eccentricity) <= width / 6)
        return normal_force / width * (1 + 6 * eccentricity / width * (1 - 2 * distance / width));
    const double contact = 3 * (width / 2 - std::abs(eccentricity));
    const double from_edge = eccentricity > 0 ? distance : width - distance;
    if (contact <= 0) return from_edge > 0 ? 0 : unlimited;
    return 2 * normal_force / contact * std::max(1 - from_edge / contact, 0.0);
}

double Joint::mean_pressure() const {
    return effective_width() > 0 ? std::max(normal_force, 0.0) / effective_width() : unlimited;
}

}  // namespace jakago::design
