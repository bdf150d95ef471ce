// Overall stability, under each of a code's combinations.
#pragma once

#include "host/design/check.hpp"
#include "host/design/slip.hpp"

namespace jakago::design {

struct SlipCase {
    SlipFactors factors;
    Slip slip;
};

/// An earthquake's coefficients, toward −x and upward. Each is tried.
using Shakes = std::vector<Planar>;

/// The ways in which a combination can load the section: with its variable loads and without them, and with
/// each of the earthquake's signs.
std::vector<SlipFactors> slip_factors(const SlipSection& section, const Code& code,
                                      const Combination& combination, const Shakes& shakes);

struct OverallStability {
    std::vector<SlipCase> characteristic;  ///< without the earthquake, and then with it
    std::vector<Check> checks;
    std::vector<SlipCase> cases;  ///< of each check
};

/// With no `code`, it finds the characteristic factors alone.
OverallStability check_overall(const SlipSection& section, const Code* code, const Shakes& shakes);

inline constexpr const char* by_reduction = "strength reduction";
inline constexpr const char* by_reduction_shaken = "strength reduction, in the earthquake";

/// Where `[checks.slip]` gives one circle.
Gap other_circles();

/// The least factors, and their circles.
Json slip_json(const Slip& slip);

/// For a terminal.
TextTable slip_table(const OverallStability& overall);

/// Throws `InputError` if their circle is no slip surface there.
void apply(const SlipSettings& settings, SlipSection& section);

}  // namespace jakago::design
