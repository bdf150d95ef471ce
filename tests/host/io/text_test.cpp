#include "host/io/text.hpp"

#include <gmock/gmock.h>

#include "host/io/csv_table.hpp"
#include "host/io/input_error.hpp"
#include "host/io/text_table.hpp"
#include "host/io/units.hpp"

namespace jakago::test {
namespace {

using namespace std::string_view_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Encoding, ReadsWhatItNames) {
    EXPECT_EQ(Encoding().decode("\xef\xbb\xbfz = 1\r\ny = 2\r", "a"), "z = 1\ny = 2\n");
    EXPECT_EQ(Encoding("utf-16").decode("\xff\xfez\0\xb0\0"sv, "a"), "z°");
    EXPECT_EQ(Encoding("UTF-16").decode("\xfe\xff\0z\0\xb0"sv, "a"), "z°");
    EXPECT_EQ(Encoding("utf-16-le").decode("z\0y\0"sv, "a"), "zy");
    EXPECT_EQ(Encoding("Shift_JIS").decode("\x8e\xd6\xe2\xc4\\~\x87\x40", "a"), "蛇籠\\~①");
    EXPECT_EQ(Encoding("iso-2022-jp").decode("\x1b$B<X\x1b(B", "a"), "蛇");
    EXPECT_EQ(Encoding("cp1252").decode("30\xb0 kN/m\xb3", "a"), "30° kN/m³");
}

TEST(Encoding, LeavesUtf8AsItIs) {
    for (const char* name : {"cp1252", "shift_jis", "utf-16"})
        EXPECT_EQ(Encoding(name).decode("蛇籠 é", "a"), "蛇籠 é");
}

TEST(Encoding, NamesThePlaceOfAByteThatDoesNotFit) {
    const auto refused_at = [](const char* place) {
        return ThrowsMessage<InputError>(AllOf(HasSubstr(place), HasSubstr("--encoding")));
    };
    EXPECT_THAT([] { Encoding().decode("a\r\n蛇 sout\xe8nement", "a.toml"); }, refused_at("a.toml:2:7:"));
    EXPECT_THAT([] { Encoding().decode("z\0y\0"sv, "a.toml"); }, refused_at("a.toml:1:2:"));
    EXPECT_THAT([] { Encoding("cp1252").decode("\xff\xfez\0y\0"sv, "a.toml"); }, refused_at("a.toml:1:4:"));
    EXPECT_THAT([] { Encoding("shift_jis").decode("a\n\x8e", "a.toml"); }, refused_at("a.toml:2:1:"));
    for (const char* name : {"klingon", "utf-8//IGNORE"})
        EXPECT_THAT([=] { return Encoding(name); }, refused_at(name));
}

TEST(Text, FoldsFormsButNeverChangesANumber) {
    EXPECT_EQ(plain_ascii("−１．５　kN･m／㎡ 30º 4 µm m³"), "-1.5 kN*m/m2 30° 4 um m3");
    for (const char* power : {"10³ Pa", "10⁵", "1½ Pa"})
        EXPECT_THROW(parse_quantity(power, dimension::stress), InputError);
}

TEST(Text, NumbersHaveThePrecisionThatTheyAreKnownTo) {
    EXPECT_EQ(with_error(17.77e-3, 5.33e-3, "m"), "18 ± 5 mm");
    EXPECT_EQ(with_error(1.456, 0.12, ""), "1.46 ± 0.12");
    EXPECT_EQ(with_unit(1.16667, "m"), "1.17 m");
    EXPECT_EQ(with_unit(-1e-9, "m"), "0.00 mm");
    EXPECT_EQ(with_unit(581e3, "Pa"), "581 kPa");
}

TEST(Table, KeepsItsLabelsAsTheyWereWritten) {
    const CsvTable table = parse_csv_table("name,x\n①号,１\n\"A\" wall,2\n5\" stone,3\n", "a.csv",
                                           [](const std::string& name) { return name == "name"; });
    ASSERT_EQ(table.rows.size(), 3);
    EXPECT_THAT(table.rows[0].cells, testing::ElementsAre("①号", "1"));
    EXPECT_THAT(table.rows[2].cells, testing::ElementsAre("5\" stone", "3"));
}

}  // namespace
}  // namespace jakago::test
