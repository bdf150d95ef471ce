// Overall stability, under each of a code's combinations.
#pragma once

#include "host/design/check.hpp"
#include "host/design/slip.hpp"
#include "host/solve/outcome.hpp"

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

/// A safety stage that found its factor.
struct Reduction {
    std::size_t stage;
    bool is_shaken;
    double factor;
};

std::vector<Reduction> reductions_in(const Model& model, const Outcome& outcome);

/// The factor of each safety stage, against what the code asks of its materials.
std::vector<Check> reduction_checks(const Model& model, const Outcome& outcome, const Code& code,
                                    const SlipSection& section);

/// Where `[checks.slip]` gives one circle.
Gap other_circles();

/// The least factors, and their circles.
Json slip_json(const Slip& slip);

/// For a terminal.
TextTable slip_table(const OverallStability& overall);

/// The keys of `[checks.slip]`.
struct SlipSettings {
    std::optional<Circle> circle;
    double pore_pressure_ratio = 0;
    std::string place;

    /// Throws `InputError` if the circle is no slip surface there.
    void apply_to(SlipSection& section) const;
};

SlipSettings read_slip_settings(Table& checks);

}  // namespace jakago::design
