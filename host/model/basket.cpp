// One filled basket between the platens of a testing machine.
#include "host/model/baskets.hpp"
#include "host/model/generators.hpp"
#include "host/model/parts.hpp"
#include "host/model/spacing.hpp"

namespace jakago {
namespace {

/// The basket first settles under its weight and the normal stress. Then the top platen is driven.
void add_test(const BasketSpec& basket, Model& model) {
    const Group& top = model.groups["top"].complete();
    model.hold(model.groups["base"].complete().nodes, {basket.rough, basket.rough, true});
    if (basket.rough) {
        for (const Index node : top.nodes) model.leader[node] = top.nodes.front();
        model.hold(top.nodes, {true, true, false});
    }
    Stage seating(StagePlan{.name = "seat", .gravity = true});
    add_traction(model, top.facets, {0, 0, -basket.normal_stress}, seating);
    model.stages.push_back(std::move(seating));

    const int axis = basket.sheared ? 0 : 2;
    Stage test(StagePlan{basket.sheared ? "shear" : "compression", basket.increments});
    for (const Index node : top.nodes) {
        if (model.leader[node] == node)
            test.moves.push_back({node, axis, (basket.sheared ? 1 : -1) * basket.strain * basket.height});
    }
    model.stages.push_back(std::move(test));
    model.probes.push_back(
        {"platen_force", {Quantity::Field::reaction, axis, "N"}, Reduction::sum, top.nodes});
    model.probes.push_back(
        {"platen_travel", {Quantity::Field::displacement, axis, "m"}, Reduction::mean, top.nodes});
}

}  // namespace

ModelSize size_of(const BasketSpec& basket) {
    const double cells = std::max(1.0, basket.length / basket.diaphragm_spacing);
    const double x = parts_in(basket.width, basket.element_size);
    const double y = cells * parts_in(basket.length / cells, basket.element_size);
    const double z = parts_in(basket.height, basket.element_size);
    return {x * y * z, basket.parts.mesh ? 4 * y * (x + z) + 2 * (cells + 1) * x * z : 0};
}

void generate(const BasketSpec& basket, Model& model) {
    const std::vector<double> diaphragms = cuts_between(0, basket.length, basket.diaphragm_spacing);
    std::vector<double> breaks = diaphragms;
    breaks.insert(breaks.end(), {0, basket.length});
    const std::vector<double> stations = lines_through(breaks, basket.element_size);
    const Lattice lattice =
        Lattice::on_lines(model, {lines_through({0, basket.width}, basket.element_size), stations,
                                  lines_through({0, basket.height}, basket.element_size)});
    BasketRow row{lattice, {0, lattice.high()[1]}, {}};
    for (const double y : diaphragms) row.diaphragms.push_back(nearest_line(stations, y));
    add_baskets(basket.parts, row, model);

    for (Index node = 0; node < std::ssize(model.coordinates); ++node)
        model.groups["basket"].nodes.push_back(node);
    model.groups["base"].facets = lattice.side(2, false);
    model.groups["top"].facets = lattice.side(2, true);
    std::vector<Facet>& sides = model.groups["sides"].facets;
    for (int side = 0; side < 4; ++side) {
        for (const Facet& facet : lattice.side(side / 2, side % 2 == 1)) sides.push_back(facet);
    }
    add_test(basket, model);
    model.basket = basket;
    model.runaway = 0.5 * basket.height;
}

}  // namespace jakago
