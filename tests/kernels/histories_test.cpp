#include "kernels/histories.hpp"

#include <gmock/gmock.h>

#include "kernels/math/vector.hpp"

namespace jakago::test {
namespace {

TEST(Histories, ZerosTakeNoRoomUntilTheyAreEdited) {
    Histories histories(4);
    EXPECT_EQ(histories.bytes(), 0);
    EXPECT_EQ(histories.of<Vec2<double>>(1).y, 0);
    histories.edit()[3] = 0.1;
    EXPECT_THAT(histories.widened(), testing::ElementsAre(0, 0, 0, 0.1));
}

TEST(Histories, FloatsStayNarrowUntilTheyAreEditedAndLoseNothing) {
    Histories histories(std::vector<double>(6, 9.0));
    std::ranges::copy(std::array{0.1F, 2.0F, 3.0F, 4.0F}, histories.overwrite<float>(4).begin());
    histories.clear_field(1, 2);
    EXPECT_EQ(histories.bytes(), 4 * sizeof(float));
    EXPECT_EQ(histories.of<Vec2<double>>(1).x, 3);
    histories.edit()[1] = 0.1;
    EXPECT_THAT(histories.widened(), testing::ElementsAre(static_cast<double>(0.1F), 0.1, 3, 0));
}

}  // namespace
}  // namespace jakago::test
