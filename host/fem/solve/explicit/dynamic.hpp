#pragma once

#include "host/fem/solve/run_context.hpp"

namespace jakago {

/// Comes as a dynamic stage is entered. The supports that its dashpots stand in for let go.
void release_boundaries(AnalysisState& analysis);

/// Follows the stage through time with the true masses, and records its history.
std::unique_ptr<StageSolver> time_integration(RunContext& context, const Dynamics& plan);

}  // namespace jakago
