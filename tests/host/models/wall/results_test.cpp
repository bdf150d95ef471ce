#include "host/io/units.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

/// One basket between planes of symmetry, which behaves as the whole wall does.
Solved one_basket(Overrides overrides = {}) {
    overrides.emplace_back("model.length=2 m");
    return run(shipped("wall", overrides));
}

const Solved& standard() {
    static const Solved solved = one_basket();
    return solved;
}

TEST(Wall, ShippedSceneConvergesAndItsReactionsCarryWeightAndSurcharge) {
    const Solved solved = run(shipped("wall"));
    ASSERT_EQ(solved.status(), Status::converged);

    // The section by hand. The heel lies below the toe, and the model reaches 3 m ahead, 6 m behind and 3 m
    // down.
    const double sine = std::sin(6 * degree);
    const double cosine = std::cos(6 * degree);
    const double surface = 6 * cosine - 3 * sine;
    const double backfill = 3 * cosine * (6 * cosine + surface) / 2;
    const double ground = 3 * 11 * cosine + 2 * sine * (3 + 1) * cosine;
    const double load = 8 * (17.5e3 * 4.5 + 18e3 * backfill + 19e3 * ground + 10e3 * surface);
    EXPECT_TRUE(within(1e-3, solved.outcome.reaction.z, load));
    EXPECT_LT(norm(solved.outcome.reaction + solved.outcome.applied), 1e-4 * load);

    EXPECT_LT(solved.outcome.results.hourglass_fraction, 0.05);
    EXPECT_GT(solved.wall().sway, 0);
    EXPECT_TRUE(within(0.005, solved.wall().sway, standard().wall().sway));
    EXPECT_TRUE(within(0.1, static_cast<double>(solved.outcome.steps),
                       static_cast<double>(standard().outcome.steps)));
}

TEST(Wall, FaceBulgesBetweenDiaphragms) {
    const WallLayout& layout = dynamic_cast<const Wall&>(*standard().model.instruments).layout();
    for (const Bay& bay : layout.bays) {
        const std::vector<Index>& row = bay.rows[bay.rows.size() / 2];
        const auto out = [&](Index node) {
            return dot(standard().outcome.state.displacement[node],
                       bay.outward(standard().model.coordinates));
        };
        EXPECT_GT(out(row[row.size() / 2]), std::max(out(row.front()), out(row.back())) + 1e-3);
    }
}

TEST(Wall, ThinnerWireBulgesMore) {
    EXPECT_GT(one_basket({"materials.mesh.wire_diameter=3 mm"}).wall().bulge, 1.2 * standard().wall().bulge);
}

TEST(Wall, TiesCarryTensionAndHoldTheFaceIn) {
    const Solved tied = one_basket(
        {"model.section=true", "model.frame=none", "model.ties={material='steel', diameter='4 mm'}",
         "probes.0={name='tie', group='wall', quantity='axial_force', reduce='max'}"});
    EXPECT_GT(tied.probe("tie"), 10);
    EXPECT_LT(tied.wall().bulge, 0.8 * standard().wall().bulge);
}

TEST(Wall, LooseStoneCollapses) {
    EXPECT_EQ(one_basket({"model.mesh=none", "model.frame=none"}).status(), Status::collapsed);
}

TEST(Wall, SlidesOnASlipperyBase) {
    EXPECT_EQ(one_basket({"model.foundation.base_friction=3", "model.batter=0"}).status(), Status::collapsed);
}

TEST(Wall, TwiceAsSlowARampHardlyMovesTheSway) {
    const Solved slow = one_basket({"solver.ramp=2"});
    EXPECT_GT(slow.outcome.steps, 3 * standard().outcome.steps / 2);
    EXPECT_TRUE(within(0.03, slow.wall().sway, standard().wall().sway));
}

TEST(Wall, StandsWithASteppedBack) {
    const Solved solved = one_basket({"model.courses.1.setback=0", "model.courses.2.setback=0"});
    EXPECT_EQ(solved.status(), Status::converged);
    EXPECT_LT(norm(solved.outcome.reaction + solved.outcome.applied), 1e-4 * norm(solved.outcome.applied));
}

TEST(Wall, StepLimitIsUndecidedEvenForAWallThatWouldFall) {
    const Solved solved = one_basket({"model.mesh=none", "solver.max_steps=900"});
    EXPECT_EQ(solved.status(), Status::undecided);
    EXPECT_LE(solved.outcome.steps, 900);
}

}  // namespace
}  // namespace jakago::test
