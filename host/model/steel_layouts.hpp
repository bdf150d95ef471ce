// Where the results of a frame dam and of a stiffened plate are measured.
#pragma once

#include "host/design/plastic_frame.hpp"
#include "kernels/element_set.hpp"

namespace jakago {

/// The probes `filled_force`, `empty_force` and `top_displacement` come first.
struct FrameDamLayout {
    FrameDamSpec spec;
    design::PlasticPath filled, empty;  ///< by linear programming, with springs
};

/// The probes `end_force` and `end_displacement` come first.
struct PlateLayout {
    PlateSpec spec;  ///< with the terms of a fitted deflection
    double area = 0;
    double misfit = 0;                            ///< of measured points, as a root mean square
    std::vector<std::vector<Index>> nodes = {};   ///< of the plate: across, for each place along
    std::vector<int> rib_lines = {};              ///< places across
    std::vector<std::array<Index, 2>> webs = {};  ///< root and tip, along each rib that runs along x
};

}  // namespace jakago
