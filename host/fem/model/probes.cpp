#include <fmt/core.h>

#include <algorithm>

#include "host/fem/model/scene_tables.hpp"

namespace jakago {
namespace {

/// The kinds of element that have the quantity, in the order in which they are tried.
std::vector<Cell> carriers(Quantity::Field field) {
    switch (field) {
        case Quantity::Field::axial_force:
            return {Cell::bar};
        case Quantity::Field::bending_moment:
            return {Cell::bar, Cell::membrane};
        case Quantity::Field::utilisation:
            return {Cell::membrane, Cell::bar};
        case Quantity::Field::excess_pressure:
            return {Cell::solid};
        case Quantity::Field::plastic_strain:
            return {Cell::solid, Cell::bar, Cell::membrane};
        default:
            return {Cell::solid, Cell::membrane, Cell::bar};
    }
}

template <class Visitor>
void for_each_element(const Model& model, Cell cell, const Visitor& visit) {
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        const ElementSet& set = model.parts[part].set;
        if (set.cell() != cell) continue;
        for (std::size_t i = 0, count = set.size(); i < count; ++i)
            visit(ElementAddress{part, i}, set.places_of(i));
    }
}

/// The elements that lie wholly in the group. Failing those, the solids with a face in it.
std::vector<ElementAddress> elements_in(const Model& model, const Group& group, Quantity::Field field) {
    const std::vector<bool> inside = mask_of(model, group.nodes);
    const Members members(model, group);
    std::vector<ElementAddress> found;
    for (const bool by_face : {false, true}) {
        for (const Cell cell : carriers(field)) {
            const bool has_own = model.partition.any(members.has_own(cell));
            for_each_element(model, cell, [&](const ElementAddress& element, std::span<const Index> nodes) {
                if (!by_face && has_own && !(members.has_own(cell) && members.contain(cell, nodes))) return;
                const auto count = std::ranges::count_if(nodes, [&](Index node) { return inside[node]; });
                if (count >= (by_face && cell == Cell::solid ? std::ssize(nodes) / 2 : std::ssize(nodes)))
                    found.push_back(element);
            });
            if (model.partition.any(!found.empty())) return found;
        }
    }
    return found;
}

std::vector<ElementAddress> element_near(const Model& model, const Point& at, Quantity::Field field) {
    std::vector<ElementAddress> best;
    double least = std::numeric_limits<double>::infinity();
    for (const Cell cell : carriers(field)) {
        for_each_element(model, cell, [&](const ElementAddress& element, std::span<const Index> nodes) {
            Point sum{};
            for (const Index node : nodes) sum += model.coordinates[node] - at;
            if (const double distance = norm(sum) / static_cast<double>(nodes.size()); distance < least) {
                least = distance;
                best = {element};
            }
        });
        if (!best.empty()) break;
    }
    return best;
}

/// Of the nodes that have the quantity, those in the group, or the one nearest to the place.
std::vector<Index> nodes_for(const Model& model, const ProbeSpec& spec, const Group* group) {
    std::vector<char> used(model.coordinates.size());
    for (const Part& part : model.parts) {
        for (const Index node : part.set.nodes) used[node] = 1;
    }
    model.partition.fold_at_nodes(used, std::bit_or<char>());
    const std::vector<bool> inside =
        group != nullptr ? mask_of(model, group->nodes) : std::vector<bool>(used.size(), true);
    std::vector<Index> nodes;
    for (Index node = 0; node < static_cast<Index>(model.partition.owned(model.node_count())); ++node) {
        if (used[node] == 0 || !inside[node] || (spec.quantity.turns() && !model.turning.contains(node)))
            continue;
        nodes.push_back(spec.quantity.turns() ? model.turning.at(node) : node);
    }
    if (group != nullptr || nodes.empty()) return nodes;
    const Point at = spec.at.value_or(Point{});
    return {std::ranges::min(nodes, {}, [&](Index node) { return norm(model.coordinates[node] - at); })};
}

bool lies_outside(const Model& model, const Point& at) {
    for (int axis = 0; axis < 3; ++axis) {
        const auto [low, high] =
            std::ranges::minmax(model.coordinates, {}, [=](const Point& p) { return p[axis]; });
        const double margin = std::max(model.shortest_edge, 0.05 * (high[axis] - low[axis]));
        if (at[axis] < low[axis] - margin || at[axis] > high[axis] + margin) return true;
    }
    return false;
}

/// A probe reads the node or the element that is nearest. That may be far off, in a coarse mesh or from a
/// hole.
void check_nearness(const Model& model, const ProbeSpec& spec, const Probe& probe, Diagnostics& diagnostics) {
    constexpr double tolerated_fraction = 0.05;
    if (!spec.at || probe.nodes.size() + probe.elements.size() != 1) return;
    const auto [low, high] =
        bounds_of(model, probe.nodes.empty()
                             ? model.parts[probe.elements[0].part].set.places_of(probe.elements[0].index)
                             : probe.nodes);
    if (GroupSpec{{}, low, high}.contains(*spec.at, tolerated_fraction * mesh::extent_of(model.coordinates)))
        return;
    diagnostics.warn(fmt::format("{} is {}, but the nearest {} is at {}, and the probe reads that.",
                                 spec.group.place, place_in_words(model, *spec.at),
                                 probe.nodes.empty() ? "element" : "node",
                                 place_in_words(model, 0.5 * (low + high))));
}

}  // namespace

Probe place_probe(const Model& model, const ProbeSpec& spec, Diagnostics& diagnostics) {
    Probe probe{spec.name, spec.quantity, spec.reduction};
    const Group* group = spec.at
                             ? nullptr
                             : find_group(model, spec.group,
                                          spec.quantity.at_nodes() ? Use::nodes : Use::elements, diagnostics);
    if (!spec.at && group == nullptr) return probe;
    if (spec.at && lies_outside(model, *spec.at)) {
        diagnostics.error(fmt::format("{} is ({:g}, {:g}, {:g}) m, which lies outside the model.",
                                      spec.group.place, spec.at->x, spec.at->y, spec.at->z));
    } else if (spec.quantity.at_nodes()) {
        probe.nodes = nodes_for(model, spec, group);
        if (!model.partition.any(!probe.nodes.empty()))
            diagnostics.error(spec.group.place + (spec.quantity.turns() ? " has no node of a beam or a shell."
                                                                        : " has no node of any part."));
        if (spec.quantity.turns())
            probe.scale = spec.quantity.field == Quantity::Field::reaction ? model.lever : 1 / model.lever;
    } else {
        const Quantity::Field field = spec.quantity.field;
        probe.elements = spec.at ? element_near(model, *spec.at, field) : elements_in(model, *group, field);
        if (!model.partition.any(!probe.elements.empty()))
            diagnostics.error(spec.group.place + " has no element with the probe's quantity.");
    }
    check_nearness(model, spec, probe, diagnostics);
    return probe;
}

}  // namespace jakago
