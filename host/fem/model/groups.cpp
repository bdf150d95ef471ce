#include "host/fem/model/groups.hpp"

#include <fmt/core.h>

namespace jakago {

using mesh::key_of;

void object_to(const Reference& group, std::string_view clause, Diagnostics& diagnostics) {
    diagnostics.error(fmt::format("{} is \"{}\", which {}.", group.place, group.name, clause));
}

const Group& meaning_of(const Model& model, const std::string& name, Use use) {
    const auto& namesakes = use == Use::nodes ? model.node_sets : model.surfaces;
    return (use != Use::elements && namesakes.contains(name) ? namesakes : model.groups).at(name);
}

const Group* find_group(const Model& model, const Reference& group, Use use, Diagnostics& diagnostics) {
    auto found = model.groups.find(group.name);
    if (found == model.groups.end()) {
        found = std::ranges::find(model.groups, lower_case(group.name),
                                  [](const auto& entry) { return lower_case(entry.first); });
    }
    if (found != model.groups.end()) {
        const Group& meant = meaning_of(model, found->first, use);
        if (model.partition.any(!meant.nodes.empty())) return &meant;
        object_to(group, "holds no node of any element", diagnostics);
        return nullptr;
    }
    std::vector<std::string> names;
    for (const auto& [name, members] : model.groups) names.push_back(name);
    diagnostics.error(unknown_group(group, names));
    return nullptr;
}

std::vector<bool> mask_of(const Model& model, std::span<const Index> nodes) {
    std::vector<bool> mask(model.coordinates.size());
    for (const Index node : nodes) mask[node] = true;
    return mask;
}

bool all_in(const std::vector<bool>& mask, std::span<const Index> nodes) {
    return std::ranges::all_of(nodes, [&](Index node) { return mask[node]; });
}

std::array<Point, 2> bounds_of(const Model& model, std::span<const Index> nodes) {
    Point low = Point::all(unlimited);
    Point high = -low;
    for (const Index node : nodes) {
        for (int axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], model.coordinates[node][axis]);
            high[axis] = std::max(high[axis], model.coordinates[node][axis]);
        }
    }
    return {low, high};
}

Point centre_of(const Model& model, std::span<const Index> nodes) {
    Point sum{};
    for (const Index node : nodes) sum += model.coordinates[node];
    return (1.0 / static_cast<double>(nodes.size())) * sum;
}

std::string place_in_words(const Model& model, const Point& at) {
    const auto rounded = [](double value) { return std::round(1e6 * value) / 1e6 + 0.0; };
    return fmt::format("({:.9g}, {:.9g}{}) m", rounded(at.x), rounded(at.y),
                       model.plane ? "" : fmt::format(", {:.9g}", rounded(at.z)));
}

Members::Members(const Model& model, const Group& group) : inside_(mask_of(model, group.nodes)) {
    const auto add = [&](Cell cell, std::span<const Index> nodes) { cells_[cell].insert(key_of(nodes)); };
    for (const Brick& cell : group.bricks) add(Cell::solid, cell);
    for (const Quad& cell : group.quads) add(Cell::solid, cell);
    for (const Line& cell : group.lines) add(Cell::bar, cell);
    for (const Facet& facet : group.facets) {
        add(Cell::membrane, facet);
        for (int c = 0; c < 4; ++c)
            add(Cell::membrane, std::array{facet[c], facet[(c + 1) % 4], facet[(c + 2) % 4]});
    }
}

bool Members::contain(Cell cell, std::span<const Index> nodes) const {
    if (cell == Cell::link || !all_in(inside_, nodes)) return false;
    if (cells_.empty()) return true;
    if (cell == Cell::hinge) return has_own(Cell::membrane);
    return has_own(cell) && cells_.at(cell).contains(key_of(nodes));
}

std::vector<Facet> sides_of(std::span<const Index> solid) {
    std::vector<Facet> sides;
    for (const std::vector<int>& face :
         mesh::topology_of(solid.size() == 8 ? mesh::Form::hexahedron : mesh::Form::quadrilateral).faces) {
        const auto at = [&](int i) { return solid[face[i]]; };
        sides.push_back(face.size() == 4 ? Facet{at(0), at(1), at(2), at(3)}
                                         : Facet{at(0), at(1), at(1), at(0)});
    }
    return sides;
}

Index corner_behind(std::span<const Index> solid, const Facet& side, int corner) {
    const mesh::Form form = solid.size() == 8 ? mesh::Form::hexahedron : mesh::Form::quadrilateral;
    for (const auto& [a, b] : mesh::topology_of(form).edges) {
        for (const auto& [from, to] : {std::pair(solid[a], solid[b]), std::pair(solid[b], solid[a])}) {
            if (from == side[corner] && std::ranges::count(side, to) == 0) return to;
        }
    }
    return side[corner];
}

std::vector<Face> surface_of(const Model& model, const Group& group, std::size_t stage) {
    const std::vector<bool> inside = mask_of(model, group.nodes);
    std::map<mesh::Key, Face> free;
    std::set<mesh::Key> inner;
    bool holds_a_solid = false;
    for (const Part& part : model.parts) {
        if (part.set.cell() != Cell::solid || !part.is_present(stage)) continue;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            const std::span<const Index> nodes = part.set.nodes_of(e);
            if (std::ranges::none_of(nodes, [&](Index node) { return inside[node]; })) continue;
            holds_a_solid = holds_a_solid || all_in(inside, nodes);
            for (const Facet& side : sides_of(nodes)) {
                if (!all_in(inside, side)) continue;
                if (free.erase(key_of(side)) == 0) {
                    free[key_of(side)] = {side, &part, e};
                } else if (!group.facets.empty()) {
                    inner.insert(key_of(side));
                }
            }
        }
    }
    std::vector<Face> surface;
    for (const Facet& facet : group.facets) {
        const auto found = free.find(key_of(facet));
        surface.push_back(found != free.end() ? found->second
                                              : Face{facet, nullptr, 0, inner.contains(key_of(facet))});
        if (group.has_sides) surface.back().facet = facet;
    }
    if (group.facets.empty() && group.lines.empty() && !holds_a_solid) {
        for (const auto& [key, face] : free) surface.push_back(face);
    }
    return surface;
}

std::string unknown_group(const Reference& group, const std::vector<std::string>& names) {
    return fmt::format("{} is \"{}\", but the model has no such group. {}", group.place, group.name,
                       advice(group.name, names));
}

}  // namespace jakago
