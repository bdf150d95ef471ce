#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Locks in the horizontal stress that the stage's roller leaves. Returns false if it has none. The fill is
/// then out of balance, and pushes on whatever retains it.
bool compact(AnalysisState& analysis);

}  // namespace jakago
