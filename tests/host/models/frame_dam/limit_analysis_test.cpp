#include "host/models/frame_dam/limit_analysis.hpp"

#include "host/scene/readers.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

constexpr double plastic_moment = 1e5;

design::PlasticFrame::Member flexural(int from, int to, double moment = plastic_moment,
                                      double stiffness = 2e7) {
    return {{from, to}, 1e10, stiffness, {{0, 1 / moment}, {0, -1 / moment}}, {"start", "end"}};
}

/// 4 m high and 6 m wide on fixed feet, with a level load at its head and a vertical one at mid-span.
double portal_collapse(double level, double vertical) {
    const design::PlasticFrame portal{{{{0, 0}, {true, true, true}},
                                       {{0, 4}, {}, {level, 0, 0}},
                                       {{3, 4}, {}, {0, -vertical, 0}},
                                       {{6, 4}},
                                       {{6, 0}, {true, true, true}}},
                                      {flexural(0, 1), flexural(1, 2), flexural(2, 3), flexural(3, 4)}};
    const design::PlasticPath path = design::follow_events(portal, 3);
    EXPECT_TRUE(path.collapsed);
    return path.load.back();
}

TEST(PlasticFrame, PortalCollapsesAtTheTextbookLoads) {
    verify("Frame dams", "portal, beam mechanism, kN", portal_collapse(0.1, 1) / 1e3,
           4 * plastic_moment / 3e3, 0.001);
    verify("Frame dams", "sway mechanism, kN", portal_collapse(1, 0.1) / 1e3, 4 * plastic_moment / 4e3,
           0.001);
    verify("Frame dams", "combined mechanism, kN", portal_collapse(1, 1) / 1e3, 6 * plastic_moment / 7e3,
           0.001);
}

TEST(PlasticFrame, AxialForceLowersTheMoment) {
    const SectionSpec round = round_section(0.1, 0.05);
    const double squash = 2e8 * round.area();
    const auto strength = [&](double level, double vertical) {
        const design::PlasticFrame post{{{{0, 0}, {true, true, true}}, {{0, 1}, {}, {level, -vertical, 0}}},
                                        {{{0, 1}, 1e9, 1e6, design::yield_faces(round, 2e8)}}};
        return design::follow_events(post, 1e4).load.back();
    };
    EXPECT_TRUE(within(1e-6, strength(0, 1), squash));
    EXPECT_TRUE(within(1e-6, strength(1, 0), 2e8 * 1e-3 / 6));
    // With the neutral axis of a circle at sin α of its radius, N / Ny = (2α + sin 2α) / π and M / Mp = cos³
    // α.
    const double force = squash * (1 + std::sin(1.0)) / std::numbers::pi;
    EXPECT_TRUE(within(0.02, strength(2e8 * 1e-3 / 6 * std::pow(std::cos(0.5), 3) / force, 1), force));
}

TEST(PlasticFrame, SpringUnloadsWhenItsNeighbourYields) {
    // A rigid lever on three equal springs, loaded between the second and the third. Once the third yields
    // the lever turns about the second, and lifts the first, which had yielded.
    design::PlasticFrame lever;
    for (const double x : {0.0, 1.0, 2.0, 1.2})
        lever.nodes.push_back({{x, 0}, {true, false, false}, {0, x == 1.2 ? -1.0 : 0.0, 0}});
    lever.members = {flexural(0, 1, 1e9, 1e8), flexural(1, 3, 1e9, 1e8), flexural(3, 2, 1e9, 1e8)};
    for (const int i : {0, 1, 2}) {
        const double strength = std::array{0.1, 10.0, 1.0}[i];
        lever.nodes.push_back({{1.0 * i, -1}, {true, true, true}});
        lever.members.push_back(
            {{i, 4 + i}, 1e3, 0, {{1 / strength, 0}, {-1 / strength, 0}}, {std::to_string(i)}});
    }
    const design::PlasticPath path = design::follow_events(lever, 0.1);
    std::string story;
    for (const design::PlasticPath::Event& event : path.events)
        story += event.name + (event.yields ? "y " : "u ");
    EXPECT_EQ(story, "0y 2y 0u 0y ");
    EXPECT_TRUE(within(1e-6, path.events[1].load, (1 - 0.1) / 0.2));
    EXPECT_TRUE(within(1e-6, path.load.back(), (1 + 0.1) / 0.2));
}

}  // namespace
}  // namespace jakago::test
