// A slope's slip surfaces. They have the water, the earthquake and the loads of its last safety stage, or
// else of its last stage.
#pragma once

#include "host/models/slope/slope.hpp"

namespace jakago {

struct SlopeStudy {
    struct Side {
        design::SlipSection section;
        design::OverallStability overall = {};
    };

    Side front;
    std::optional<Side> back = {};  ///< mirrored, if the ground also falls toward +x
    double critical_acceleration = unlimited;
    std::string refusal = {};  ///< why there are no slices, if there are none
    std::vector<std::string> unchecked = {};
};

SlopeStudy study_of(const SlopeSpec& slope, const Model& model);

}  // namespace jakago
