// Overall stability, under each of a code's combinations.
#pragma once

#include "host/design/check.hpp"
#include "host/design/slip/slip.hpp"

namespace jakago::design {

struct SlipCase {
    SlipFactors factors;
    Slip slip;
    std::shared_ptr<const SlipSection> ground = {};  ///< that was searched, where there were several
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
    std::vector<SlipCase> cases;  ///< of each check. That of a circle leaves out the other shapes
};

/// With no `code`, it finds the characteristic factors alone.
OverallStability check_overall(const SlipSection& section, const Code* code, const Shakes& shakes);

inline constexpr const char* by_reduction = "strength reduction";
inline constexpr const char* by_reduction_shaken = "strength reduction, in the earthquake";

/// Whether the critical surface is at an edge of `ground` that `wider` has moved.
bool is_on_an_edge(const Slip& slip, const SlipSection& ground, const SlipSection& wider);

/// The horizontal coefficient at which the least characteristic factor is 1, given that factor with none. It
/// is `unlimited` past 1.
double critical_acceleration(const SlipSection& section, const SlipCase& at_rest);

/// Where `[checks.slip]` limits the search.
Gap other_surfaces();

/// The least factors, and their surfaces. Each x is multiplied by `sense`.
Json slip_json(const Slip& slip, double sense = 1);

/// For a terminal.
TextTable slip_table(const OverallStability& overall,
                     const std::string& heading = "slip, at characteristic values");

/// Throws `InputError` if what they give is no slip surface there.
void apply(const SlipSettings& settings, SlipSection& section);

}  // namespace jakago::design
