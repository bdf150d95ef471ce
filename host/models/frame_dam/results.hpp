#pragma once

#include "host/models/frame_dam/frame.hpp"
#include "host/report/structure.hpp"

namespace jakago {

/// The probes `filled_force`, `empty_force` and `top_displacement` come first.
struct FrameDamLayout {
    FrameDamSpec spec;
    design::PlasticPath filled, empty;  ///< by linear programming, with springs
};

std::shared_ptr<const Structure> frame_dam_structure(FrameDamLayout layout);

}  // namespace jakago
