// What the safety stages of a run mean for the checks of a wall or a slope.
#pragma once

#include "host/design/overall.hpp"
#include "host/fem/solve/outcome.hpp"

namespace jakago::design {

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

}  // namespace jakago::design
