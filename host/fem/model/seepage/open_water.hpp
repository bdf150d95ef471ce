// Which junctions meet open water or the air, and how high water stands against the bare faces of seals.
#pragma once

#include "host/fem/model/seepage/junctions.hpp"

namespace jakago {

struct OpenWater {
    std::vector<std::optional<double>> at_junctions;
    /// For each face of the seals, unless a solid lies against it. Air has a level of minus infinity.
    std::vector<std::optional<double>> at_faces;
    std::vector<std::size_t> idle_openings;  ///< see `Seepage`
};

/// On a seal, an opening takes only the side on which it has a whole side of a solid. So two openings can
/// share the top of a sheet pile.
OpenWater find_open_water(const Model& model, const SeepageProblem& problem, const Seals& seals,
                          const Junctions& junctions);

}  // namespace jakago
