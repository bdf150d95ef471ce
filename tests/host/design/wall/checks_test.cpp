#include <fmt/core.h>

#include "host/io/units.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

constexpr const char* classical = "Classical wall checks";

design::Design designed(const Overrides& overrides = {}) {
    return design::check_wall(wall_of(shipped("wall", overrides)));
}

/// A vertical wall, 3 m high and 2 m wide, with a smooth back and no surcharge.
design::Design plain_wall(const Overrides& more) {
    Overrides overrides{"model.batter=0", "model.courses=[{width=2, height=3}]",
                        "model.backfill={material='sand', wall_friction=0}"};
    overrides.insert(overrides.end(), more.begin(), more.end());
    return designed(overrides);
}

double plain_thrust(const Overrides& more) {
    return plain_wall(more).cases.back().thrust.load.size();
}

/// Mononobe and Okabe's coefficient, which is Coulomb's when θ is 0. The back leans into the soil by −η.
double active_coefficient(double phi, double delta, double eta, double beta, double theta) {
    const double root = std::sqrt(std::sin(phi + delta) * std::sin(phi - theta - beta) /
                                  (std::cos(delta + eta + theta) * std::cos(beta - eta)));
    return square(std::cos(phi - eta - theta)) /
           (std::cos(theta) * square(std::cos(eta)) * std::cos(delta + eta + theta) * square(1 + root));
}

TEST(DesignChecks, MatchTheWorkedExample) {
    const design::Case found = designed().cases.front();
    const design::CheckedJoint& base = found.joints.front();
    verify(classical, "GawacWin's wall: thrust, kN/m", found.thrust.load.size() / 1e3, 27.86, 0.003);
    verify(classical, "normal force, kN/m", base.normal_force / 1e3, 92.25, 0.003);
    verify(classical, "sliding", base.sliding, 2.55, 0.003);
    verify(classical, "overturning", base.overturning, 5.46, 0.003);
    verify(classical, "pressure at the heel, kPa", base.pressure_at(2) / 1e3, 64.54, 0.003);
    verify(classical, "pressure at the toe, kPa", base.pressure_at(0) / 1e3, 27.71, 0.003);
    // It is given as −0.13 m. The two pressures fix it more closely.
    verify(classical, "eccentricity, m", base.eccentricity, (27.71 - 64.54) / (27.71 + 64.54) / 3, 0.003);
}

RC_GTEST_PROP(DesignChecks, TrialWedgeEqualsCoulombAndMononobeOkabe, ()) {
    const double phi = between(28, 42);
    const double delta = between(0, 1) * phi;
    const double batter = between(0, 12);
    const double slope = between(0, 12);
    const double level = between(0, 0.18);
    const double lift = between(-0.1, 0.1);
    const design::Design found = plain_wall(
        {fmt::format("materials.sand.friction={}", phi), fmt::format("model.batter={}", batter),
         fmt::format("model.backfill.wall_friction={}", delta), fmt::format("model.backfill.slope={}", slope),
         fmt::format("model.earthquake={{horizontal={}, vertical={}}}", level, lift)});
    const double scale = 18e3 * square(3 * std::cos(batter * degree)) / 2;
    const auto coefficient = [&](double theta) {
        return active_coefficient(phi * degree, delta * degree, -batter * degree, slope * degree, theta);
    };
    RC_ASSERT(bool(within(1e-5, found.cases[0].thrust.load.size(), scale * coefficient(0))));
    RC_ASSERT(bool(within(1e-5, found.cases[1].thrust.load.size(),
                          scale * (1 - lift) * coefficient(std::atan(level / (1 - lift))))));
}

TEST(DesignChecks, ThrustFollowsRankineWithCohesionWaterAndLayers) {
    const double crack = 2 * 5e3 / 18e3 * std::sqrt(3.0);
    verify(classical, "Rankine, cohesive and cracked, kN/m",
           plain_thrust({"materials.sand.cohesion=5 kPa", "checks.conventions.least_pressure=none"}) / 1e3,
           18 * square(3 - crack) / 6, 0.002);
    verify(classical, "Rankine, under water, kN/m", plain_thrust({"model.water.level=3"}) / 1e3,
           (18 - 9.81) * 9 / 6, 0.001);
    const double lower = square(std::tan(29 * degree));
    verify(classical, "Rankine, two layers, kN/m",
           plain_thrust({"materials.ground.cohesion=0", "model.backfill.material=ground",
                         "model.backfill.layers=[{material='sand', thickness=1.5}]"}) /
               1e3,
           18 * 2.25 / 6 + lower * (18 + 19.0 / 2) * 2.25, 0.003);
    const design::Thrust dry = plain_wall({}).cases[0].thrust;
    EXPECT_TRUE(within(1e-3, dry.load.height_above(dry.plane.heel), 1));
}

TEST(DesignChecks, LoadsCountOnlyWithinTheWedgesReach) {
    const double bare = plain_thrust({});
    EXPECT_TRUE(within(1e-6, plain_thrust({"model.backfill.loads=[{distance=0, width=6, pressure=1e4}]"}),
                       bare + 1e4));
    EXPECT_TRUE(within(1e-6, plain_thrust({"model.backfill.loads=[{distance=5.5, force=2e4}]"}), bare));
    // A load that every wedge carries adds its size times tan(ρ − φ), and steepens the worst wedge.
    double worst = 0;
    for (int i = 300; i < 800; ++i) {
        const double angle = 0.1 * i * degree;
        worst = std::max(worst, (18e3 * 4.5 / std::tan(angle) + 2e4) * std::tan(angle - 30 * degree));
    }
    EXPECT_TRUE(within(1e-4, plain_thrust({"model.backfill.loads=[{distance=0.25, force=2e4}]"}), worst));
}

TEST(DesignChecks, WaterBehindPushesAndLiftsTheWall) {
    const design::CheckedJoint base =
        plain_wall({"model.backfill=none", "model.water={level=2, front=0}"}).cases[0].joints[0];
    EXPECT_TRUE(within(1e-9, base.shear_force, 9810.0 * 2 * 2 / 2));
    EXPECT_TRUE(within(1e-9, base.normal_force, 17.5e3 * 6 - 9810.0 * 2 * 2 / 2));
}

TEST(DesignChecks, SoilOnASteppedBackWeighsWithTheWall) {
    const design::Case found =
        plain_wall({"model.courses=[{width=2, height=1}, {width=1, height=1, setback=0}]"}).cases[0];
    // The plane from the heel to the crest takes in a quarter of a square metre of soil, and cuts off as much
    // basket.
    EXPECT_NEAR(found.steps.force.y, 0, 1e-6);
    EXPECT_TRUE(within(1e-9, found.joints[0].normal_force, 17.5e3 * 3 - found.thrust.load.force.y));
    EXPECT_TRUE(within(1e-5, found.joints[1].shear_force, 18e3 / 6));
}

TEST(DesignChecks, BearingCapacityIsPrandtlsAndReissners) {
    const auto capacity = [](double cohesion, double friction, double overburden) {
        design::Bearing strip{
            .soil = {cohesion, friction * degree}, .width = 2, .normal_force = 1e5, .overburden = overburden};
        strip.solve();
        return strip.capacity;
    };
    verify(classical, "bearing factor Nc at φ = 0", capacity(1, 0, 0), 5.14, 0.001);
    verify(classical, "Nc at 30°", capacity(1, 30, 0), 30.14, 0.001);
    verify(classical, "Nq at 30°", capacity(0, 30, 1), 18.40, 0.001);
}

TEST(DesignChecks, TailsAndPassiveResistanceAddToTheResistance) {
    const double thrust = plain_thrust({});
    const double bare = plain_wall({}).cases[0].joints[0].sliding;
    const auto gain = [&](const Overrides& more) {
        return (plain_wall(more).cases[0].joints[0].sliding - bare) * thrust;
    };
    EXPECT_TRUE(within(1e-6, gain({"model.courses.0.tail={length=4, stiffness=5e5, strength=2e4}"}), 2e4));
    EXPECT_TRUE(within(1e-6,
                       gain({"model.courses.0.tail={length=1, stiffness=5e5, strength=1e6, friction=20}"}),
                       2 * std::tan(20 * degree) * 54e3));
    EXPECT_TRUE(within(
        1e-6, gain({"model.foundation.embedment=1", "materials.ground.cohesion=0", "checks.passive=0.5"}),
        0.5 * 19e3 / 2 * square(std::tan(61 * degree))));
}

TEST(DesignChecks, TheTallestStretchGovernsAndRequiredFactorsAreInputs) {
    const design::Design found =
        designed({"model.courses.2.from=2", "model.courses.2.to=6", "checks.sliding=3"});
    EXPECT_EQ(std::pair(found.from, found.to), std::pair(2.0, 6.0));
    EXPECT_EQ(design::governing(found.checks).name, "sliding");
    EXPECT_TRUE(within(0.01, design::governing(found.checks).usage(), 3 / 2.55));
}

}  // namespace
}  // namespace jakago::test
