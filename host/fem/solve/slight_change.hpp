// A stage may change far less than is already there, as when a light load follows deep ground's own weight.
// Judged against all the forces in the model, such a stage would be in balance before it had moved.
#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Comes once a stage has been entered. If its change is slight, this sets `AnalysisState::slight_change`,
/// and holds back the residual forces that the `earlier` loading left, so that they do not pass for the
/// stage's own effect.
void size_up_change(AnalysisState& analysis, const Loading& earlier, double force_scale);

/// What is left of a slight change is within the tolerance, and yet it may be much of that change.
std::optional<std::string> slight_change_warning(const AnalysisState& analysis);

}  // namespace jakago
