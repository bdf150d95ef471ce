// The headline results of a run.
#pragma once

#include "host/fem/solve/contact_slip.hpp"

namespace jakago {

struct MeshResults {
    double utilisation = 0;  ///< of the worst patch, if the model has patches; otherwise the same as the next
    double peak_utilisation = 0;  ///< of any one element
    Point most_used{};
    std::size_t broken = 0, extrapolated = 0;  ///< elements
    std::vector<Point> breaks;                 ///< the first few broken ones
};

struct Results {
    std::optional<MeshResults> mesh;
    double hourglass_fraction = 0;  ///< of the work done on the solids
    std::string state_hash;
    std::vector<std::string> warnings;
    bool slipped = false;  ///< whether a contact went further than it holds for
    bool is_reliable =
        true;  ///< unless bodies overlapped, elements were crushed, or energy was out of balance
};

Results examine(const Snapshot& snapshot, const std::optional<Slip>& slip);

}  // namespace jakago
