// The results of a frame dam and of a stiffened plate, over the increments that reached equilibrium.
#pragma once

#include "host/solve/solve.hpp"

namespace jakago {

struct DamCurves {
    std::vector<double> displacement, filled, empty;
    std::vector<double> resistance;  ///< of the fill: filled less empty
};

DamCurves simulated_curves(const Model& model, const Outcome& outcome);
DamCurves programmed_curves(const FrameDamLayout& layout);

struct PlateStrength {
    std::vector<double> strain, stress;  ///< mean, and positive in compression
    double ultimate = 0, ratio = 0;      ///< the latter over the yield stress
    bool passed_peak = false;
    const char* mode = "";
    double plate_slenderness = 0, column_slenderness = 0;
    double faulkner = 0, paik = 0;  ///< the ratio by these design formulas
};

PlateStrength plate_strength(const Model& model, const PlateLayout& layout, const Outcome& outcome);

}  // namespace jakago
