// Changes that the solver makes to the elements' histories between steps.
#pragma once

#include "host/solve/standing.hpp"

namespace jakago {

/// Gives the solids the stage's initial stress. Returns false if it has none.
bool set_initial_stress(Standing& standing);

/// Tells each frictional bond the normal stress in the ground round it. Returns false if there is none.
bool confine_bonds(Standing& standing);

/// Counts displacements and work from here.
void set_datum(Standing& standing);

}  // namespace jakago
