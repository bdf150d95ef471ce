// Turns what an engine holds between two steps of time into the velocities and reactions of one instant.
// `side_loads` are those of the free field, on each node.
#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// The state comes with the engine's increments, which lie half a step behind its displacements.
void synchronise_velocities(AnalysisState& analysis, const Problem& problem,
                            std::span<const Point> side_loads, double last_step, double shake);

/// What the damping in proportion to stiffness passes to the supports. It goes as the change in the elements'
/// forces since the `earlier` ones.
void add_viscous_reactions(AnalysisState& analysis, const Problem& problem, std::span<const Point> earlier,
                           double viscosity);

/// The acceleration of the `ground` is a load on every mass, and the supports take that on the held ones
/// directly. What an absorbing boundary exerts is a reaction too.
void complete_reactions(AnalysisState& analysis, const Problem& problem, std::span<const Point> side_loads,
                        const Point& ground);

}  // namespace jakago
