#include "host/solve/judge.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace jakago::test {
namespace {

/// Its first two bursts are the ramp.
Judge new_judge() {
    return Judge({.tolerance = 1e-5,
                  .load_size = 1e6,
                  .force_floor = 0,
                  .travel_floor = 0,
                  .nodes = 1e4,
                  .runaway = 1},
                 2 * steps_per_burst);
}

/// The verdict after up to 100 bursts.
std::optional<Status> judged(const std::function<Balance<double>(int)>& burst, Judge judge = new_judge()) {
    for (int i = 0; i < 100; ++i) {
        if (const auto verdict = judge.decide(burst(i))) return verdict->status;
    }
    return {};
}

TEST(Judge, BalancedAndStillIsConverged) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1, 0.01, 1e6, 10, 0.01}; }), Status::converged);
}

TEST(Judge, OneUnbalancedNodeIsNotHiddenByTheAverage) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1, 0.9, 1e6, 10, 0.01}; }), std::nullopt);
}

TEST(Judge, OneCreepingRegionIsNotConverged) {
    EXPECT_EQ(judged([](int i) { return Balance<double>{1, 0.01, 1e6, 10, 0.01 + 1e-4 * i}; }), std::nullopt);
}

TEST(Judge, TravelBeforeARestartStillSetsWhatCountsAsStill) {
    const auto settling = [](int i) { return Balance<double>{1, 0.01, 1e6, 0, 1e-7 * i}; };
    EXPECT_EQ(judged(settling), std::nullopt);

    Judge restarted = new_judge();
    restarted.decide({1e3, 10, 1e6, 10, 0.01});
    restarted.move_origin();
    EXPECT_EQ(judged(settling, restarted), Status::converged);
}

TEST(Judge, UnbalancedButStillIsNotACollapse) {
    EXPECT_EQ(judged([](int) { return Balance<double>{1e4, 100, 1e6, 10, 5}; }), std::nullopt);
}

TEST(Judge, UnbalancedAndRunningAwayIsACollapse) {
    EXPECT_EQ(judged([](int i) {
                  return Balance<double>{1e4, 100, 1e6, 10.0 * i, 0.05 * i};
              }),
              Status::collapsed);
}

TEST(Judge, OverflowIsUndecided) {
    EXPECT_EQ(judged([](int) { return Balance<double>{std::nan("")}; }), Status::undecided);
}

}  // namespace
}  // namespace jakago::test
