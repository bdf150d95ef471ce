#include "host/io/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kernels/math/real.hpp"

namespace jakago {

double to_hundredths(double value) {
    return std::round(100 * value) / 100 + 0.0;
}

std::string with_unit(double value, std::string_view unit) {
    if (std::abs(value) >= unlimited) return "–";
    if (unit == "m") return fmt::format("{:.2f} mm", to_hundredths(1e3 * value));
    if (unit == "N" || unit == "Pa" || unit == "N/m" || unit == "N m" || unit == "J")
        return fmt::format("{:.2f} k{}", to_hundredths(1e-3 * value), unit);
    if (unit == "%") return fmt::format("{:.1f} %", 100 * value);
    return fmt::format("{:.4g}{}{}", value, unit.empty() ? "" : " ", unit);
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
