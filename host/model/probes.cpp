#include "host/model/probes.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jakago {
namespace {

/// The kinds of element that have the quantity, in the order in which they are tried.
std::vector<Cell> carriers(Quantity::Field field) {
    switch (field) {
        case Quantity::Field::axial_force:
            return {Cell::bar};
        case Quantity::Field::utilisation:
            return {Cell::membrane, Cell::bar};
        case Quantity::Field::plastic_strain:
            return {Cell::solid, Cell::bar};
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
            visit(ElementAddress{part, i}, set.nodes_of(i));
    }
}

/// The elements that lie wholly in the group. Failing those, the solids with a face in it.
std::vector<ElementAddress> elements_in(const Model& model, const Group& group, Quantity::Field field) {
    std::vector<bool> inside(model.coordinates.size());
    for (const Index node : group.nodes) inside[node] = true;
    std::vector<ElementAddress> found;
    for (const bool by_face : {false, true}) {
        for (const Cell cell : carriers(field)) {
            for_each_element(model, cell, [&](const ElementAddress& element, std::span<const Index> nodes) {
                const auto count = std::ranges::count_if(nodes, [&](Index node) { return inside[node]; });
                if (count >= (by_face ? 4 : std::ssize(nodes))) found.push_back(element);
            });
            if (!found.empty()) return found;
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

Index node_near(const Model& model, const Point& at) {
    const auto nearest =
        std::ranges::min_element(model.coordinates, {}, [&](const Point& p) { return norm(p - at); });
    return static_cast<Index>(nearest - model.coordinates.begin());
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

}  // namespace

const Group* find_group(const Model& model, const Reference& group, Diagnostics& diagnostics) {
    if (const auto found = model.groups.find(group.name); found != model.groups.end()) return &found->second;
    std::vector<std::string> names;
    for (const auto& [name, members] : model.groups) names.push_back(name);
    diagnostics.error(fmt::format("{} is \"{}\", but the model has no such group. {}", group.place,
                                  group.name, advice(group.name, names)));
    return nullptr;
}

Probe place_probe(const Model& model, const ProbeSpec& spec, Diagnostics& diagnostics) {
    Probe probe{spec.name, spec.quantity, spec.reduction};
    const Group* group = spec.at ? nullptr : find_group(model, spec.group, diagnostics);
    if (!spec.at && group == nullptr) return probe;
    if (spec.at && lies_outside(model, *spec.at)) {
        diagnostics.error(fmt::format("{} is ({:g}, {:g}, {:g}) m, which lies outside the model.",
                                      spec.group.place, spec.at->x, spec.at->y, spec.at->z));
    } else if (spec.quantity.at_nodes()) {
        probe.nodes = spec.at ? std::vector{node_near(model, *spec.at)} : group->nodes;
    } else {
        const Quantity::Field field = spec.quantity.field;
        probe.elements = spec.at ? element_near(model, *spec.at, field) : elements_in(model, *group, field);
        if (probe.elements.empty())
            diagnostics.error(spec.group.place + " has no element with the probe's quantity.");
    }
    return probe;
}

}  // namespace jakago
