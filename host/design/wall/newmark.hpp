// A wall's lasting displacement in its shaken stages, as a rigid block that slides (Richards and Elms 1979).
#pragma once

#include "host/design/wall/assessment.hpp"

namespace jakago {

struct Newmark {
    double yield_coefficient = 0;
    double displacement = 0, reversed = 0;  ///< outward; and with the records turned round
    std::optional<double> simulated = {};   ///< the sway that those stages add

    TextTable table() const;
    Json json() const;
};

/// The sway that a run had in a stage, if it reached its end.
using StageSway = std::function<std::optional<double>(std::size_t stage)>;

/// It is empty unless a stage shakes the wall along x, and it has classical checks.
std::optional<Newmark> newmark_of(const CheckedWall& wall, const std::vector<StagePlan>& stages,
                                  const StageSway& sway_in = {});

}  // namespace jakago
