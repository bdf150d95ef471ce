#include "host/fem/solve/explicit/impact.hpp"

#include <utility>

namespace jakago {
namespace {

std::size_t count_broken(const Snapshot& snapshot) {
    std::size_t count = 0;
    snapshot.for_each_output(Cell::membrane, [&](const ElementAddress&, const ElementOutput& sheet) {
        count += sheet.broken ? 1 : 0;
    });
    return count;
}

}  // namespace

ImpactWatch::ImpactWatch(const AnalysisState& analysis, const Part& boulder,
                         std::span<const NodeInertia> inertia)
    : start_(analysis.state.displacement), broken_(count_broken(analysis.snapshot())) {
    for (const Index node : boulder.set.nodes) masses_[node] = inertia[node].mass;
    for (const auto& [node, mass] : masses_) mass_ += mass;
    impact.stage = analysis.loading.stage();
    impact.velocity = mean_of(analysis.state.velocity);
}

Point ImpactWatch::mean_of(const std::vector<Point>& field) const {
    Point mean{};
    for (const auto& [node, mass] : masses_) mean += mass / mass_ * field[node];
    return mean;
}

/// The force is the mean over a row, from the change in momentum, so the boulder's own ringing is no part of
/// it.
void ImpactWatch::update(const AnalysisState& analysis, double time, std::span<const Point> loads,
                         const Point& shaking) {
    if (time <= time_) return;
    Point pull = shaking;
    for (const auto& [node, mass] : masses_) pull += 1 / mass_ * loads[node];
    const Point earlier = std::exchange(impact.velocity, mean_of(analysis.state.velocity));
    const Point earlier_place = std::exchange(place_, mean_of(analysis.state.displacement));
    const double interval = time - std::exchange(time_, time);
    const double force = mass_ * norm(1 / interval * (impact.velocity - earlier) - pull);
    const std::vector<float> pressures = contact_pressures(*analysis.model, analysis.state);
    // A blow may begin and end within one row. A smaller change in momentum may be round-off.
    if (force * interval > 3e-4 * mass_ * norm(earlier) ||
        std::ranges::any_of(masses_, [&](const auto& entry) { return pressures[entry.first] > 0; })) {
        if (!touched_at_) std::tie(touched_at_, heading_) = std::pair(earlier_place, unit(earlier));
        impact.peak_force = std::max(impact.peak_force, force);
        impact.penetration =
            std::max(impact.penetration, dot(place_ - touched_at_.value_or(place_), heading_));
    }
    impact.broken = count_broken(analysis.snapshot()) - broken_;
    impact.movement = 0;
    for (const Part& part : analysis.model->parts) {
        if (part.is_boulder || !analysis.loading.is_present(part)) continue;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            for (const Index node : part.set.places_of(e))
                impact.movement =
                    std::max(impact.movement, norm(analysis.state.displacement[node] - start_[node]));
        }
    }
}

}  // namespace jakago
