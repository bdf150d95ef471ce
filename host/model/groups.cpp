#include "host/model/groups.hpp"

#include <fmt/core.h>

#include <set>

namespace jakago {
namespace {

using mesh::key_of;

/// Adds each cell that lies inside, once.
class Selection {
public:
    explicit Selection(std::vector<bool> inside) : inside_(std::move(inside)) {}

    template <class Cells>
    void take(const Cells& cells, Cells& into) {
        for (const auto& cell : cells) {
            if (all_in(inside_, cell) && seen_.emplace(cell.size(), key_of(cell)).second)
                into.push_back(cell);
        }
    }

    bool touches(std::span<const Index> nodes) const {
        return std::ranges::any_of(nodes, [&](Index node) { return inside_[node]; });
    }

private:
    std::vector<bool> inside_;
    std::set<std::pair<std::size_t, mesh::Key>> seen_;
};

std::vector<Line> edges_of(std::span<const Facet> facets) {
    std::vector<Line> edges;
    for (const Facet& facet : facets) {
        for (int c = 0; c < 4; ++c) {
            if (facet[c] != facet[(c + 1) % 4]) edges.push_back({facet[c], facet[(c + 1) % 4]});
        }
    }
    return edges;
}

/// A box that holds whole solids gives those. A flat one gives their sides, and a thin one their edges.
void select_cells(const Model& model, Group& group) {
    Selection selection(mask_of(model, group.nodes));
    std::vector<Facet> sides;
    std::vector<Line> lines;
    const auto offer = [&](std::span<const Index> solid) {
        if (selection.touches(solid)) std::ranges::copy(sides_of(solid), std::back_inserter(sides));
    };
    for (const auto& [name, other] : model.groups) {
        selection.take(other.bricks, group.bricks);
        selection.take(other.quads, group.quads);
        std::ranges::for_each(other.bricks, offer);
        std::ranges::for_each(other.quads, offer);
        std::ranges::copy(other.facets, std::back_inserter(sides));
        std::ranges::copy(other.lines, std::back_inserter(lines));
    }
    for (const Part& part : model.parts) {
        for (std::size_t e = 0; part.set.cell() == Cell::solid && e < part.set.size(); ++e) {
            Brick brick{};  // only the 3-D generators bring their own solids
            std::ranges::copy(part.set.nodes_of(e), brick.begin());
            selection.take(std::vector{brick}, group.bricks);
            offer(brick);
        }
    }
    if (!group.bricks.empty() || !group.quads.empty()) return;
    selection.take(sides, group.facets);
    selection.take(lines, group.lines);
    if (model.plane || group.facets.empty()) selection.take(edges_of(sides), group.lines);
}

}  // namespace

void object_to(const Reference& group, std::string_view clause, Diagnostics& diagnostics) {
    diagnostics.error(fmt::format("{} is \"{}\", which {}.", group.place, group.name, clause));
}

const Group* find_group(const Model& model, const Reference& group, Diagnostics& diagnostics) {
    auto found = model.groups.find(group.name);
    if (found == model.groups.end()) {
        found = std::ranges::find(model.groups, lower_case(group.name),
                                  [](const auto& entry) { return lower_case(entry.first); });
    }
    if (found != model.groups.end()) {
        if (!found->second.nodes.empty()) return &found->second;
        object_to(group, "holds no node of any element", diagnostics);
        return nullptr;
    }
    std::vector<std::string> names;
    for (const auto& [name, members] : model.groups) names.push_back(name);
    diagnostics.error(fmt::format("{} is \"{}\", but the model has no such group. {}", group.place,
                                  group.name, advice(group.name, names)));
    return nullptr;
}

void add_group(const GroupSpec& spec, Model& model, Diagnostics& diagnostics) {
    if (model.groups.contains(spec.name.name))
        return object_to(spec.name, "is already the name of a group", diagnostics);
    const double margin = 1e-6 * mesh::extent_of(model.coordinates);
    Group group;
    for (Index node = 0; node < std::ssize(model.coordinates); ++node) {
        if (spec.contains(model.coordinates[node], margin)) group.nodes.push_back(node);
    }
    if (group.nodes.empty())
        object_to(spec.name,
                  "has no node within its bounds. They must lie on the mesh's lines, or round them",
                  diagnostics);
    select_cells(model, group);
    model.groups[spec.name.name] = std::move(group);
}

std::vector<bool> mask_of(const Model& model, std::span<const Index> nodes) {
    std::vector<bool> mask(model.coordinates.size());
    for (const Index node : nodes) mask[node] = true;
    return mask;
}

bool all_in(const std::vector<bool>& mask, std::span<const Index> nodes) {
    return std::ranges::all_of(nodes, [&](Index node) { return mask[node]; });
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

std::vector<Face> surface_of(const Model& model, const Group& group, std::size_t stage) {
    const std::vector<bool> inside = mask_of(model, group.nodes);
    std::map<mesh::Key, Face> free;
    bool holds_a_solid = false;
    for (const Part& part : model.parts) {
        if (part.set.cell() != Cell::solid || !part.is_present(stage)) continue;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            const std::span<const Index> nodes = part.set.nodes_of(e);
            if (std::ranges::none_of(nodes, [&](Index node) { return inside[node]; })) continue;
            holds_a_solid = holds_a_solid || all_in(inside, nodes);
            for (const Facet& side : sides_of(nodes)) {
                if (all_in(inside, side) && free.erase(key_of(side)) == 0) free[key_of(side)] = {side, &part};
            }
        }
    }
    std::vector<Face> surface;
    for (const Facet& facet : group.facets) {
        const auto found = free.find(key_of(facet));
        surface.push_back(found != free.end() ? found->second : Face{facet, nullptr});
    }
    if (group.facets.empty() && group.lines.empty() && !holds_a_solid) {
        for (const auto& [key, face] : free) surface.push_back(face);
    }
    return surface;
}

}  // namespace jakago
