#include "host/fem/solve/explicit/energy.hpp"

#include <utility>

namespace jakago {
namespace {

bool has_friction(const ElementSet& set) {
    return std::holds_alternative<Interface<double>>(set.element) ||
           std::holds_alternative<Bond<double>>(set.element);
}

std::vector<std::vector<Point>> forces_of_members_and_links(const AnalysisState& analysis) {
    const Model& model = *analysis.model;
    std::vector<std::vector<Point>> forces(2, std::vector<Point>(model.coordinates.size()));
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const ElementSet& set = set_of(model, analysis.state, p);
        if (analysis.loading.is_present(model.parts[p]) && set.cell() != Cell::solid) {
            add_forces(model, set, analysis.state.history[p], analysis.state, 1,
                       forces[has_friction(set) ? 1 : 0]);
        }
    }
    return forces;
}

/// Each loss is the work that the elements have summed, less what they store.
ElementEnergy::Sums sums_of(const AnalysisState& analysis) {
    ElementEnergy::Sums sums;
    std::tie(sums.friction, sums.strain) = analysis.sliding.loss_and_store(*analysis.model, analysis.state);
    for (const Cell cell : {Cell::solid, Cell::membrane, Cell::bar, Cell::link}) {
        analysis.snapshot().for_each_output(cell, [&](const ElementAddress& at, const ElementOutput& output) {
            sums.strain += output.energy;
            if (cell == Cell::solid) {
                sums.plastic += output.work + output.hourglass_work - output.energy;
            } else {
                (has_friction(analysis.model->parts[at.part].set) ? sums.friction : sums.members) -=
                    output.energy;
            }
        });
    }
    return sums;
}

}  // namespace

ElementEnergy::ElementEnergy(const AnalysisState& analysis)
    : first_(sums_of(analysis)), forces_(forces_of_members_and_links(analysis)) {}

void ElementEnergy::update(const AnalysisState& analysis, std::span<const Point> before, Energy& energy) {
    const std::vector<std::vector<Point>> earlier =
        std::exchange(forces_, forces_of_members_and_links(analysis));
    for (std::size_t kind = 0; kind < 2; ++kind) {
        for (std::size_t node = 0; node < before.size(); ++node) {
            work_[kind] -= dot(earlier[kind][node] + forces_[kind][node],
                               analysis.state.displacement[node] - before[node]) /
                           2;
        }
    }
    const Sums now = sums_of(analysis);
    energy.strain = now.strain - first_.strain;
    energy.plastic = now.plastic - first_.plastic;
    energy.members = work_[0] + now.members - first_.members;
    energy.friction = work_[1] + now.friction - first_.friction;
}

}  // namespace jakago
