// The results of a basket's test.
#include "host/io/json.hpp"
#include "host/models/basket/spec.hpp"
#include "host/report/headlines.hpp"
#include "host/report/tables.hpp"

namespace jakago {
namespace {

/// What a basket's test gave, over the increments that reached equilibrium.
struct LoadCurve {
    std::vector<double> strain, stress;  ///< nominal, positive, and starting from zero
    double peak_stress = 0, strain_at_peak = 0;
    /// With the stone's own friction angle, the cohesion of a plain solid that would be as strong.
    double apparent_cohesion = 0;
    /// From the secant at half the peak.
    double apparent_young = 0;
};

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
    const double fraction = (half - curve.stress[i - 1]) / (curve.stress[i] - curve.stress[i - 1]);
    const double secant = half / std::lerp(curve.strain[i - 1], curve.strain[i], fraction);
    curve.apparent_young =
        basket.sheared ? 2 * (1 + elasticity_of(basket.parts.infill).poisson) * secant : secant;

    const double friction = soil_of(basket.parts.infill).value_or(SoilStrength{}).friction;
    curve.apparent_cohesion = basket.sheared ? curve.peak_stress - basket.normal_stress * std::tan(friction)
                                             : half * (1 - std::sin(friction)) / std::cos(friction);
    return curve;
}

class TestedBasket final : public Structure {
public:
    explicit TestedBasket(BasketSpec basket) : basket_(std::move(basket)) {}

    void add_result_rows(TextTable& table, const Model& /*model*/, const Outcome& outcome) const override {
        const LoadCurve curve = load_curve(basket_, outcome);
        add_row(table, "peak stress", curve.peak_stress, "Pa");
        add_row(table, "at a strain of", curve.strain_at_peak, "%");
        add_row(table, "apparent cohesion", curve.apparent_cohesion, "Pa");
        add_row(table, "apparent modulus", curve.apparent_young, "Pa");
    }

    void add_headlines(std::vector<Headline>& all, const Model& /*model*/,
                       const Outcome& outcome) const override {
        const LoadCurve curve = load_curve(basket_, outcome);
        all.insert(all.end(),
                   {{"basket.peak_stress", "peak stress", curve.peak_stress, "Pa"},
                    {"basket.apparent_cohesion", "apparent cohesion", curve.apparent_cohesion, "Pa"},
                    {"basket.apparent_young", "apparent modulus", curve.apparent_young, "Pa"}});
    }

    void add_to_summary(Json& json, const Model& /*model*/, const Outcome& outcome) const override {
        const LoadCurve curve = load_curve(basket_, outcome);
        json["basket"] = {{"peak_stress", curve.peak_stress},
                          {"strain_at_peak", curve.strain_at_peak},
                          {"apparent_cohesion", curve.apparent_cohesion},
                          {"apparent_young", curve.apparent_young},
                          {"strain", curve.strain},
                          {"stress", curve.stress}};
    }

    void add_load_curve(std::vector<Plot>& plots, const Outcome& outcome) const override {
        const LoadCurve curve = load_curve(basket_, outcome);
        plots.push_back(
            {"load curve", {"strain, %", 100}, {"stress, kPa", 1e-3}, {{"", curve.strain, curve.stress}}});
    }

private:
    BasketSpec basket_;
};

}  // namespace

std::shared_ptr<const Structure> tested_basket(const BasketSpec& basket) {
    return std::make_shared<TestedBasket>(basket);
}

}  // namespace jakago
