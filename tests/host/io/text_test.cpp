#include "host/io/text.hpp"

#include <gtest/gtest.h>

namespace jakago::test {
namespace {

using namespace std::string_view_literals;

TEST(Text, ReadsTheSameHoweverItWasSaved) {
    EXPECT_EQ(decode_text("\xef\xbb\xbfz = 1\r\ny = 2\r"), "z = 1\ny = 2\n");
    EXPECT_EQ(decode_text("\xff\xfez\0\xb0\0"sv), "z°");
    EXPECT_EQ(decode_text("\xfe\xff\0z\0\xb0"sv), "z°");
    EXPECT_EQ(decode_text("# \x8e\xd6\xe2\xc4"), "# 蛇籠");
    EXPECT_EQ(decode_text("30\xb0 kN/m\xb3"), "30° kN/m³");
    EXPECT_EQ(decode_text("sout\xe8nement"), "soutènement");
}

}  // namespace
}  // namespace jakago::test
