#include "host/io/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "host/io/input_error.hpp"
#include "host/io/text.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

constexpr double standard_gravity = 9.80665;  // defines the technical units
constexpr std::array volume{3, 0, 0, 0};
constexpr double inch = 0.0254;
constexpr double foot = 12 * inch;
constexpr double pound = 0.45359237 * standard_gravity;

struct Unit {
    double size = 1;
    std::array<int, 4> powers{};
};

namespace known {
using namespace dimension;
constexpr auto units = std::to_array<std::pair<const char*, Unit>>({
    {"%", {0.01, none.powers}},
    {"m", {1, length.powers}},
    {"km", {1e3, length.powers}},
    {"cm", {1e-2, length.powers}},
    {"mm", {1e-3, length.powers}},
    {"um", {1e-6, length.powers}},
    {"in", {inch, length.powers}},
    {"ft", {foot, length.powers}},
    {"inch", {inch, length.powers}},
    {"inches", {inch, length.powers}},
    {"feet", {foot, length.powers}},
    {"yd", {3 * foot, length.powers}},
    {"cc", {1e-6, volume}},
    {"ml", {1e-6, volume}},
    {"l", {1e-3, volume}},
    {"cum", {1, volume}},
    {"sqm", {1, area.powers}},
    {"s", {1, dimension::time.powers}},
    {"sec", {1, dimension::time.powers}},
    {"ms", {1e-3, dimension::time.powers}},
    {"min", {60, dimension::time.powers}},
    {"h", {3600, dimension::time.powers}},
    {"d", {86400, dimension::time.powers}},
    {"day", {86400, dimension::time.powers}},
    {"days", {86400, dimension::time.powers}},
    {"hour", {3600, dimension::time.powers}},
    {"hours", {3600, dimension::time.powers}},
    {"week", {7 * 86400, dimension::time.powers}},
    {"weeks", {7 * 86400, dimension::time.powers}},
    {"month", {year / 12, dimension::time.powers}},
    {"months", {year / 12, dimension::time.powers}},
    {"yr", {year, dimension::time.powers}},
    {"year", {year, dimension::time.powers}},
    {"years", {year, dimension::time.powers}},
    {"Hz", {1, rate.powers}},
    {"Nm", {1, moment.powers}},
    {"kNm", {1e3, moment.powers}},
    {"deg", {1, angle.powers}},
    {"degree", {1, angle.powers}},
    {"degrees", {1, angle.powers}},
    {"°", {1, angle.powers}},
    {"度", {1, angle.powers}},
    {"rad", {1 / degree, angle.powers}},
    {"g", {1e-3, mass.powers}},
    {"gm", {1e-3, mass.powers}},
    {"kg", {1, mass.powers}},
    {"t", {1e3, mass.powers}},
    {"Mg", {1e3, mass.powers}},
    {"lb", {0.45359237, mass.powers}},
    {"N", {1, force.powers}},
    {"kN", {1e3, force.powers}},
    {"MN", {1e6, force.powers}},
    {"GN", {1e9, force.powers}},
    {"kgf", {standard_gravity, force.powers}},
    {"tf", {1e3 * standard_gravity, force.powers}},
    {"lbf", {pound, force.powers}},
    {"kips", {1e3 * pound, force.powers}},
    {"tonf", {1e3 * standard_gravity, force.powers}},
    {"kip", {1e3 * pound, force.powers}},
    {"Pa", {1, stress.powers}},
    {"kPa", {1e3, stress.powers}},
    {"MPa", {1e6, stress.powers}},
    {"GPa", {1e9, stress.powers}},
    {"bar", {1e5, stress.powers}},
    {"psi", {pound / (inch * inch), stress.powers}},
    {"ksi", {1e3 * pound / (inch * inch), stress.powers}},
    {"psf", {pound / (foot * foot), stress.powers}},
    {"ksf", {1e3 * pound / (foot * foot), stress.powers}},
    {"plf", {pound / foot, line_load.powers}},
    {"klf", {1e3 * pound / foot, line_load.powers}},
    {"pcf", {pound / (foot * foot * foot), unit_weight.powers}},
});
}  // namespace known

const Unit& look_up(std::string_view symbol, const Dimension& wanted) {
    static const std::map<std::string, Unit, std::less<>> units(known::units.begin(), known::units.end());
    if (const auto found = units.find(symbol); found != units.end()) return found->second;
    std::vector<std::string> symbols;
    for (const auto& [name, unit] : units) {
        // Letter case matters only where m and M could both be meant.
        if (lower_case(name) == lower_case(symbol) &&
            (name.size() == 1 || (name[0] != 'M' && name[0] != 'm') || name[0] == symbol[0] || name == "mm" ||
             name == "ml"))
            return unit;
        if (lower_case(name) == lower_case(symbol) || unit.powers == wanted.powers) symbols.push_back(name);
    }
    const std::string likely = closest(symbol, symbols);
    throw InputError(
        fmt::format("has the unknown unit \"{}\". {}", symbol,
                    likely.empty() ? fmt::format("Give {} in a unit such as {}.", wanted.name, wanted.example)
                                   : fmt::format("Did you mean \"{}\"?", likely)));
}

/// Symbols with whole powers, joined by `*`, `/` or a space.
Unit parse_unit(std::string_view text, const Dimension& wanted) {
    Unit product;
    int sign = 1;
    while (!text.empty()) {
        const std::size_t symbol_end = std::min(text.find_first_of(" */^-0123456789"), text.size());
        const Unit& unit = look_up(text.substr(0, symbol_end == 0 ? text.size() : symbol_end), wanted);
        text.remove_prefix(symbol_end);
        if (text.starts_with('^') || text.starts_with("**")) text.remove_prefix(text[0] == '^' ? 1 : 2);
        int power = 1;
        text.remove_prefix(std::from_chars(text.begin(), text.end(), power).ptr - text.begin());
        power = sign * std::clamp(power, -9, 9);
        product.size *= std::pow(unit.size, power);
        for (std::size_t i = 0; i < product.powers.size(); ++i) product.powers[i] += power * unit.powers[i];

        text = stripped(text);
        if (text.starts_with('/')) sign = -1;
        if (text.size() > 1 && (text[0] == '/' || text[0] == '*')) text = stripped(text.substr(1));
    }
    return product;
}

const char* describe(const Unit& unit) {
    using namespace dimension;
    for (const Dimension* known : {&none, &length, &area, &dimension::time, &angle, &mass, &force, &line_load,
                                   &stress, &unit_weight, &density, &moment, &rate}) {
        if (known->powers == unit.powers) return known->name;
    }
    return "another kind of quantity";
}

}  // namespace

Amount parse_amount(std::string_view text, const Dimension& likely) {
    constexpr std::size_t longest = 200;
    if (text.size() > longest) throw InputError(fmt::format("is over {} characters long.", longest));
    const std::string plain = plain_ascii(text);
    std::string_view rest = stripped(plain);
    if (rest.starts_with('+')) rest.remove_prefix(1);

    double number = 0;
    const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), number);
    if (fault != std::errc() || !std::isfinite(number)) {
        throw InputError(fmt::format("does not start with a finite number. Write {} such as \"5 {}\".",
                                     likely.name, likely.example));
    }
    rest = stripped({end, rest.end()});
    if (rest.starts_with(',')) {
        throw InputError(
            "has a comma, which could be a decimal mark or a thousands separator. Use a point for decimals, "
            "and "
            "no separator.");
    }
    if (!rest.empty() && (rest[0] == '.' || (rest[0] >= '0' && rest[0] <= '9')))
        throw InputError(
            "has a space or a second point within its number. Use one point for decimals, and no separator.");
    const Unit unit = parse_unit(rest, likely);
    if (!std::isfinite(number * unit.size) || !std::isfinite(1 / unit.size))
        throw InputError("is too large to be a finite number.");
    // Dividing by a whole number rounds once, so "65 mm" is the very same number as 0.065.
    const double per_unit = std::round(1 / unit.size);
    return {unit.size < 1 && 1 / per_unit == unit.size ? number / per_unit : number * unit.size, unit.powers,
            std::string(rest), number};
}

double parse_quantity(std::string_view text, const Dimension& wanted) {
    const Amount amount = parse_amount(text, wanted);
    // As in "120 lb/ft3" or "10 t/m2", where a mass stands for its weight.
    const auto [length, mass, time, angle] = amount.powers;
    if (mass == 1 && time == 0 && wanted.powers == std::array{length + 1, 1, -2, angle} &&
        std::isfinite(standard_gravity * amount.value))
        return standard_gravity * amount.value;
    if (!amount.unit.empty() && amount.powers != wanted.powers) {
        throw InputError(fmt::format("is {}, where {} is needed, in a unit such as {}.",
                                     describe({1, amount.powers}), wanted.name, wanted.example));
    }
    return amount.value;
}

}  // namespace jakago
