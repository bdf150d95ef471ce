#pragma once

#include "host/fem/ranks/partition.hpp"
#include "kernels/engine.hpp"

namespace jakago {

/// So that even one element is loaded over several of its periods.
inline constexpr double least_ramp_steps = 200;

/// How far, in elements, a disturbance has to travel before the supports answer it. The slowest vibration
/// takes a number of steps in proportion to this, whatever the materials, and however long a wall is.
/// The rollers at a wall's skew end hold nothing up, so no way leads through them.
int depth_of(const Problem& problem, const Partition& partition);

/// Whether it is all of solids that keep a useful stiffness, however far they are strained.
bool stays_stiff(const Problem& problem);

/// Whether the stiffness of any solid depends on its stress.
bool has_stress_dependence(const Problem& problem);

/// Rounds steps up to whole bursts.
int in_whole_bursts(double steps);

/// The ramp of each increment, but for where it starts and ends. `ramp_scale` multiplies its usual length,
/// and it has at least `least_steps`.
Ramp ramp_for(const Problem& problem, double depth, int increments, double steps_per_element,
              double ramp_scale, double least_steps);

}  // namespace jakago
