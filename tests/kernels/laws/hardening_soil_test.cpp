#include "host/materials/hardening_soil.hpp"

#include "host/io/units.hpp"
#include "host/materials/soil/laboratory.hpp"
#include "kernels/math/record.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

using Eigen::Vector3d;

HardeningSoilSpec any_soil() {
    const double e50 = between(5e6, 60e6);
    const double friction = between(22, 46) * degree;
    const HardeningSoilSpec soil{
        .e50 = e50,
        .e_oedometer = between(0.7, 1.2) * e50,
        .e_unloading = between(2.5, 5) * e50,
        .power = between(0.3, 1),
        .strength = {*rc::gen::element(0.0, 0.0, 5e3), friction, between(0, 0.3) * friction},
        .poisson = between(0.1, 0.25),
        .failure_ratio = between(0.7, 0.95)};
    RC_PRE(soil.can_be_met());
    return soil;
}

/// The model's equations by brute force, in principal stresses with compression positive. It takes thousands
/// of elastic steps. After each, it feeds in plastic strain on whichever surface is exceeded, found by
/// bisection on the surface itself. It knows no tangent plane, no edge and no ordering of the stresses.
class BruteForce {
public:
    Vector3d stress;

    BruteForce(const HardeningSoilSpec& soil, const Vector3d& start)
        : stress(start),
          soil_(soil),
          law_(soil.law()),
          shift_(soil.strength.cohesion / std::tan(soil.strength.friction)),
          gamma_(gamma_for(start)),
          cap_(radius(start)) {}

    void strain(const Vector3d& total) {
        constexpr int steps = 4000;
        for (int step = 0; step < steps; ++step) {
            stress += hooke(total / steps);
            const double from_cap = yield_on_cap();
            gamma_ = std::clamp(gamma_for(stress), gamma_, gamma_ + from_cap);
            for (int pass = 0; pass < 4; ++pass) yield_in_shear();
        }
    }

private:
    double scale(const Vector3d& s) const {
        return std::pow((s.minCoeff() + shift_) / (soil_.reference_stress + shift_), soil_.power);
    }
    Vector3d hooke(const Vector3d& strain) const {
        const double nu = soil_.poisson;
        return soil_.e_unloading * scale(stress) / (1 + nu) *
               (strain + Vector3d::Constant(nu / (1 - 2 * nu) * strain.sum()));
    }
    double radius(const Vector3d& s) const {
        return std::sqrt(square(s.mean()) + 1.5 * law_.per_aspect * (s.array() - s.mean()).square().sum());
    }
    double mobilised(const Vector3d& s) const {
        return (s.maxCoeff() - s.minCoeff()) / (s.maxCoeff() + s.minCoeff() + 2 * shift_);
    }
    double gamma_for(const Vector3d& s) const {
        const double sine = std::sin(soil_.strength.friction);
        if (mobilised(s) > sine) return unlimited;
        const double q = s.maxCoeff() - s.minCoeff();
        const double asymptote = 2 * sine / (1 - sine) * (s.minCoeff() + shift_) / soil_.failure_ratio;
        const double initial = 2 * soil_.e50 / (2 - soil_.failure_ratio);
        return (2 / (initial * (1 - q / asymptote)) - 2 / soil_.e_unloading) * q / scale(s);
    }

    template <class Exceeded>
    static double least_flow(const Exceeded& exceeded) {
        if (!exceeded(0)) return 0;
        double high = 1e-9;
        while (exceeded(high) && high < 1e-4) high *= 2;
        double low = 0;
        for (int i = 0; i < 14; ++i) {
            const double middle = (low + high) / 2;
            (exceeded(middle) ? low : high) = middle;
        }
        return high;
    }

    double yield_on_cap() {
        const Vector3d normal =
            (stress.mean() / 3 + 1.5 * law_.per_aspect * (stress.array() - stress.mean())).matrix() /
            radius(stress);
        const Vector3d relief = hooke(normal);
        const double hardening = law_.cap_modulus * scale(stress);
        const double flow = least_flow(
            [&](double tried) { return radius(stress - tried * relief) > cap_ + hardening * tried; });
        stress -= flow * relief;
        cap_ += hardening * flow;
        return 2 * flow * normal.maxCoeff();
    }

    void yield_in_shear() {
        const double friction = std::sin(soil_.strength.friction);
        const double peak = std::sin(soil_.strength.dilation);
        const double critical = (friction - peak) / (1 - friction * peak);
        const double now = std::min(mobilised(stress), friction);
        const double dilation = std::max((now - critical) / (1 - now * critical), 0.0);
        int major = 0;
        int minor = 0;
        stress.maxCoeff(&major);
        stress.minCoeff(&minor);
        const Vector3d relief =
            hooke((1 - dilation) / 2 * Vector3d::Unit(major) - (1 + dilation) / 2 * Vector3d::Unit(minor));
        const double flow = least_flow([&](double tried) {
            // Only this pair's plane is tested, so the third stress is kept between the two.
            Vector3d s = stress - tried * relief;
            if (major != minor) s[3 - major - minor] = s[minor];
            return gamma_for(s) > gamma_ + tried;
        });
        stress -= flow * relief;
        gamma_ += flow;
    }

    HardeningSoilSpec soil_;
    HardeningSoil<double> law_;  ///< for the cap's two constants alone
    double shift_, gamma_, cap_;
};

template <class Real>
Sym3<double> stress_after(const HardeningSoil<double>& law, const Sym3<double>& start,
                          const std::array<Sym3<double>, 2>& path, int steps) {
    HardeningSoil<double>::History first{};
    law.start_from(first, start);
    typename HardeningSoil<Real>::History point{converted<Real>(first.stress),
                                                0,
                                                Real(first.shear_strain),
                                                Real(first.cap),
                                                0,
                                                Real(first.confinement),
                                                Real(first.scale),
                                                0};
    const HardeningSoil<Real> rounded = converted<Real>(law);
    for (const Sym3<double>& strain : path) {
        for (int i = 0; i < steps; ++i) rounded.update(point, converted<Real>((1.0 / steps) * strain));
    }
    const Sym3<Real>& s = point.stress;
    return {s.xx, s.yy, s.zz, s.xy, s.yz, s.xz};
}

RC_GTEST_PROP(HardeningSoil, FollowsBruteForceOnAnyPathInOneStepOrMany, ()) {
    const HardeningSoilSpec soil = any_soil();
    const Point start = between(50e3, 300e3) * Point{1, between(0.7, 1), between(0.7, 1)};
    const Mat3<double> axes = any_rotation();
    BruteForce oracle(soil, {start.x, start.y, start.z});
    std::array<Sym3<double>, 2> path{};
    for (Sym3<double>& leg : path) {
        const Point shear = any_point(between(1e4, 3e5) / soil.e50);
        const Point strain =
            shear + Point::all(between(0, 2e4) / soil.e50 - (shear.x + shear.y + shear.z) / 3);
        oracle.strain({strain.x, strain.y, strain.z});
        leg = along(axes, -strain);
    }
    const Sym3<double> expected = along(axes, {-oracle.stress.x(), -oracle.stress.y(), -oracle.stress.z()});
    const auto miss = [&](const Sym3<double>& found) {
        return distance(found, expected) / distance(expected, {});
    };
    RC_ASSERT(miss(stress_after<double>(soil.law(), along(axes, -start), path, 1)) < 0.02);
    RC_ASSERT(miss(stress_after<double>(soil.law(), along(axes, -start), path, 4000)) < 0.003);
    RC_ASSERT(miss(stress_after<float>(soil.law(), along(axes, -start), path, 500)) < 0.01);
}

RC_GTEST_PROP(HardeningSoil, ReturnsItsOwnModuliAndK0ForAnyStepSize, ()) {
    const HardeningSoilSpec soil = any_soil();
    const HardeningSoil<double> law = soil.law();
    const double reference = soil.reference_stress;
    const int steps = *rc::gen::element(1, 3, 30);
    const auto up_to = [&](double end) {
        std::vector<double> values;
        for (int i = 1; i <= steps; ++i) values.push_back(end * i / steps);
        return values;
    };
    const double sine = std::sin(soil.strength.friction);
    const double half =
        (reference * sine + soil.strength.cohesion * std::cos(soil.strength.friction)) / (1 - sine);
    std::vector<double> strains = up_to(half / soil.e50);
    strains.push_back(strains.back() - half / 2 / soil.e_unloading);
    const TestCurve triaxial = triaxial_test(law, reference, strains);
    RC_ASSERT(std::abs(triaxial[steps].stress / half - 1) < 0.015);  // which is 2% of the secant's strain
    RC_ASSERT(std::abs((triaxial[steps].stress - triaxial.back().stress) / (half / 2) - 1) < 0.02);

    std::vector<double> stresses = up_to(0.98 * reference);
    stresses.push_back(1.02 * reference);
    const TestCurve oedometer = oedometer_test(law, stresses);
    const double modulus = 0.04 * reference / (oedometer.back().strain - oedometer[steps].strain);
    RC_ASSERT(std::abs(modulus / soil.e_oedometer - 1) < 0.02);
    const Sym3<double> stress = compressed(law, {}, oedometer.back().strain, 0).stress;
    RC_ASSERT(std::abs(stress.xx / stress.zz / (1 - sine) - 1) < 0.02);
}

TEST(HardeningSoil, SandPulledApartCarriesNothing) {
    const auto sand = converted<float>(HardeningSoilSpec{3e7, 3e7, 9e7, 0.5, 1e5, {0, 0.6, 0.1}}.law());
    HardeningSoil<float>::History point{};
    for (const float strain : {0.0F, -1e-3F, 0.5F, 1e-30F})
        sand.update(point, {strain, strain, strain, strain / 9, 0, 0});
    EXPECT_LT(spectral_bound(point.stress), 1e-2F);
}

}  // namespace
}  // namespace jakago::test
