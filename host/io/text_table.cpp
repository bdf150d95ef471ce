#include "host/io/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "kernels/math/real.hpp"

namespace jakago {

namespace {

thread_local bool in_us_units = false;

/// Those that leave so many figures, up to `most`.
int decimals_for(double value, int figures, int most) {
    return std::clamp(
        figures - 1 - static_cast<int>(std::floor(std::log10(std::max(1.0005 * std::abs(value), tiny)))), 0,
        most);
}

}  // namespace

ShownUnit unit_for(double value, std::string_view unit) {
    constexpr double foot = 0.3048;
    constexpr double kip = 4448.2216152605;
    static const std::map<std::string_view, ShownUnit> us{
        {"m", {1 / foot, " ft"}},
        {"m²", {1 / square(foot), " ft²"}},
        {"m³", {1 / (27 * foot * square(foot)), " yd³"}},
        {"N", {1 / kip, " kip"}},
        {"Pa", {square(foot) / kip, " ksf"}},
        {"N/m", {foot / kip, " kip/ft"}},
        {"N m", {1 / (kip * foot), " kip ft"}},
        {"J", {1 / (kip * foot), " kip ft"}},
        {"N/m³", {1e3 * foot * square(foot) / kip, " pcf"}}};
    if (in_us_units && unit == "m" && std::abs(value) < 2 * foot) return {12 / foot, " in"};
    if (in_us_units && us.contains(unit)) return us.at(unit);
    if (unit == "m" && std::abs(value) < 0.9995) return {1e3, " mm"};
    if (unit == "N" || unit == "Pa" || unit == "N/m" || unit == "N m" || unit == "J" || unit == "N/m³")
        return {1e-3, fmt::format(" k{}", unit)};
    return {unit == "%" ? 100.0 : 1.0, fmt::format("{}{}", unit.empty() ? "" : " ", unit)};
}

void show_us_units(bool chosen) {
    in_us_units = chosen;
}

std::string chainages(double from, double to) {
    const auto [per_si, name] = unit_for(1, "m");
    return fmt::format("{:.7g} to {:.7g}{}", std::round(1e3 * per_si * from) / 1e3,
                       std::round(1e3 * per_si * to) / 1e3, name);
}

std::string rounded(double value, int decimals) {
    const double scale = std::pow(10, decimals);
    return fmt::format("{:.{}f}", std::round(scale * value) / scale + 0.0, decimals);
}

std::string with_unit(double value, std::string_view unit) {
    if (!(std::abs(value) < unlimited)) return "–";
    const auto [per_si, name] = unit_for(value, unit);
    if (per_si == 1 && unit != "m" && unit != "m³") return fmt::format("{:.3g}{}", value, name);
    return rounded(per_si * value, decimals_for(per_si * value, 3,
                                                unit == "%"   ? 1
                                                : in_us_units ? 3
                                                              : 2)) +
           name;
}

std::string with_error(double value, double error, std::string_view unit) {
    if (!(std::abs(value) + error < unlimited)) return with_unit(value, unit);
    const auto [per_si, name] = unit_for(value, unit);
    const int decimals = decimals_for(per_si * error / 2, 1, 3);  // one figure, or two if the first is 1
    return fmt::format("{} ± {}{}", rounded(per_si * value, decimals), rounded(per_si * error, decimals),
                       name);
}

std::string aligned(const TextTable& table) {
    std::vector<std::size_t> widths;
    for (const auto& row : table) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i)
            widths[i] = std::max<std::size_t>(
                widths[i], std::ranges::count_if(row[i], [](char byte) { return (byte & 0xc0) != 0x80; }));
    }
    std::string text;
    for (const auto& row : table) {
        for (std::size_t i = 0; i < row.size(); ++i)
            text += i == 0 ? fmt::format("  {:<{}}", row[i], widths[i])
                           : fmt::format("   {:>{}}", row[i], widths[i]);
        text.erase(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text + '\n';
}

}  // namespace jakago
