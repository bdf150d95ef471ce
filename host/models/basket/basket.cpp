// One filled basket between the platens of a testing machine.
#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/models/basket/row.hpp"
#include "host/models/basket/skin.hpp"
#include "host/models/basket/slack.hpp"
#include "host/models/basket/spec.hpp"

namespace jakago {
namespace {

/// A test bulges the sides far more than a wall's weight does, so it needs twice as many elements in a span.
/// Layers over twice as thick as the other elements would lock.
Skin skin_of(const BasketSpec& basket) {
    if (!basket.parts.mesh) return {};
    const double span = std::min({basket.width, basket.length, basket.height});
    return {std::min(
                {stone_size_of(basket.parts.infill), span / elements_in_a_span / 2, 2 * basket.element_size}),
            2};
}

/// Until the mesh is taut, loose stone carries only a few kPa. A platen that moves v in a step sends a wave
/// of about modulus × v / thickness through it, and a wave of that size shakes the stone loose, which fills
/// the mesh too early. So the platen takes as many steps as keep the wave small beside the stone's own
/// stress.
double platen_steps(const BasketSpec& basket, double thickness) {
    constexpr double unconfined_wave = 850, confinement_fraction = 0.3, most_steps_for_an_element = 120'000;
    const Material& stone = basket.parts.infill;
    if (!soil_of(stone)) return 0;
    const double wave = unconfined_wave + confinement_fraction * (basket.normal_stress + cohesion_of(stone));
    return std::min(stiffness_of(stone) / wave, most_steps_for_an_element) * basket.strain * basket.height /
           basket.increments / thickness;
}

/// The basket first settles under its weight and the normal stress. Then the top platen is driven.
void add_test(const BasketSpec& basket, Model& model) {
    const Group& top = model.groups["top"].complete();
    model.hold(model.groups["base"].complete().nodes, {basket.rough, basket.rough, true});
    if (basket.rough) {
        for (const Index node : top.nodes) model.master[node] = top.nodes.front();
        model.hold(top.nodes, {true, true, false});
    }
    Stage seating(
        StagePlan{.name = "seat", .gravity = true, .starts_unbalanced = basket.parts.pretension > 0});
    const Skin skin = skin_of(basket);
    const double thinnest = std::min(skin.thickness, basket.element_size);
    if (skin.layers > 0) seating.least_ramp = slumping_steps(basket.parts.infill, thinnest);
    add_traction(model, top.facets, {0, 0, -basket.normal_stress}, seating);
    model.stages.push_back(std::move(seating));

    const int axis = basket.sheared ? 0 : 2;
    Stage test(StagePlan{basket.sheared ? "shear" : "compression", basket.increments});
    if (skin.layers > 0) test.least_ramp = platen_steps(basket, thinnest);
    for (const Index node : top.nodes) {
        if (model.master[node] == node)
            test.moves.push_back({node, axis, (basket.sheared ? 1 : -1) * basket.strain * basket.height});
    }
    model.stages.push_back(std::move(test));
    model.probes.push_back(
        {"platen_force", {Quantity::Field::reaction, axis, "N"}, Reduction::sum, top.nodes});
    model.probes.push_back(
        {"platen_travel", {Quantity::Field::displacement, axis, "m"}, Reduction::mean, top.nodes});
}

}  // namespace

KeptLines lines_of_groups(const BasketSpec& basket, const std::vector<GroupSpec>& groups) {
    constexpr double margin = 1e-6;
    std::vector<double> partitions = cuts_between(0, basket.length, basket.diaphragm_spacing);
    partitions.insert(partitions.end(), {0, basket.length});
    const std::array even{lines_through({0, basket.width}, basket.element_size),
                          lines_through(partitions, basket.element_size),
                          lines_through({0, basket.height}, basket.element_size)};
    KeptLines kept;
    for (const GroupSpec& group : groups) {
        for (int axis = 0; axis < 3; ++axis) {
            const auto first = std::ranges::lower_bound(even[axis], group.low[axis] - margin);
            const auto end = std::ranges::upper_bound(even[axis], group.high[axis] + margin);
            if (first < end) kept[axis].insert(kept[axis].end(), {*first, end[-1]});
            kept.add_bounds(axis, lines_for_bounds(group.low[axis], group.high[axis], even[axis],
                                                   basket.element_size, group.is_loaded_along(axis)));
        }
    }
    return kept;
}

ModelSize size_of(const BasketSpec& basket) {
    const double cells = std::max(1.0, basket.length / basket.diaphragm_spacing);
    const Skin skin = skin_of(basket);
    const double skins = 2 * skin.layers * (1 - skin.thickness / basket.element_size);
    const double x = parts_in(basket.width, basket.element_size) + skins;
    const double y = cells * parts_in(basket.length / cells, basket.element_size) + skins;
    const double z = parts_in(basket.height, basket.element_size);
    return {x * y * z, basket.parts.mesh ? 4 * y * (x + z) + 2 * (cells + 1) * x * z : 0};
}

void generate(const BasketSpec& basket, Model& model) {
    const std::vector<double> diaphragms = cuts_between(0, basket.length, basket.diaphragm_spacing);
    const Skin skin = skin_of(basket);
    GridLines across;
    GridLines along;
    across.add_span(0, basket.width, skin);
    along.add_span(0, basket.length, skin);
    // Sheared stone forms its band against a platen.
    GridLines up;
    up.add_span(0, basket.height, basket.sheared ? skin : Skin{});
    up.require_between(0, basket.height, basket.meshing.kept[2]);
    for (const double y : diaphragms) along.require(y);
    across.require_between(0, basket.width, basket.meshing.kept[0]);
    along.require_between(0, basket.length, basket.meshing.kept[1]);
    const std::vector<double> stations = along.lines(basket.element_size);
    const Lattice lattice = Lattice::on_lines(
        model, {across.lines(basket.element_size), stations, up.lines(basket.element_size)});
    BasketRow row{lattice, {0, lattice.high()[1]}, {}};
    for (const double y : diaphragms) row.diaphragms.push_back(nearest_line(stations, y));
    add_baskets(basket.parts, row, model);
    std::vector<int> partitions;
    std::ranges::set_union(row.ends, row.diaphragms, std::back_inserter(partitions));
    fill_out({{lattice, 0, false, skin.layers, partitions},
              {lattice, 0, true, skin.layers, partitions},
              {lattice, 1, false, skin.layers, {0, lattice.high()[0]}},
              {lattice, 1, true, skin.layers, {0, lattice.high()[0]}}},
             basket.parts.slack, model);

    for (Index node = 0; node < std::ssize(model.coordinates); ++node)
        model.groups["basket"].nodes.push_back(node);
    model.groups["base"].facets = lattice.side(2, false);
    model.groups["top"].facets = lattice.side(2, true);
    std::vector<Facet>& sides = model.groups["sides"].facets;
    for (int side = 0; side < 4; ++side) {
        for (const Facet& facet : lattice.side(side / 2, side % 2 == 1)) sides.push_back(facet);
    }
    add_test(basket, model);
    model.instruments = tested_basket(basket);
    // A test may itself squash a basket to half its height.
    model.span = 2 * basket.height;
}

}  // namespace jakago
