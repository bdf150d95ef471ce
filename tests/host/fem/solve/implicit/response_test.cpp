// Every tangent against central differences of the same element's forces.
#include "host/fem/solve/implicit/response.hpp"

#include "tests/support/random.hpp"
#include "tests/support/specimens.hpp"

namespace jakago::test {
namespace {

/// The relative miss of the tangent along a random direction. On a kink the two one-sided differences
/// disagree, and then there is no tangent to check.
std::optional<double> miss_of(const ElementSet& set, Kinematics kinematics, const std::vector<double>& before,
                              std::vector<double>& after) {
    const int dofs = 3 * set.corners();
    kinematics.free.fill(true);
    const Responder responder(set);
    Response exact;
    responder.respond(0, unit_cube, kinematics, before.data(), after.data(), true, exact);

    Eigen::Matrix<double, most_dofs + 1, 1> direction = Eigen::Matrix<double, most_dofs + 1, 1>::Zero();
    for (int i = 0; i < dofs; ++i) direction[i] = between(-1, 1);
    direction[most_dofs] = 1;
    const auto slope = [&](double step) -> Eigen::VectorXd {
        Kinematics near = kinematics;
        for (int i = 0; i < dofs; ++i) {
            near.displacement[i / 3][i % 3] += step * direction[i];
            near.increment[i / 3][i % 3] += step * direction[i];
        }
        near.progress += step;
        std::vector<double> scratch = after;
        Response found;
        responder.respond(0, unit_cube, near, before.data(), scratch.data(), false, found);
        return (found.forces - exact.forces).head(dofs) / step;
    };
    const Eigen::VectorXd ahead = slope(1e-8);
    const Eigen::VectorXd behind = slope(-1e-8);
    const double size = ahead.norm() + 1e-2;
    if ((ahead - behind).norm() > 1e-3 * size) return {};
    return (exact.slopes.topRows(dofs) * direction - (ahead + behind) / 2).norm() / size;
}

std::vector<double> fresh_history(const ElementSet& set) {
    return set.visit([&]<class E>(const E& element) {
        typename E::History history{};
        element.bound(set.shape<E>(0, unit_cube), history, {});
        const auto fields = to_fields(history);
        return std::vector<double>(fields.begin(), fields.end());
    });
}

RC_GTEST_PROP(Tangents, MatchFiniteDifferencesForEveryElementAndLaw, ()) {
    const std::vector<ElementSet> sets = specimens();
    int checked = 0;
    for (const ElementSet& set : sets) {
        std::vector<double> history = fresh_history(set);
        Kinematics kinematics{.progress = 0.5};
        for (int step = 0; step < 2; ++step) {
            const double size = std::pow(10, between(-3.5, -1.8));
            for (int c = 0; c < set.corners(); ++c) {
                kinematics.increment[c] = any_point(size);
                kinematics.displacement[c] += kinematics.increment[c];
            }
            const std::optional<double> miss = miss_of(set, kinematics, std::vector(history), history);
            RC_LOG() << "element " << set.element.index() << '\n';
            RC_ASSERT(miss.value_or(0) < 1e-3);
            checked += miss ? 1 : 0;
        }
    }
    RC_ASSERT(checked > 28);
}

RC_GTEST_PROP(Tangents, HoldWhereTwoPrincipalStressesAreEqual, ()) {
    // The edges of compression and extension, and then the cut-off, on which the equal pair stays elastic.
    for (const Point& strain :
         {Point{4e-3, 4e-3, -2e-2}, Point{-8e-3, -8e-3, 1e-2}, Point{-3e-4, -3e-4, 1e-3}}) {
        const ElementSet set{Hexahedron<MohrCoulomb<double>>{specimen_soil(between(0, 0.5), 0.5), 0},
                             {0, 1, 2, 3, 4, 5, 6, 7}};
        const Mat3<double> gradient =
            full(along(*rc::gen::arbitrary<bool>() ? any_rotation() : rotation({0, 0, 1}, 0), strain));
        Kinematics kinematics;
        for (int c = 0; c < 8; ++c)
            kinematics.displacement[c] = kinematics.increment[c] = gradient * unit_cube[c];
        std::vector<double> after = fresh_history(set);
        RC_ASSERT(miss_of(set, kinematics, fresh_history(set), after).value_or(1) < 1e-4);
        RC_ASSERT(after[6] > 0);  // it did yield
    }
}

}  // namespace
}  // namespace jakago::test
