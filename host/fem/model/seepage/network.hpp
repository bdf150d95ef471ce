// Steady flow with a free surface, through a network of junctions and conduits.
//
// A conduit carries C (max(φa, s) − max(φb, s)), where φ is the total head and the sill s is the height at
// which it begins to run. Between wet junctions that is Darcy's law. From a dry one, whose head is below it,
// water trickles down by gravity alone, as in Alt's (1980) form of the dam problem. One level everywhere
// carries nothing, so still water solves these equations on any mesh.
#pragma once

#include <optional>
#include <vector>

#include "kernels/element_set.hpp"

namespace jakago {

struct FlowNetwork {
    struct Junction {
        double height;
        std::optional<double> level = {};  ///< of the water outside, if it is open. Above that it may seep
    };
    struct Conduit {
        Index from, to;
        double conductance;  ///< it is negative across an obtuse corner
        double length = 0;
    };

    std::vector<Junction> junctions;
    std::vector<Conduit> conduits;
};

struct NetworkFlow {
    std::vector<double> pressure_heads, saturations;
    std::vector<bool> is_wet;
    double discharge = 0;
};

/// It is empty if no level reaches its junction. Throws `InputError`.
std::optional<NetworkFlow> solve_flow(const FlowNetwork& network);

}  // namespace jakago
