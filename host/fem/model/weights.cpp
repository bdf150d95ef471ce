#include "host/fem/model/weights.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/seepage/seepage.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

/// Buoyancy and seepage together: −∫ ∇p dV, which is the pressure on the solid's sides.
Point water_force(const Model& model, const Water& water, std::span<const Index> solid) {
    std::array<PoreWater, 8> corners{};
    if (water.seepage) corners = water.seepage->at_corners(solid);
    for (std::size_t c = 0; c < solid.size() && !water.seepage; ++c)
        corners[c].pressure = pore_pressure(water, model, solid[c]);
    Point force{};
    if (std::ranges::count(corners, 0, &PoreWater::pressure) == std::ssize(corners)) return force;
    for (const Facet& side : sides_of(solid)) {
        const Corners<double, 4> areas = area_shares(model, side);
        for (int c = 0; c < 4; ++c)
            force -= corners[std::ranges::find(solid, side[c]) - solid.begin()].pressure * areas[c];
    }
    return force;
}

/// Water enters a solid from above, so its upper corners tell how full it is.
double saturation_of(const Model& model, const Seepage& seepage, std::span<const Index> solid) {
    const auto height = [&](Index node) { return model.coordinates[node][model.up()]; };
    const double lowest = height(std::ranges::min(solid, {}, height));
    Planar sums{};
    const std::array<PoreWater, 8> corners = seepage.at_corners(solid);
    for (std::size_t c = 0; c < solid.size(); ++c)
        sums = sums + (height(solid[c]) - lowest) * Planar{corners[c].saturation, 1};
    return sums.x / sums.y;
}

/// A geogrid weighs next to nothing, but moves with the soil in its openings. So a free node that has no mass
/// takes some from each node that an interface presses on it.
void lend_mass_to_geogrids(const Model& model, std::size_t stage, std::vector<double>& masses) {
    constexpr double lent_fraction = 0.2;
    const std::vector<double> own = masses;
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || !std::holds_alternative<Interface<double>>(part.set.element)) continue;
        for (std::size_t i = 0; i < part.set.nodes.size(); ++i) {
            const Index taker = part.set.nodes[i];
            const Index giver = part.set.nodes[i ^ 1];
            if (own[taker] > 0 || own[giver] == 0 || model.held[taker][model.up()]) continue;
            masses[taker] += lent_fraction * masses[giver];
            masses[giver] *= 1 - lent_fraction;
        }
    }
}

}  // namespace

double pore_pressure(const Water& water, const Model& model, Index node) {
    if (water.table.empty()) return 0;
    if (water.seepage)
        return node < std::ssize(water.seepage->at_nodes) ? water.seepage->at_nodes[node].pressure : 0;
    const Planar at{model.x_of(node), model.coordinates[node][model.up()]};
    const auto after = std::ranges::upper_bound(water.table, at.x, {}, &Vec2<double>::x);
    const Vec2<double>& left = after == water.table.begin() ? *after : after[-1];
    const Vec2<double>& right = after == water.table.end() ? left : *after;
    const double level =
        std::lerp(left.y, right.y, right.x > left.x ? (at.x - left.x) / (right.x - left.x) : 0);
    return water.unit_weight * std::max(level - at.y, 0.0);
}

Water water_in(const Model& model, std::size_t stage) {
    for (std::size_t i = std::min(stage + 1, model.stages.size()); i-- > 0;) {
        const Stage& earlier = model.stages[i];
        if (earlier.water && (i == stage || !earlier.finds_safety)) return *earlier.water;
    }
    return {};
}

BodyForce body_force(const Model& model, const Part& part, std::size_t element, double size,
                     const Water& water) {
    const bool wet = !water.table.empty() && part.set.cell() == Cell::solid;
    const Point force = wet ? water_force(model, water, part.set.nodes_of(element)) : Point{};
    const double pores_full =
        wet && water.seepage
            ? water.unit_weight * size * saturation_of(model, *water.seepage, part.set.nodes_of(element))
            : force[model.up()];
    return {part.weight * size + part.porosity * pores_full, force};
}

std::vector<const SurfaceWeight*> surface_weights(const Model& model, std::size_t stage) {
    std::vector<const SurfaceWeight*> found;
    for (std::size_t i = 0; i <= stage && i < model.stages.size(); ++i) {
        for (const SurfaceWeight& weight : model.stages[i].weights) {
            if (stage < weight.end_stage) found.push_back(&weight);
        }
    }
    return found;
}

std::vector<double> lumped_masses(const Model& model, std::size_t stage, const Water& water) {
    std::vector<double> masses(model.coordinates.size());
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || part.weight + part.porosity == 0) continue;
        const std::vector<double> sizes = model.sizes(part);
        for (std::size_t e = 0; e < sizes.size(); ++e) {
            const double mass = body_force(model, part, e, sizes[e], water).weight / gravity;
            for (const Index node : part.set.places_of(e))
                masses[model.master[node]] += mass / part.set.places();
        }
    }
    for (const SurfaceWeight* load : surface_weights(model, stage)) {
        for (int c = 0; c < 4; ++c) masses[model.master[load->facet[c]]] += load->weights[c] / gravity;
    }
    lend_mass_to_geogrids(model, stage, masses);
    for (const Part& part : model.parts) {
        if (!part.is_present(stage)) continue;
        part.set.visit([&]<class E>(const E& element) {
            constexpr int places = places_of<E>;
            if constexpr (places < E::corners) {
                const std::vector<double> sizes = model.sizes(part);
                for (std::size_t e = 0; e < sizes.size(); ++e) {
                    const std::span<const Index> nodes = part.set.nodes_of(e);
                    const RotaryInertia radii = element.rotary_inertia(sizes[e], model.plane);
                    const double own = part.weight / gravity * sizes[e] / places * radii.of_section;
                    for (int end = 0; end < places; ++end)
                        masses[nodes[places + end]] +=
                            (own + masses[model.master[nodes[end]]] * radii.added) / square(model.lever);
                }
            }
        });
    }
    return masses;
}

Elastic<double> elasticity_of(const Part& solids) {
    return solids.set.visit([]<class E>(const E& element) -> Elastic<double> {
        if constexpr (E::cell == Cell::solid) return element.law.elasticity();
        return {};
    });
}

}  // namespace jakago
