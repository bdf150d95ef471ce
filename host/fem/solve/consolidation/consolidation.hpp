// Biot's consolidation, with water and grains that cannot be compressed:
//
//     div(σ′ − p I) + f = 0        div u̇ = div(k / γw grad p)
//
// Here p is the excess over the stage's steady pore pressure. Every equilibrium is found by the usual static
// solver, on any back end.
//
// The loads come on undrained. The water is then a second solid on the same nodes, with a great bulk modulus
// and no shear, and an augmented Lagrangian takes back what that yields.
//
// Time then passes by the fixed-stress split (Kim, Tchelepi and Juanes 2011). The flow is solved implicitly,
// with a guess at each solid's compliance, and the skeleton takes up the change in pressure. What the volumes
// then miss goes back into the flow: of the same step if it is large, and otherwise of the next.
#pragma once

#include "host/fem/solve/run_context.hpp"

namespace jakago {

std::unique_ptr<StageSolver> consolidation(RunContext& context);

}  // namespace jakago
