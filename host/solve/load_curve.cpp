#include "host/solve/load_curve.hpp"

#include <algorithm>

namespace jakago {

LoadCurve load_curve(const BasketSpec& basket, const Outcome& outcome) {
    LoadCurve curve{{0}, {0}};
    const std::size_t settled =
        outcome.history.size() - (outcome.verdict.status == Status::converged ? 0 : 1);
    for (const HistoryRow& row : std::span(outcome.history).first(settled)) {
        if (row.stage != 1) continue;
        curve.strain.push_back(row.progress * basket.strain);
        curve.stress.push_back((basket.sheared ? 1 : -1) * row.probes[0] / (basket.width * basket.length));
    }
    const auto peak = std::ranges::max_element(curve.stress) - curve.stress.begin();
    if (peak == 0) return curve;
    curve.peak_stress = curve.stress[peak];
    curve.strain_at_peak = curve.strain[peak];

    const double half = curve.peak_stress / 2;
    std::size_t i = 1;
    while (curve.stress[i] < half) ++i;
    const double share = (half - curve.stress[i - 1]) / (curve.stress[i] - curve.stress[i - 1]);
    const double secant = half / std::lerp(curve.strain[i - 1], curve.strain[i], share);
    curve.apparent_young =
        basket.sheared ? 2 * (1 + elasticity_of(basket.parts.infill).poisson) * secant : secant;

    const auto* stone = std::get_if<MohrCoulombSpec>(&basket.parts.infill.law);
    const double friction = stone != nullptr ? stone->friction : 0;
    curve.apparent_cohesion = basket.sheared ? curve.peak_stress - basket.normal_stress * std::tan(friction)
                                             : half * (1 - std::sin(friction)) / std::cos(friction);
    return curve;
}

}  // namespace jakago
