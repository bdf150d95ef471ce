#pragma once

#include "kernels/engine.hpp"

namespace jakago {

/// How far, in elements, a disturbance has to travel before the supports answer it. The slowest vibration
/// takes a number of steps in proportion to this, whatever the materials, and however long a wall is.
int depth_of(const Problem& problem);

/// How many steps each increment's ramp takes. `slowness` multiplies the usual number.
int ramp_steps(const Problem& problem, int increments, double slowness);

}  // namespace jakago
