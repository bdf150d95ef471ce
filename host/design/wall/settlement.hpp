// The classical settlement: of each column of ground in one dimension, under Boussinesq's stresses.
#pragma once

#include "host/design/sheet.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

struct Settlement {
    struct Layer {
        std::string soil;
        double from, to;  ///< depths below the base
        double settlement;
    };

    double total = 0;
    double depth = 0;     ///< to a firm base, or to where the stress grows by a fifth
    double pressure = 0;  ///< the mean, under the base
    double time_90 = 0;   ///< until 90% of it has come, by Terzaghi; 0 if no soil is known to drain slowly
    std::vector<Layer> layers = {};

    Json json() const;
    void add_to(report::Page& page, const Notation& say) const;
};

/// The greatest under the base, which carries `force`. There is none on rigid ground, or with no stiffness.
std::optional<Settlement> settlement_of(const WallSpec& section, double force);

}  // namespace jakago::design
