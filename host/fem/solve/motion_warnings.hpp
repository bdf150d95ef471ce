#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Adds what a run has to say of its large movements: overlaps, rezoning and the balance of energy.
void examine_motion(const AnalysisState& analysis, Outcome& outcome);

}  // namespace jakago
