#include "kernels/laws/mohr_coulomb.hpp"

#include <bit>

#include "host/io/units.hpp"
#include "kernels/math/record.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

using Eigen::Vector3d;

struct Soil {
    double poisson, cohesion, friction, dilation, tension;

    MohrCoulomb<double> law() const {
        return MohrCoulomb<double>::from_strength(Elastic<double>::from_young(1000, poisson), cohesion,
                                                  friction, dilation, tension);
    }
};

/// The nine planes in principal stress, each with its own direction of flow.
struct Planes {
    Eigen::Matrix<double, 9, 3> normal = Eigen::Matrix<double, 9, 3>::Zero();
    Eigen::Matrix<double, 9, 3> flow = normal;
    Eigen::Matrix<double, 9, 1> level;

    explicit Planes(const Soil& soil) {
        int row = 0;
        for (int i = 0; i < 3; ++i) {
            for (int j = 0; j < 3; ++j, ++row) {
                const auto plane = [&](double angle) -> Vector3d {
                    if (i == j) return Vector3d::Unit(i);
                    return (1 + std::sin(angle)) * Vector3d::Unit(i) -
                           (1 - std::sin(angle)) * Vector3d::Unit(j);
                };
                normal.row(row) = plane(soil.friction);
                flow.row(row) = plane(soil.dilation);
                level[row] = i == j ? std::min(soil.tension, soil.cohesion / std::tan(soil.friction))
                                    : 2 * soil.cohesion * std::cos(soil.friction);
            }
        }
    }
};

/// Koiter's rule by brute force: the stresses of every set of active planes that meets all the conditions.
std::vector<Vector3d> koiter_returns(const Soil& soil, const Vector3d& trial) {
    const Planes planes(soil);
    const Elastic<double> elastic = soil.law().elastic;
    const Eigen::Matrix3d hooke =
        Eigen::Matrix3d::Constant(elastic.lame) + 2 * elastic.shear * Eigen::Matrix3d::Identity();
    std::vector<Vector3d> found;
    for (unsigned set = 0; set < 512; ++set) {
        if (std::popcount(set) > 3) continue;
        Eigen::Matrix3d relief = Eigen::Matrix3d::Zero();
        Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
        Vector3d excess = Vector3d::Zero();
        Vector3d unused = Vector3d::Ones();
        for (int row = 0, k = 0; row < 9; ++row) {
            if (((set >> row) & 1U) == 0) continue;
            relief.col(k) = hooke * planes.flow.row(row).transpose();
            normals.row(k) = planes.normal.row(row);
            excess[k] = planes.normal.row(row).dot(trial) - planes.level[row];
            unused[k++] = 0;
        }
        const Eigen::Matrix3d system = normals * relief + Eigen::Matrix3d(unused.asDiagonal());
        if (std::abs(system.determinant()) < 1e-3) continue;
        const Vector3d multipliers = system.inverse() * excess;
        const Vector3d stress = trial - relief * multipliers;
        if (multipliers.minCoeff() > -1e-12 && (planes.normal * stress - planes.level).maxCoeff() < 1e-9)
            found.push_back(stress);
    }
    return found;
}

template <class Real>
Sym3<double> returned(const Soil& soil, const Sym3<double>& trial) {
    SolidPoint<Real> point{converted<Real>(trial), 0};
    converted<Real>(soil.law()).update(point, {});
    const Sym3<Real>& s = point.stress;
    return {s.xx, s.yy, s.zz, s.xy, s.yz, s.xz};
}

RC_GTEST_PROP(MohrCoulomb, ReturnsWhereKoitersRuleSaysOnPlanesEdgesAndCutOffs, ()) {
    const double friction = between(1, 50) * degree;
    const Soil soil{between(0, 0.45), between(0, 2), friction, between(0, 1) * friction,
                    *rc::gen::element(0.0, 0.3, unlimited)};
    for (int shape = 0; shape < 6; ++shape) {
        Point trial = any_point(5) - Point::all(between(0, 3));
        if (shape == 1) trial.y = trial.x;
        if (shape == 2) trial.y = trial.z = trial.x;
        const Mat3<double> axes = any_rotation();
        const std::vector<Vector3d> answers = koiter_returns(soil, {trial.x, trial.y, trial.z});
        RC_ASSERT(!answers.empty());
        const Sym3<double> expected = along(axes, {answers[0].x(), answers[0].y(), answers[0].z()});
        RC_ASSERT(distance(returned<double>(soil, along(axes, trial)), expected) < 1e-8);
        RC_ASSERT(distance(returned<float>(soil, along(axes, trial)), expected) < 1e-4);
    }
}

TEST(MohrCoulomb, SandPulledApartCarriesNothing) {
    const Soil sand{0.3, 0, 30 * degree, 0, unlimited};
    for (const Sym3<double>& trial :
         {Sym3<double>{}, {1, 1, 1, 0, 0, 0}, {3, 2, 1, 0.5, 0, 0}, {1e-30, 0, 0, 0, 0, 0}}) {
        EXPECT_LT(distance(returned<float>(sand, trial), {}), 1e-6);
    }
}

TEST(MohrCoulomb, WithoutFrictionIsTresca) {
    const Sym3<double> stress = returned<float>({0.3, 1, 0, 0, unlimited}, {105, 100, 95, 0, 0, 0});
    EXPECT_LT(distance(stress, {101, 100, 99, 0, 0, 0}), 1e-4);
}

TEST(MohrCoulomb, CutOffCapsTheMiddleStressToo) {
    const Sym3<double> stress = returned<double>({0, 10, 30 * degree, 0, 1}, {3, 2, -1, 0, 0, 0});
    EXPECT_LT(distance(stress, {1, 1, -1, 0, 0, 0}), 1e-12);
}

}  // namespace
}  // namespace jakago::test
