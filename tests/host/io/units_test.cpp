#include "host/io/units.hpp"

#include <gmock/gmock.h>

#include "host/io/input_error.hpp"

namespace jakago::test {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

TEST(Units, ReadsWhatEngineersWrite) {
    using namespace dimension;
    EXPECT_EQ(parse_quantity("65 mm", length), 0.065);
    EXPECT_EQ(parse_quantity(" +6.5cm ", length), 0.065);
    EXPECT_EQ(parse_quantity("６５　ｍｍ", length), 0.065);
    EXPECT_EQ(parse_quantity("−9.8e3 N", force), -9800);
    EXPECT_EQ(parse_quantity("350 N/mm2", stress), parse_quantity("350 MPa", stress));
    EXPECT_DOUBLE_EQ(parse_quantity("100 tf/m2", stress), 980665);
    EXPECT_NEAR(parse_quantity("1 psi", stress), 6894.757, 1e-3);
    EXPECT_NEAR(parse_quantity("1 pcf", unit_weight), 157.087, 1e-3);
    EXPECT_DOUBLE_EQ(parse_quantity("120 lb/ft3", unit_weight), parse_quantity("120 pcf", unit_weight));
    EXPECT_EQ(parse_quantity("5 Mpa", stress), 5e6);
    EXPECT_DOUBLE_EQ(parse_quantity("2.65 t/m3", density), 2650);
    for (const char* text : {"1.8 g/cc", "1.8 gm/cc", "1.8 g/mL", "1.8 kg/L", "1.8 t/cum"})
        EXPECT_NEAR(parse_quantity(text, density), 1800, 1e-9) << text;
    EXPECT_NEAR(parse_quantity("1.8 g/cc", unit_weight), 1800 * 9.80665, 1e-9);
    EXPECT_EQ(parse_quantity("30°", angle), 30);
    EXPECT_DOUBLE_EQ(parse_quantity("0.5 rad", angle), 90 / std::numbers::pi);
    EXPECT_EQ(parse_quantity("2 %", none), 0.02);
    for (const char* text :
         {"18 kN/m3", "18 kN/m³", "18 kN/m^3", "18 kN / m**3", "18 kN·m^-3", "18 KN/M3", "18kN/㎥"}) {
        EXPECT_EQ(parse_quantity(text, unit_weight), 18000) << text;
    }
}

TEST(Units, NameTheCauseOfAFault) {
    const auto expect_fault = [](const char* text, const char* cause) {
        EXPECT_THAT([&] { parse_quantity(text, dimension::stress); },
                    ThrowsMessage<InputError>(HasSubstr(cause)))
            << text;
    };
    expect_fault("5 mm", "is a length, where a stress is needed");
    expect_fault("5 mpa", "Did you mean \"MPa\"?");
    expect_fault("5 furlongs", "unknown unit \"furlongs\"");
    expect_fault("1,500 kPa", "comma");
    expect_fault("5 kN/", "unknown unit");
    expect_fault("1 500 kPa", "a space");
    expect_fault("1e300 GPa9/Pa8", "too large");
    for (const char* text : {"", "kPa", "nan kPa", "1e999 Pa"}) expect_fault(text, "finite number");
}

}  // namespace
}  // namespace jakago::test
