#include "host/fem/solve/flow/hourglass_filter.hpp"

#include <Eigen/Dense>

namespace jakago {

double filter_hourglassing(const Zone& zone, std::span<const Point> places, std::span<const double> masses,
                           std::span<const std::array<bool, 3>> held, std::vector<Point>& velocity) {
    const auto basis = [&](Index node) {
        const Point at = (1 / zone.size) * (places[node] - places[zone.nodes[0]]);
        return Eigen::Vector4d(1, at.x, at.y, at.z);
    };
    Eigen::Matrix4d spread = Eigen::Matrix4d::Zero();
    Eigen::Matrix<double, 4, 3> momenta = Eigen::Matrix<double, 4, 3>::Zero();
    for (const Index node : zone.nodes) {
        spread += masses[node] * basis(node) * basis(node).transpose();
        momenta += masses[node] * basis(node) *
                   Eigen::RowVector3d(velocity[node].x, velocity[node].y, velocity[node].z);
    }
    const Eigen::Matrix<double, 4, 3> fit = spread.ldlt().solve(momenta);
    double gain = 0;
    for (const Index node : zone.nodes) {
        for (int axis = 0; axis < 3; ++axis) {
            if (held[node][axis]) continue;
            double& v = velocity[node][axis];
            const double filtered = basis(node).dot(fit.col(axis));
            gain += masses[node] * (square(filtered) - square(v)) / 2;
            v = filtered;
        }
    }
    return gain;
}

}  // namespace jakago
