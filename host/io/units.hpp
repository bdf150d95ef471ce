#pragma once

#include <array>
#include <numbers>
#include <string>

namespace jakago {

inline constexpr double day = 86400, year = 365.25 * day;

inline constexpr double gravity = 9.81;
inline constexpr double degree = std::numbers::pi / 180;

struct Dimension {
    std::array<int, 4> powers;  ///< of length, mass, time and angle
    const char* name;
    const char* example;  ///< a unit that it is often given in
    const char* bare;     ///< the unit of a bare number
};

namespace dimension {
inline constexpr Dimension none{{0, 0, 0, 0}, "a pure number", "%", ""};
inline constexpr Dimension length{{1, 0, 0, 0}, "a length", "mm", "m"};
inline constexpr Dimension area{{2, 0, 0, 0}, "an area", "mm2", "m2"};
inline constexpr Dimension time{{0, 0, 1, 0}, "a time", "s", "s"};
inline constexpr Dimension angle{{0, 0, 0, 1}, "an angle", "deg", "deg"};
inline constexpr Dimension mass{{0, 1, 0, 0}, "a mass", "kg", "kg"};
inline constexpr Dimension force{{1, 1, -2, 0}, "a force", "kN", "N"};
inline constexpr Dimension line_load{{0, 1, -2, 0}, "a force per length", "kN/m", "N/m"};
inline constexpr Dimension stress{{-1, 1, -2, 0}, "a stress", "kPa", "Pa"};
inline constexpr Dimension unit_weight{{-2, 1, -2, 0}, "a unit weight", "kN/m3", "N/m3"};
inline constexpr Dimension density{{-3, 1, 0, 0}, "a density", "kg/m3", "kg/m3"};
inline constexpr Dimension mass_per_area{{-2, 1, 0, 0}, "a mass per area", "g/m2", "kg/m2"};
inline constexpr Dimension moment{{2, 1, -2, 0}, "a moment", "kN m", "N m"};
inline constexpr Dimension velocity{{1, 0, -1, 0}, "a speed", "m/s", "m/s"};
inline constexpr Dimension rate{{0, 0, -1, 0}, "a frequency", "Hz", "Hz"};
}  // namespace dimension

/// The value of text such as "18 kN/m3", in SI with angles in degrees. Throws `InputError` with the cause.
double parse_quantity(std::string_view text, const Dimension& wanted);

/// A quantity of whatever kind its unit says.
struct Amount {
    double value;
    std::array<int, 4> powers;
    std::string unit;  ///< as it was written; empty for a bare number
    double number;     ///< in that unit
};

/// Throws as `parse_quantity` does. `likely` only shapes its advice.
Amount parse_amount(std::string_view text, const Dimension& likely = dimension::length);

}  // namespace jakago
