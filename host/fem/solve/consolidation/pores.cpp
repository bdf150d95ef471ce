#include "host/fem/solve/consolidation/pores.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/weights.hpp"

namespace jakago {
namespace {

double mean_pressure_in(const Water& water, const Model& model, std::span<const Index> solid) {
    double sum = 0;
    for (const Index node : solid) sum += pore_pressure(water, model, node);
    return sum / static_cast<double>(solid.size());
}

Water water_before(const Model& model, std::size_t stage) {
    while (stage > 0 && model.stages[stage - 1].finds_safety) --stage;
    return stage == 0 ? Water{} : water_in(model, stage - 1);
}

/// One side of a solid. Where that is no cell, its `resistance` is 0 if it drains, and otherwise unlimited.
struct PoreSide {
    Facet key;
    Eigen::Index cell;
    double resistance;  ///< its centre's distance from the side, over its permeability and the side's area
    bool is_drain;
};

Facet distinct_nodes(Facet side) {
    std::ranges::sort(side);
    std::fill(std::unique(side.begin(), side.end()), side.end(), -1);
    return side;
}

bool is_drain(const Model& model, const Stage& stage, const Facet& side, const Point& area) {
    if (!stage.drains.empty()) return all_in(stage.drains, side);
    if (!model.surface_drains) return false;
    // What is held against moving across it is where the ground was cut off.
    const Point normal = unit(area);
    return !std::ranges::all_of(side, [&](Index node) {
        return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
            return model.held[node][axis] || std::abs(normal[axis]) < 0.3;
        });
    });
}

}  // namespace

/// What a stage places is taken to drain as it comes.
std::vector<ElementAddress> Pores::saturated_in(const AnalysisState& analysis) {
    const Model& model = *analysis.model;
    const std::size_t stage = analysis.loading.stage();
    const std::array waters{analysis.loading.water(), water_before(model, stage)};
    const bool is_all_wet = waters[0].table.empty() && waters[1].table.empty();
    const double most = analysis.stage().consolidation.value().most_permeability;
    std::vector<ElementAddress> cells;
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const Part& part = model.parts[p];
        if (!part.is_present(stage) || part.set.cell() != Cell::solid ||
            part.permeability.value_or(unlimited) > most || (stage > 0 && part.first_stage == stage))
            continue;
        for (std::size_t e = 0; e < part.set.size(); ++e) {
            const auto is_under = [&](const Water& water) {
                return mean_pressure_in(water, model, part.set.nodes_of(e)) > 0;
            };
            if (is_all_wet || std::ranges::any_of(waters, is_under) ||
                analysis.loading.excess_pressure({p, e}) != 0)
                cells.push_back({p, e});
        }
    }
    return cells;
}

Pores::Pores(const AnalysisState& analysis, std::vector<ElementAddress> cells)
    : model_(analysis.model), cells_(std::move(cells)), volumes_(cells_.size()), storage_(cells_.size()) {
    const Model& model = *model_;
    const Water before = water_before(model, analysis.loading.stage());
    const Water& after = analysis.loading.water();
    for (Eigen::Index i = 0; i < volumes_.size(); ++i) {
        const Part& part = model.parts[cells_[i].part];
        const std::span nodes = part.set.nodes_of(cells_[i].index);
        volumes_[i] = analysis.snapshot().read(cells_[i]).size;
        const auto [least, most] =
            std::minmax({mean_pressure_in(before, model, nodes), mean_pressure_in(after, model, nodes)});
        const bool is_passed = least == 0 && most > 0 && !before.table.empty() && !after.table.empty();
        storage_[i] = is_passed ? part.porosity * volumes_[i] / most : 0;
    }
    connect(analysis);
}

/// The flux across a side is from the two pressures beside it. Soil that is no cell drains freely, and any
/// other solid is tight.
void Pores::connect(const AnalysisState& analysis) {
    const Model& model = *model_;
    const double water =
        analysis.loading.water().table.empty() ? 1000 * gravity : analysis.loading.water().unit_weight;
    std::vector<PoreSide> sides;
    Eigen::Index next = 0;
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const Part& part = model.parts[p];
        if (!analysis.loading.is_present(part) || part.set.cell() != Cell::solid) continue;
        const bool is_open = part.permeability || part.set.visit([](const auto& element) {
            return to_fields(element.weakened(2)) != to_fields(element.weakened(1));
        });
        for (std::size_t e = 0; e < part.set.size(); ++e) {
            const bool is_cell = next < volumes_.size() && cells_[next].part == p && cells_[next].index == e;
            const Point centre = centre_of(model, part.set.nodes_of(e));
            for (const Facet& side : sides_of(part.set.nodes_of(e))) {
                const Point area = area_of(model, side);
                if (norm(area) < 1e-9 * square(model.shortest_edge)) continue;
                const double reach =
                    std::max(std::abs(dot(centre_of(model, side) - centre, unit(area))), 1e-6);
                sides.push_back({distinct_nodes(side), is_cell ? next : -1,
                                 is_cell   ? water * reach / (part.permeability.value() * norm(area))
                                 : is_open ? 0
                                           : unlimited,
                                 is_cell && is_drain(model, analysis.stage(), side, area)});
            }
            next += is_cell ? 1 : 0;
        }
    }
    std::ranges::stable_sort(sides, {}, &PoreSide::key);
    std::vector<Eigen::Triplet<double>> entries;
    for (auto side = sides.begin(); side != sides.end(); ++side) {
        if (side->cell < 0) continue;
        const auto other = side != sides.begin() && side[-1].key == side->key    ? side - 1
                           : side + 1 != sides.end() && side[1].key == side->key ? side + 1
                                                                                 : sides.end();
        const bool drains = side->is_drain && (other == sides.end() || !analysis.stage().drains.empty());
        if (!drains && other == sides.end()) continue;
        const double conductance = 1 / (side->resistance + (drains ? 0 : other->resistance));
        entries.emplace_back(side->cell, side->cell, conductance);
        if (!drains && other->cell >= 0) entries.emplace_back(side->cell, other->cell, -conductance);
    }
    conductance_.resize(volumes_.size(), volumes_.size());
    conductance_.setFromTriplets(entries.begin(), entries.end());
}

Pores::Field Pores::excess_pressure(const Loading& loading) const {
    Field pressures(volumes_.size());
    for (Eigen::Index i = 0; i < pressures.size(); ++i) pressures[i] = loading.excess_pressure(cells_[i]);
    return pressures;
}

Pores::Field Pores::swelling(const State& state) const {
    Field grown = Field::Zero(volumes_.size());
    for (Eigen::Index i = 0; i < grown.size(); ++i) {
        for (const Facet& side : sides_of(model_->parts[cells_[i].part].set.nodes_of(cells_[i].index))) {
            const Corners<double, 4> areas = area_shares(*model_, side);
            for (int c = 0; c < 4; ++c) grown[i] += dot(areas[c], state.displacement[side[c]]);
        }
    }
    return grown;
}

}  // namespace jakago
