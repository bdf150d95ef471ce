#pragma once

#include "kernels/engine.hpp"

namespace jakago {

/// How far, in elements, a disturbance has to travel before the supports answer it. The slowest vibration
/// takes a number of steps in proportion to this, whatever the materials, and however long a wall is.
int depth_of(const Problem& problem);

/// The ramp of each increment, but for where it starts and ends. `slowness` multiplies its usual length.
Ramp ramp_for(const Problem& problem, int increments, double slowness);

}  // namespace jakago
