#include "host/fem/solve/convergence.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace jakago::test {
namespace {

/// Its first two bursts are the ramp.
ConvergenceMonitor new_monitor(double force_floor = 0, double travel_floor = 0, double slight_change = 0) {
    return ConvergenceMonitor({.tolerance = 1e-5,
                               .load_size = 1e6,
                               .force_floor = force_floor,
                               .travel_floor = travel_floor,
                               .nodes = 1e4,
                               .divergence_distance = 1},
                              2 * steps_per_burst, slight_change);
}

/// The verdict after up to 100 bursts.
std::optional<Status> judged(const std::function<Balance<double>(int)>& burst,
                             ConvergenceMonitor monitor = new_monitor()) {
    for (int i = 0; i < 100; ++i) {
        if (const auto verdict = monitor.decide(burst(i))) return verdict->status;
    }
    return {};
}

TEST(ConvergenceMonitor, BalancedAndStillIsConverged) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1, 0.01, 1e6, 10, 0.01}; }), Status::converged);
}

TEST(ConvergenceMonitor, OneUnbalancedNodeIsNotHiddenByTheAverage) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1, 0.9, 1e6, 10, 0.01}; }), std::nullopt);
}

TEST(ConvergenceMonitor, OneCreepingRegionIsNotConverged) {
    EXPECT_EQ(judged([](int i) { return Balance<double>{1, 0.01, 1e6, 10, 0.01 + 1e-4 * i}; }), std::nullopt);
}

TEST(ConvergenceMonitor, TravelBeforeARestartStillSetsWhatCountsAsStill) {
    const auto settling = [](int i) { return Balance<double>{1, 0.01, 1e6, 0, 1e-7 * i}; };
    EXPECT_EQ(judged(settling), std::nullopt);

    ConvergenceMonitor restarted = new_monitor();
    restarted.decide({1e3, 10, 1e6, 10, 0.01});
    restarted.move_origin();
    EXPECT_EQ(judged(settling, restarted), Status::converged);
}

TEST(ConvergenceMonitor, UnbalancedButStillIsNotACollapse) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1e4, 100, 1e6, 10, 5}; }), std::nullopt);
}

TEST(ConvergenceMonitor, DivergingWithASteadyResidualIsACollapse) {
    EXPECT_EQ(judged([](int i) {
                  return Balance<double>{1e4, 100, 1e6, 10.0 * i, 0.05 * i};
              }),
              Status::collapsed);
}

/// How many bursts it takes to reach a verdict, up to 100.
int bursts_to_decide(const std::function<Balance<double>(int)>& burst,
                     ConvergenceMonitor monitor = new_monitor()) {
    int count = 1;
    while (count < 100 && !monitor.decide(burst(count - 1))) ++count;
    return count;
}

const Balance<double> at_rest{1, 0.01, 1e6, 10, 0.01};

TEST(ConvergenceMonitor, ConvergenceWaitsForTheRampAndForAFullWindow) {
    const auto still = [](int) { return at_rest; };
    EXPECT_EQ(bursts_to_decide(still), 3);
    EXPECT_EQ(bursts_to_decide(still, {{1e-5, 1e6, 0, 0, 1e4, 1}, 9 * steps_per_burst}), 9);
}

TEST(ConvergenceMonitor, ResidualThatIsSpreadEvenlyMustStillBeSmallOverall) {
    EXPECT_EQ(judged([](int) { return Balance<double>{21, 0.01, 1e6, 10, 0.01}; }), std::nullopt);
    EXPECT_EQ(judged([](int) { return Balance<double>{19, 0.01, 1e6, 10, 0.01}; }), Status::converged);
}

TEST(ConvergenceMonitor, CreepBehindTheFarthestNodeIsNotConverged) {
    EXPECT_EQ(judged([](int i) { return Balance<double>{1, 0.01, 1e6, 10.0 + i, 0.01}; }), std::nullopt);
}

TEST(ConvergenceMonitor, EarlierForcesSetTheScaleOfAnUnloadedModel) {
    const auto unloaded = [](int) { return Balance<double>{100, 0.01, 0, 10, 0.01}; };
    EXPECT_EQ(judged(unloaded), std::nullopt);
    EXPECT_EQ(judged(unloaded, new_monitor(1e8)), Status::converged);
}

TEST(ConvergenceMonitor, CollapseComesOneDivergenceDistanceAfterTheRamp) {
    // The ramp ends at 5.11 m, and the eleventh burst after it is the first to be over 1 m further on.
    EXPECT_EQ(bursts_to_decide([](int i) {
                  return Balance<double>{1e4, 100, 1e6, 0, 5.015 + 0.095 * i};
              }),
              13);
}

TEST(ConvergenceMonitor, SlackBodyWhoseResidualFallsCollapsesOnlyAtFourTimesThatDistance) {
    EXPECT_EQ(bursts_to_decide([](int i) {
                  return Balance<double>{1e5 / (1 + i), 100, 1e6, 0, 0.095 * i};
              }),
              45);
}

TEST(ConvergenceMonitor, DistortedElementIsACollapseOnlyIfTheModelIsMovingAndOutOfBalance) {
    const auto distorted = [](double residual, double speed) {
        return [=](int i) {
            return Balance<double>{residual, 0.01, 1e6, 10, 0.01 + speed * i, i < 5 ? 1 : 0.09};
        };
    };
    EXPECT_EQ(judged(distorted(1e4, 0.01)), Status::collapsed);
    EXPECT_EQ(judged(distorted(1, 0.01)), Status::undecided);
    EXPECT_EQ(judged(distorted(1e4, 0)), Status::undecided);
}

TEST(ConvergenceMonitor, ItStallsOnlyAtRestWithAResidualThatNoLongerFalls) {
    const auto stalls = [](double fall, double speed) {
        ConvergenceMonitor monitor = new_monitor();
        for (int i = 0; i < 12; ++i)
            monitor.decide({1e4 * std::pow(fall, i), 100, 1e6, 10, 0.01 + speed * i});
        return monitor.has_stalled();
    };
    EXPECT_TRUE(stalls(1, 0));
    EXPECT_FALSE(stalls(0.9, 0));
    EXPECT_FALSE(stalls(1, 0.01));
}

TEST(ConvergenceMonitor, SlightChangeHasItsOwnScale) {
    const auto with_residual = [](double residual) {
        return [=](int) { return Balance<double>{residual, 1e-4, 1e6, 10, 0.01}; };
    };
    EXPECT_EQ(bursts_to_decide(with_residual(0.09), new_monitor(0, 0, 100)), 3);
    EXPECT_EQ(judged(with_residual(0.11), new_monitor(0, 0, 100)), std::nullopt);
}

TEST(ConvergenceMonitor, SlightChangeIsNotAskedForLessThanRoundOff) {
    EXPECT_EQ(bursts_to_decide(
                  [](int) {
                      return Balance<double>{1e-7, 1e-10, 1e6, 0, 0};
                  },
                  new_monitor(0, 0, 1e-6)),
              3);
}

TEST(ConvergenceMonitor, SlightChangeIsJudgedByItsOwnTravel) {
    const auto creeping = [](int i) { return Balance<double>{1e-3, 1e-6, 1e6, 0, 1e-7 * i}; };
    EXPECT_EQ(bursts_to_decide(creeping, new_monitor(0, 0.01)), 3);
    EXPECT_EQ(judged(creeping, new_monitor(0, 0.01, 100)), std::nullopt);
}

TEST(ConvergenceMonitor, OverflowIsUndecided) {
    EXPECT_EQ(judged([](int) { return Balance<double>{std::nan("")}; }), Status::undecided);
}

}  // namespace
}  // namespace jakago::test
