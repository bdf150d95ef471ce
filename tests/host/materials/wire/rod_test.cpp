#include "host/materials/wire/rod.hpp"

#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

using Eigen::Vector3d;
using std::numbers::pi;

const Wire rod_wire{0.002, 200e9, 400e6, 0, 0.1};
constexpr Rod::Holds clamped{true, true, true, true, true, true};
constexpr double rod_length = 0.1;
constexpr int segments = 80;

/// A cantilever along x, or round a quarter circle of radius `rod_length`. Returns the force that moves its
/// end along one axis, and leaves it free in every other way.
double force_to_move(bool curved, int axis, double distance) {
    std::vector<Rod::Node> nodes;
    for (int i = 0; i <= segments; ++i) {
        const double fraction = static_cast<double>(i) / segments;
        const double angle = curved ? fraction * pi / 2 : 0;
        const Vector3d at =
            curved ? Vector3d(std::sin(angle), 1 - std::cos(angle), 0) : Vector3d(fraction * fraction, 0, 0);
        nodes.push_back({rod_length * at, Eigen::Quaterniond(Eigen::AngleAxisd(angle, Vector3d::UnitZ()))});
    }
    Rod::Holds end{};
    end.at(axis) = true;
    Rod rod(rod_wire, nodes, clamped, end);
    for (int step = 0; step < 10; ++step) EXPECT_TRUE(rod.move_end(distance / 10 * Vector3d::Unit(axis)));
    return rod.end_force()[axis];
}

TEST(Rod, StraightOneStretchesBendsAndYieldsAsBeamTheorySays) {
    const double area = pi * 1e-6;
    const double rigidity = 200e9 * pi * 1e-12 / 4;
    verify("The wire", "straight rod, E A / L, N/m", force_to_move(false, 0, 1e-5) / 1e-5,
           200e9 * area / rod_length, 0.001);
    verify("The wire", "straight rod, squash load, N", force_to_move(false, 0, 1e-3), 400e6 * area, 0.001);
    verify("The wire", "cantilever, 3 E I / L³, N/m", force_to_move(false, 1, 3e-4) / 3e-4,
           3 * rigidity / std::pow(rod_length, 3), 0.001);
    verify("The wire", "cantilever, plastic load σ d³ / 6 L, N", force_to_move(false, 1, 0.015),
           400e6 * 8e-9 / 6 / rod_length, 0.02);
}

TEST(Rod, CurvedOneDeflectsAsCastiglianosTheoremSays) {
    const double flexibility = std::pow(rod_length, 3) / (200e9 * pi * 1e-12 / 4);
    const double move = 2e-4;
    verify("The wire", "quarter circle, radial stiffness, N/m", force_to_move(true, 0, move) / move,
           1 / (flexibility * pi / 4), 0.005);
    verify("The wire", "quarter circle, stiffness out of its plane, N/m", force_to_move(true, 2, move) / move,
           1 / (flexibility * (pi / 4 + 1.3 * (3 * pi / 4 - 2))), 0.005);
}

}  // namespace
}  // namespace jakago::test
