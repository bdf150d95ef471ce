// The factor of safety, by strength reduction: the greatest at which the model comes to rest before any node
// has moved as far as the limit.
#pragma once

#include "host/fem/solve/run_context.hpp"

namespace jakago {

/// Applies the stage to copies of the model, with their strengths reduced.
std::unique_ptr<StageSolver> strength_reduction(RunContext& context);

}  // namespace jakago
