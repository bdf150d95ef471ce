// The solids whose mesh may move through their material, and how they adjoin.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// A solid that can yield, and that follows its moving geometry.
struct Zone {
    struct Side {
        Facet facet;
        Facet behind;     ///< the corner across the solid from each of the facet's
        Index next = -1;  ///< the zone beyond it, if that is of the same material
        int next_side = 0;
    };

    ElementAddress address;
    std::span<const Index> nodes;
    int material;
    std::vector<Side> sides;
    double size;  ///< the shortest of its edges, as it was meshed
};

/// A plane of another body, which a node of the mesh may not cross.
struct Obstacle {
    Point normal;  ///< into that body
    double limit;  ///< on the node's place along the normal
};
using Obstacles = std::multimap<Index, Obstacle>;

struct Zones {
    Zones(const Model& model, std::size_t stage, const State& state);

    std::vector<Zone> all;
    /// For each node, the zones round it. It has none if anything else holds on to it, such as wire.
    std::vector<std::vector<Index>> round;
};

}  // namespace jakago
