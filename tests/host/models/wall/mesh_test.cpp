#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "host/io/units.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

/// The volume, area or length of all the parts with this name. Every element's must be positive.
double amount_of(const Model& model, const std::string& name) {
    const State state = model.initial_state();
    double sum = 0;
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        for (std::size_t e = 0; model.parts[part].name == name && e < model.parts[part].set.size(); ++e) {
            const double size = Snapshot{model, state, {}, 0}.read({part, e}).size;
            EXPECT_GT(size, 0) << name;
            sum += size;
        }
    }
    return sum;
}

TEST(WallModel, HasThePanelsBarsAndJointsOfItsBaskets) {
    const Model model = build_model(shipped("wall"));
    // Each of the four baskets in a course has four long panels, two ends and one diaphragm.
    EXPECT_NEAR(amount_of(model, "mesh"), 4 * (2 * 2 * (3 + 4.5) + 3 * 4.5), 1e-9);
    EXPECT_NEAR(amount_of(model, "steel"), 4 * 4 * (3 * 2 + 3 + 4.5), 1e-9);
    EXPECT_NEAR(amount_of(model, "lacing"), 4 * 2 * (2 * 2 + 1.5 + 1), 1e-9);
    EXPECT_NEAR(amount_of(model, "base friction"), 8 * 2, 1e-9);
    EXPECT_NEAR(amount_of(model, "joint friction"), 8 * 2.5, 1e-9);
    EXPECT_NEAR(amount_of(model, "wall friction"), 8 * 3, 1e-9);
}

TEST(WallModel, LeansIntoTheBackfillWithALevelSurface) {
    const Model model = build_model(shipped("wall"));
    const double sine = std::sin(6 * degree);
    const double cosine = std::cos(6 * degree);
    EXPECT_LT(norm(model.coordinates[model.groups.at("crest").nodes.front()] -
                   Point{cosine + 3 * sine, 0, 3 * cosine - sine}),
              1e-12);
    for (const Index node : model.groups.at("surface").nodes)
        EXPECT_NEAR(model.coordinates[node].z, 3 * cosine - 2 * sine, 1e-12);
}

RC_GTEST_PROP(WallModel, AnyStackOfCoursesMeshesWithoutGapsOrTangles, ()) {
    std::string courses;
    double section = 0;
    double wetted = 0;
    double last_width = 0;
    for (int i = *rc::gen::inRange(1, 7); i > 0; --i) {
        const double width = 0.1 * *rc::gen::inRange(8, 30);
        const double height = *rc::gen::element(0.3, 0.5, 1.0);
        const double setback = courses.empty() ? 0 : 0.1 * *rc::gen::inRange(-2, 6);
        wetted += height + (courses.empty() ? 0 : std::abs(setback + width - last_width));
        courses += fmt::format("{}{{width={}, height={}, setback={}}}", courses.empty() ? "" : ",", width,
                               height, setback);
        section += width * height;
        last_width = width;
    }
    const double length = between(0.5, 2.5);
    const Scene scene =
        shipped("wall", {"model.courses=[" + courses + "]", fmt::format("model.length={}", length),
                         fmt::format("model.batter={}", between(0, 15)), "model.element_size=0.4"});
    const Model model = build_model(scene);
    RC_ASSERT(std::abs(amount_of(model, "stone") - section * length) < 1e-9);
    RC_ASSERT(std::abs(amount_of(model, "wall friction") - wetted * length) < 1e-9);
    RC_ASSERT(amount_of(model, "sand") > 0);
    RC_ASSERT(amount_of(model, "ground") > 0);
}

TEST(WallModel, SoilUnderALeaningOverhangIsNotTangled) {
    const Model model = build_model(
        shipped("wall", {"model.section=true", "model.batter=13",
                         "model.courses=[{width=0.8, height=0.3}, {width=1.7, height=1, setback=0.5}]"}));
    EXPECT_GT(amount_of(model, "sand"), 0);  // which also asks it of each element
}

/// The grid lines of a group along one axis, in millimetres.
std::vector<long> lines_of(const Model& model, const std::string& group, int axis) {
    std::set<long> lines;
    for (const Index node : model.groups.at(group).nodes)
        lines.insert(std::lround(1e3 * model.coordinates[node][axis]));
    return {lines.begin(), lines.end()};
}

Model unbattered(Overrides overrides) {
    overrides.emplace_back("model.batter=0");
    return build_model(shipped("wall", overrides));
}

constexpr const char* ties = "model.ties={material='steel', diameter='3 mm'}";

TEST(WallModel, SkinIsAsThickAsTheStoneWhateverTheElementSize) {
    for (const char* size : {"model.element_size=0.25", "model.element_size=0.08"}) {
        const std::vector<long> lines =
            lines_of(unbattered({size, "materials.stone.particle_size=150 mm"}), "course3", 0);
        EXPECT_THAT(std::span(lines).first(3), ::testing::ElementsAre(1000, 1150, 1300));
    }
}

TEST(WallModel, BareBacksAndEndsHaveASkinToo) {
    EXPECT_THAT(lines_of(unbattered({"model.backfill=none"}), "course3", 0),
                ::testing::IsSupersetOf({1750, 1875}));
    const Model stepped = unbattered({"model.courses.2.to=4"});
    EXPECT_THAT(lines_of(stepped, "course3", 0), ::testing::IsSupersetOf({1750, 1875}));
    EXPECT_THAT(lines_of(stepped, "course3", 1), ::testing::IsSupersetOf({3750, 3875}));
}

TEST(WallModel, TiesAreAtTheThirdPoints) {
    const Model model = unbattered({ties, "model.frame=none", "model.length=2"});
    std::set<std::array<long, 2>> places;
    for (const Part& part : model.parts) {
        for (std::size_t e = 0; part.name == "steel" && e < part.set.size(); ++e) {
            const Point at = model.coordinates[part.set.nodes_of(e)[0]];
            places.insert({std::lround(3e3 * at.y), std::lround(3e3 * at.z)});
        }
    }
    std::set<std::array<long, 2>> thirds;
    for (const long y : {1, 2, 4, 5}) {
        for (const long z : {1, 2, 4, 5, 7, 8}) thirds.insert({1000 * y, 1000 * z});
    }
    EXPECT_EQ(places, thirds);
}

RC_GTEST_PROP(WallModel, SkinsAndTiesLeaveNoSliversWhereCoursesDisagree, ()) {
    const Model model =
        unbattered({ties, "model.stagger=true", "model.length=3", "model.foundation=none",
                    "model.backfill=none", "model.courses=[{width=1.5, height=0.5}, {width=1, height=0.5}]",
                    fmt::format("model.courses.1.setback={}", 0.05 * *rc::gen::inRange(2, 9)),
                    fmt::format("model.basket_length={}", 0.5 * *rc::gen::inRange(2, 7)),
                    fmt::format("model.ties.spacing={}", between(0.3, 0.6)), "model.ties.levels=1"});
    RC_ASSERT(model.shortest_edge > 0.025);
    RC_ASSERT(std::abs(amount_of(model, "stone") - 3 * 1.25) < 1e-9);
}

TEST(WallModel, SizeIsForeseenWithinAThird) {
    for (const char* change : {"model.element_size=0.25", "model.element_size=0.125", ties}) {
        const Scene scene = shipped("wall", {change});
        const ModelSize foreseen = scene.structure->size();
        EXPECT_TRUE(within(0.33, foreseen.solids + foreseen.membranes,
                           static_cast<double>(build_model(scene).element_count())));
    }
}

}  // namespace
}  // namespace jakago::test
