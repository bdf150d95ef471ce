// Steady flow through the solids of a model, with a free surface.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// Where water can enter and leave. It stands at `level` against these nodes, and seeps out of those above.
struct Opening {
    std::vector<Index> nodes;
    double level = -unlimited;
};

struct SeepageProblem {
    std::size_t stage = 0;  ///< whose solids the water flows through; it crosses their interfaces freely
    double unit_weight = 0;
    std::vector<Opening> openings = {};           ///< the rest of the outside is impermeable
    bool same_along_y = false;                    ///< so that one section can stand for all
    std::function<double(Index)> section_x = {};  ///< along which the water table is given
};

struct PoreWater {
    double pressure = 0, saturation = 0;
};

struct Seepage {
    std::vector<PoreWater> at_nodes;  ///< on a seal, the mean of its sides
    /// What a solid that touches a seal has at each of its corners, by the key of its nodes.
    std::map<mesh::Key, std::array<PoreWater, 8>> beside_seals;
    std::vector<NodalForce> on_seals;
    double discharge = 0;  ///< through the whole model
    /// Those of the problem's openings that touch no solid, or only through a seal.
    std::vector<std::size_t> idle_openings;

    std::array<PoreWater, 8> at_corners(std::span<const Index> solid) const;
};

/// The names of the parts in that stage which need a permeability, and have none.
std::vector<std::string> lacking_permeability(const Model& model, std::size_t stage);

/// The ground is dry if no level reaches its opening. Throws `InputError`.
Water solve_seepage(const Model& model, const SeepageProblem& problem);

}  // namespace jakago
