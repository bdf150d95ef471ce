#include "kernels/laws/steel.hpp"

#include <gtest/gtest.h>

namespace jakago::test {
namespace {

TEST(Steel, HardensAtItsTangentAndUnloadsElastically) {
    const auto steel = Steel<double>::from_hardening(200, 1, 0.1);
    Fibre<double> fibre{};
    EXPECT_NEAR(steel.update(fibre, 0.025), 1 + 0.1 * 200 * 0.02, 1e-12);
    EXPECT_NEAR(steel.update(fibre, -0.01), 1.4 - 200 * 0.01, 1e-12);
}

TEST(Steel, SlenderWireGoesSlackAndTakesUpTheSlackAgain) {
    const auto wire = Steel<double>::from_hardening(200, 1, 0, 0);
    Fibre<double> fibre{};
    EXPECT_EQ(wire.update(fibre, -0.1), 0);
    EXPECT_EQ(wire.update(fibre, 0.05), 0);
    EXPECT_NEAR(wire.update(fibre, 0.052), 200 * 0.002, 1e-12);
}

}  // namespace
}  // namespace jakago::test
