#include "host/fem/solve/ground_stress.hpp"

#include <queue>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/weights.hpp"
#include "host/fem/solve/histories.hpp"

namespace jakago {
namespace {

/// The effective vertical stress in each solid that is present. The weight above is handed down from the
/// surface, each solid taking it through the highest side that it can. That is exact for horizontal layers,
/// on any mesh.
std::vector<double> overburden(const AnalysisState& analysis, double surcharge) {
    const Model& model = *analysis.model;
    const auto mean_over = [&](std::span<const Index> nodes, const auto& field) {
        double sum = 0;
        for (const Index node : nodes) sum += field(node);
        return sum / static_cast<double>(nodes.size());
    };
    const auto height = [&](std::span<const Index> nodes) {
        return mean_over(nodes, [&](Index node) { return model.coordinates[node][model.up()]; });
    };
    const auto water = [&](std::span<const Index> nodes) {
        return mean_over(nodes,
                         [&](Index node) { return pore_pressure(analysis.loading.water(), model, node); });
    };

    std::vector<std::pair<std::span<const Index>, double>> solids;  // corners, and unit weight
    std::vector<std::pair<mesh::Key, std::size_t>> sides;
    analysis.snapshot().for_each_output(Cell::solid, [&](const ElementAddress& element,
                                                         const ElementOutput& output) {
        const Part& part = model.parts[element.part];
        for (const Facet& side : sides_of(part.set.nodes_of(element.index)))
            sides.emplace_back(mesh::key_of(side), solids.size());
        const BodyForce body = body_force(model, part, element.index, output.size, analysis.loading.water());
        solids.emplace_back(part.set.nodes_of(element.index), body.weight / output.size);
    });
    std::ranges::sort(sides);
    const auto sharing = [&](const Facet& side) {
        const auto key = &decltype(sides)::value_type::first;
        return std::span(std::ranges::lower_bound(sides, mesh::key_of(side), {}, key),
                         std::ranges::upper_bound(sides, mesh::key_of(side), {}, key));
    };

    std::priority_queue<std::tuple<double, std::size_t, double>>
        front;  // a height, a solid, and the total stress there
    for (std::size_t i = 0; i < solids.size(); ++i) {
        for (const Facet& side : sides_of(solids[i].first)) {
            const Corners<double, 4> areas = area_shares(model, side);
            if (unit(areas[0] + areas[2])[model.up()] > 0.2 && sharing(side).size() == 1)
                front.emplace(height(side), i, surcharge + water(side));
        }
    }
    std::vector<double> effective(solids.size(), -1);
    while (!front.empty()) {
        const auto [level, i, total] = front.top();
        front.pop();
        if (effective[i] >= 0) continue;
        const auto [nodes, weight] = solids[i];
        effective[i] = std::max(total + weight * (level - height(nodes)) - water(nodes), 0.0);
        for (const Facet& side : sides_of(nodes)) {
            for (const auto& [key, other] : sharing(side)) {
                if (effective[other] < 0)
                    front.emplace(height(side), other, total + weight * (level - height(side)));
            }
        }
    }
    return effective;
}

void set_at_rest(AnalysisState& analysis, const AtRest& rest) {
    const std::vector<double> effective = overburden(analysis, rest.surcharge);
    std::size_t solid = 0;
    edit_histories(analysis,
                   [&]<Solid E>(const E& element, const ElementAddress&, typename E::History& history) {
                       const double vertical = -std::max(effective[solid++], 0.0);
                       const double horizontal = rest.k0.value_or(element.law.at_rest_ratio()) * vertical;
                       const bool plane = analysis.model->plane;
                       element.law.start_from(history.point, {horizontal, plane ? vertical : horizontal,
                                                              plane ? horizontal : vertical, 0, 0, 0});
                   });
}

}  // namespace

bool set_initial_stress(AnalysisState& analysis) {
    const auto& initial = analysis.stage().initial_stress;
    if (const auto* rest = std::get_if<AtRest>(&initial)) set_at_rest(analysis, *rest);
    if (const auto* stress = std::get_if<Sym3<double>>(&initial)) {
        edit_histories(analysis,
                       [&]<Solid E>(const E& element, const ElementAddress&, typename E::History& history) {
                           element.law.start_from(history.point, *stress);
                       });
    }
    return !std::holds_alternative<std::monostate>(initial);
}

bool confine_bonds(AnalysisState& analysis) {
    const Model& model = *analysis.model;
    if (std::ranges::none_of(model.parts, [](const Part& part) {
            const auto* bond = std::get_if<Bond<double>>(&part.set.element);
            return bond != nullptr && bond->friction > 0;
        })) {
        return false;
    }
    std::vector<Sym3<double>> sums(model.coordinates.size());
    std::vector<double> volumes(sums.size());
    // A safety stage that brings on the weight does so at once, so until then its bonds have the overburden.
    const std::vector<double> weights = analysis.stage().finds_safety && analysis.stage().gravity
                                            ? overburden(analysis, 0)
                                            : std::vector<double>();
    std::size_t index = 0;
    analysis.snapshot().for_each_output(
        Cell::solid, [&](const ElementAddress& element, const ElementOutput& solid) {
            const double vertical = !weights.empty() && trace(solid.stress) == 0 ? -weights[index] : 0;
            ++index;
            const Sym3<double> stress =
                solid.stress + vertical * outer(model.plane ? Point{0, 1, 0} : Point{0, 0, 1});
            for (const Index node : model.parts[element.part].set.nodes_of(element.index)) {
                sums[node] = sums[node] + solid.size * stress;
                volumes[node] += solid.size;
            }
        });
    edit_histories(analysis, [&](const Bond<double>& bond, const ElementAddress& element,
                                 Bond<double>::History& history) {
        const ElementSet& set = model.parts[element.part].set;
        const Index node = set.nodes_of(element.index)[0];
        const Sym3<double> stress = (1 / std::max(volumes[node], tiny)) * sums[node];
        const double along = contract(stress, outer(unit(set.axes[element.index])));
        // On a grid the stress normal to it counts; on a bolt, the mean of the two across it. In plane strain
        // a line is taken as a strip.
        const double across = model.plane ? stress.xx + stress.yy - along : (trace(stress) - along) / 2;
        history.confinement = std::max(bond.planar > 0 ? -along : -across, 0.0);
    });
    return true;
}

void set_datum(AnalysisState& analysis) {
    std::ranges::fill(analysis.state.displacement, Point{});
    analysis.forget_shapes();
    for (std::size_t part = 0; part < analysis.model->parts.size(); ++part) {
        if (!analysis.snapshot().is_present(part)) continue;
        analysis.model->parts[part].set.visit([&]<class E>(const E&) {
            using History = typename E::History;
            if constexpr (Solid<E>) {
                for (const std::size_t offset : {offsetof(History, work), offsetof(History, hourglass_work)})
                    analysis.state.history[part].clear_field(offset / sizeof(double), field_count<History>);
            }
        });
    }
}

}  // namespace jakago
