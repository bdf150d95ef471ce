// The headline results of a run.
#pragma once

#include "host/solve/snapshot.hpp"

namespace jakago {

/// Each basket's displacements are counted from when it was placed.
struct WallFindings {
    double sway = 0;        ///< of the crest, outward and level, averaged over its area
    double bulge = 0;       ///< the furthest that a panel of the face stands out from its four corners
    double settlement = 0;  ///< the greatest, of the base
    double frame_utilisation = 0, lacing_utilisation = 0;
};

struct MeshFindings {
    double utilisation = 0;
    Point most_used{};
    std::size_t broken = 0, extrapolated = 0;  ///< elements
    std::vector<Point> breaks;                 ///< the first few broken ones
};

struct Findings {
    std::optional<WallFindings> wall;
    std::optional<MeshFindings> mesh;
    double hourglass_share = 0;  ///< of the work done on the solids
    std::string state_hash;
    std::vector<std::string> warnings;
};

Findings examine(const Snapshot& snapshot);

}  // namespace jakago
