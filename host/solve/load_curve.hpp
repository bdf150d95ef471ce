#pragma once

#include "host/solve/solve.hpp"

namespace jakago {

/// What a basket's test gave, over the increments that reached equilibrium.
struct LoadCurve {
    std::vector<double> strain, stress;  ///< nominal, positive, and starting from zero
    double peak_stress = 0, strain_at_peak = 0;
    /// With the stone's own friction angle, the cohesion of a plain solid that would be as strong.
    double apparent_cohesion = 0;
    /// From the secant at half the peak.
    double apparent_young = 0;
};

LoadCurve load_curve(const BasketSpec& basket, const Outcome& outcome);

}  // namespace jakago
