#include "host/codes/notation.hpp"

#include <fmt/core.h>

#include "kernels/math/real.hpp"

namespace jakago::design {
namespace {

struct Scale {
    const char* name;
    double size;
    int decimals;
};

const Scale& scale_of(Unit unit, bool us_units) {
    constexpr double foot = 0.3048;
    constexpr double kip = 4448.2216152605;
    static constexpr std::array<std::array<Scale, 2>, 10> scales{{
        {{{"", 1, 3}, {"", 1, 3}}},
        {{{"°", degree, 2}, {"°", degree, 2}}},
        {{{"m", 1, 3}, {"ft", foot, 3}}},
        {{{"mm", 1e-3, 3}, {"in", foot / 12, 5}}},
        {{{"m²", 1, 3}, {"ft²", foot * foot, 2}}},
        {{{"kN/m", 1e3, 2}, {"kip/ft", kip / foot, 3}}},
        {{{"kN", 1e3, 2}, {"kip", kip, 3}}},
        {{{"kN·m/m", 1e3, 2}, {"kip·ft/ft", kip, 3}}},
        {{{"kPa", 1e3, 2}, {"ksf", kip / foot / foot, 3}}},
        {{{"kN/m³", 1e3, 2}, {"kcf", kip / foot / foot / foot, 4}}},
    }};
    return scales[static_cast<int>(unit)][us_units ? 1 : 0];
}

}  // namespace

const char* Notation::name(Unit unit) const {
    return scale_of(unit, us_units).name;
}

double Notation::size_of(Unit unit) const {
    return scale_of(unit, us_units).size;
}

std::string Notation::number(double value, Unit unit) const {
    if (std::abs(value) >= 1e-3 * unlimited) return "∞";
    const Scale& scale = scale_of(unit, us_units);
    const double size = std::abs(value) / scale.size;
    const bool is_zero = size < 0.05 * std::pow(10, -scale.decimals);
    const int more = !is_zero && size < std::pow(10, 2 - scale.decimals) ? 1 : 0;
    return fmt::format("{}{:.{}f}", value < 0 && !is_zero ? "−" : "", size, scale.decimals + more);
}

std::string Notation::with_name(double value, Unit unit) const {
    return number(value, unit) + (unit == Unit::none || unit == Unit::angle ? "" : " ") + name(unit);
}

std::string Notation::heading(std::string_view symbol, Unit unit) const {
    return fmt::format("{}, {}", symbol, name(unit));
}

Notation read_notation(Table& checks) {
    Table job = checks.table_or_defaults("job");
    return {checks.choice("language") == "ja",
            checks.choice("units") == "us",
            {job.text("number", ""), job.text("revision", ""), job.text("author", ""), job.text("date", "")}};
}

}  // namespace jakago::design
