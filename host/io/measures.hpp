// The kinds of quantity that several tables of a scene have.
#pragma once

#include "host/io/table.hpp"

namespace jakago {

// The outer limits are far beyond any real use. They keep every product of inputs within a float's range.
namespace measure {
inline constexpr Measure size{dimension::length, Range::from(1e-6, 1e6)};
inline constexpr Measure coordinate{dimension::length, Range::from(-1e9, 1e9)};
inline constexpr Measure offset{dimension::length, Range::from(-1e6, 1e6)};
inline constexpr Measure modulus{dimension::stress, Range::from(1e-3, 1e14)};
inline constexpr Measure strength{dimension::stress, Range::from(0, 1e14)};
inline constexpr Measure stress{dimension::stress, Range::from(-1e13, 1e13)};
inline constexpr Measure force{dimension::force, Range::from(-1e14, 1e14)};
inline constexpr Measure spring{dimension::line_load, Range::from(0, 1e13)};
inline constexpr Measure friction{dimension::angle, Range::from(0, 85)};
inline constexpr Measure hardening{dimension::none, Range::below(0, 1)};
inline constexpr Measure angle{dimension::angle, Range::from(-3600, 3600)};
inline constexpr Measure duration{dimension::time, Range::from(1e-9, 1e7)};
inline constexpr Measure roller{dimension::line_load, Range::from(100, 1e6)};
inline constexpr Measure water_weight{dimension::unit_weight, Range::from(100, 1e6)};
}  // namespace measure

}  // namespace jakago
