#include <fmt/core.h>

#include <random>

#include "host/fem/model/parts.hpp"
#include "host/io/units.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

const std::string elastic_box = R"(
    model = { kind = "box", size = [1, 1, 1], divisions = [3, 3, 3] }
    materials.stuff = { law = "elastic", young = "1 MPa", poisson = 0.25, density = 1000 }
    parts = [{ group = "all", material = "stuff" }]
    supports = [{ group = "xmin", fix = ["x"] }, { group = "ymin", fix = ["y"] }, { group = "zmin", fix = ["z"] }]
    stages = [{}]
    probes = [{ name = "top", group = "zmax", quantity = "displacement.z" },
              { name = "base", group = "zmin", quantity = "reaction.z" },
              { name = "stress", group = "all", quantity = "stress.zz" }]
    solver = { large_deformation = false, precision = "double", tolerance = 1e-9 }
)";

/// Moves the inner nodes at random, and drives the outer ones with a linear field.
Model patch(Model model, const Mat3<double>& gradient, const std::vector<std::string>& boundary, bool flat) {
    std::vector<bool> outer(model.coordinates.size());
    for (const std::string& group : boundary) {
        for (const Index node : model.groups.at(group).nodes) outer[node] = true;
    }
    std::mt19937 generator(1);
    std::uniform_real_distribution<double> shift(-0.3 * model.shortest_edge, 0.3 * model.shortest_edge);
    for (Index node = 0; node < std::ssize(outer); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            if (outer[node])
                model.stages[0].moves.push_back({node, axis, (gradient * model.coordinates[node])[axis]});
            if (!outer[node] && !(flat && axis == 2)) model.coordinates[node][axis] += shift(generator);
        }
    }
    return model;
}

void expect_uniform_stress(const Solved& solved, const Sym3<double>& expected, double tolerance) {
    ASSERT_EQ(solved.status(), Status::converged);
    for (std::size_t e = 0; e < solved.model.parts[0].set.size(); ++e) {
        const Sym3<double> miss = solved.read({0, e}).stress - expected;
        EXPECT_LT(std::sqrt(contract(miss, miss) / contract(expected, expected)), tolerance);
    }
}

TEST(PatchTest, DistortedHexahedraCarryAUniformStress) {
    const Mat3<double> gradient = 1e-3 * Mat3<double>{{1, 2, -1}, {0.5, -2, 1}, {3, 0, 0.7}};
    const Sym3<double> strain = symmetric_part(gradient);
    const Model model = patch(build_model(from_text(elastic_box)), gradient,
                              {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"}, false);
    expect_uniform_stress(run(model), shifted(8e5 * strain, 4e5 * trace(strain)), 1e-7);
}

const std::string elastic_panel = R"(
    model = { kind = "panel", width = 2, length = 2, element_size = 0.1, mesh = "film", thickness = "1 mm" }
    materials.film = { law = "elastic", young = "1 GPa", poisson = 0.3 }
    stages = [{}]
    probes = [{ name = "centre", at = [1, 1, 0], quantity = "displacement.z" }]
)";

TEST(PatchTest, DistortedMembranesCarryAUniformStress) {
    const Scene scene =
        from_text(elastic_panel, {"model.element_size=0.5", "solver={precision='double', tolerance=1e-9}"});
    const Model model =
        patch(build_model(scene), 1e-6 * Mat3<double>{{2, 1, 0}, {0, 3, 0}, {}}, {"edges"}, true);
    expect_uniform_stress(run(model), (1 / 0.91) * Sym3<double>{2 + 0.9, 3 + 0.6, 0, 0.7 * 0.5, 0, 0}, 1e-4);
}

TEST(Membrane, SquareUnderPressureDeflectsAsHenckyFound) {
    const Solved solved = run(from_text(elastic_panel, {"stages.0.loads=[{group='panel', pressure=100}]"}));
    ASSERT_EQ(solved.status(), Status::converged);
    verify("Membranes", "Hencky's square under pressure, deflection, m", -solved.probe("centre"),
           0.7220 * std::cbrt(100 / 1e6), 0.003);
}

TEST(Solid, ColumnSettlesUnderItsWeightAsItsModulusSays) {
    const Solved solved = run(from_text(elastic_box, {"stages.0.gravity=true", "materials.stuff.poisson=0"}));
    EXPECT_TRUE(within(1e-6, solved.probe("top"), -1000 * 9.81 / (2 * 1e6)));
    EXPECT_TRUE(within(1e-6, solved.probe("base"), 1000 * 9.81));
}

TEST(Solid, LargeCompressionFollowsTheLogarithmicStrain) {
    const Solved solved =
        run(from_text(elastic_box, {"solver.large_deformation=true",
                                    "stages.0.loads=[{group='zmax', displacement={z=-0.4}}]"}));
    EXPECT_TRUE(within(1e-3, solved.probe("stress"), 1e6 * std::log(0.6)));
}

TEST(Solid, PressureFollowsTheGrowingFace) {
    const Solved solved = run(from_text(
        elastic_box, {"solver.large_deformation=true", "stages.0.loads=[{group='zmax', pressure=2e5}]"}));
    EXPECT_TRUE(within(1e-6, solved.probe("stress"), -2e5));
    EXPECT_TRUE(within(1e-3, solved.outcome.applied.z, -2e5 * std::exp(2 * 0.25 * 0.2)));
}

TEST(Solid, InitialStressHeldByPressureDoesNotMove) {
    const Solved solved = run(from_text(
        elastic_box, {"stages.0={initial_stress={zz=-1e4}, loads=[{group='zmax', pressure=1e4}]}"}));
    ASSERT_EQ(solved.status(), Status::converged);
    EXPECT_NEAR(solved.probe("top"), 0, 1e-12);
    EXPECT_TRUE(within(1e-9, solved.probe("base"), 1e4));
}

TEST(Solid, VonMisesHardensAtItsTangent) {
    const Solved solved = run(from_text(
        elastic_box,
        {"materials.stuff={law='von-mises', young=1e6, poisson=0.3, yield_stress=1e3, hardening=0.1}",
         "stages.0.loads=[{group='zmax', displacement={z=0.011}}]"}));
    EXPECT_TRUE(within(1e-3, solved.probe("stress"), 1e3 + 0.1 * 1e6 * 0.01));
}

TEST(Solid, SurveyCoordinatesLoseNothingInFloat) {
    const Model near = build_model(shipped("block", {"solver.large_deformation=true"}));
    Model far = near;
    for (Point& at : far.coordinates) at += {524288, 4194304, 1024};
    EXPECT_EQ(run(far).outcome.results.state_hash, run(near).outcome.results.state_hash);
}

const double passive = (1 + std::sin(30 * degree)) / (1 - std::sin(30 * degree));

TEST(MohrCoulombBlock, FailsAtItsStrengthInCompression) {
    verify("Ground", "Mohr-Coulomb strength in compression, Pa", -run(shipped("block")).probe("axial"),
           passive * 100e3 + 2 * 10e3 * std::sqrt(passive), 1e-3, {.changed = "small deformation"});
}

TEST(MohrCoulombBlock, FailsAtItsStrengthInExtension) {
    const Solved solved = run(shipped("block", {"stages.1.loads.0.displacement.z=30 mm"}));
    verify("Ground", "Mohr-Coulomb strength in extension, Pa", -solved.probe("axial"),
           (100e3 - 2 * 10e3 * std::sqrt(passive)) / passive, 1e-3, {.changed = "small deformation"});
}

TEST(MohrCoulombBlock, StandsJustBelowItsStrengthAndCollapsesJustAbove) {
    const auto pressed = [](double fraction) {
        const double extra = fraction * (passive * 100e3 + 2 * 10e3 * std::sqrt(passive)) - 100e3;
        return run(shipped("block", {fmt::format("stages.1.loads=[{{group='zmax', pressure={}}}]", extra)}))
            .status();
    };
    EXPECT_EQ(pressed(0.995), Status::converged);
    EXPECT_EQ(pressed(1.005), Status::collapsed);
}

/// A low elastic slab on rigid ground with 25° of friction, under gravity that is tilted by `slope`.
Status slab_on_a_slope(double slope) {
    Model model = build_model(from_text(R"(
        materials.slab = { law = "elastic", young = "50 MPa", poisson = 0.2, density = 2000 }
        [model]
        kind = "wall"
        length = 0.5
        courses = [{ width = 2, height = 0.5 }]
        mesh = "none"
        infill = "slab"
        foundation = { base_friction = 25 }
    )"));
    const Part& slab = model.parts.front();
    const double corner_weight = 2000 * gravity * 0.25 * 0.25 * 0.25 / 8;
    Stage tilt(StagePlan{.name = "tilt"});
    for (const Index node : slab.set.nodes) {
        tilt.forces.push_back({node, corner_weight * Point{std::sin(slope), 0, 1 - std::cos(slope)}});
    }
    model.stages.push_back(tilt);
    return run(model).status();
}

TEST(Interface, BlockStartsToSlideAtItsFrictionAngle) {
    EXPECT_EQ(slab_on_a_slope(24.8 * degree), Status::converged);
    EXPECT_EQ(slab_on_a_slope(25.2 * degree), Status::collapsed);
}

}  // namespace
}  // namespace jakago::test
