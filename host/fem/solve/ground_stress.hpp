// Changes that the solver makes to the elements' histories between steps.
#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Gives the solids the stage's initial stress. Returns false if it has none.
bool set_initial_stress(AnalysisState& analysis);

/// Tells each frictional bond the normal stress in the ground round it. Returns false if there is none.
bool confine_bonds(AnalysisState& analysis);

/// Counts displacements and work from here.
void set_datum(AnalysisState& analysis);

}  // namespace jakago
