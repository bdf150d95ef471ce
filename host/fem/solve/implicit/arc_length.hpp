#pragma once

#include "host/fem/solve/implicit/newton.hpp"

namespace jakago {

/// Follows the path of equilibrium through its limit points, until all of the stage's load is carried.
/// Progress is an unknown, and each step goes a set distance in the displacements (Riks and Ramm).
std::unique_ptr<StageSolver> arc_length(RunContext& context);

}  // namespace jakago
