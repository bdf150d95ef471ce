#include "host/fem/model/mesh_checks.hpp"

#include <fmt/core.h>

#include "host/fem/model/bodies.hpp"

namespace jakago {
namespace {

/// A node touches a side that is nearer than this fraction of the side's shortest edge.
constexpr double touching_fraction = 0.002;

/// A k-d tree, held as the order of its nodes.
class NodeTree {
public:
    NodeTree(const Model& model, std::vector<Index> nodes)
        : at_(model.coordinates), nodes_(std::move(nodes)), axes_(model.plane ? 2 : 3) {
        sort(nodes_, 0);
    }

    std::vector<Index> within(const Point& low, const Point& high) const {
        std::vector<Index> found;
        search(nodes_, 0, {{}, low, high}, found);
        return found;
    }

private:
    void sort(std::span<Index> nodes,
              int axis) {  // NOLINT(misc-no-recursion): as deep as the logarithm of their number
        if (nodes.size() < 2) return;
        const std::size_t half = nodes.size() / 2;
        std::ranges::nth_element(nodes, nodes.begin() + std::ssize(nodes) / 2, {},
                                 [&](Index node) { return at_[node][axis]; });
        sort(nodes.first(half), (axis + 1) % axes_);
        sort(nodes.subspan(half + 1), (axis + 1) % axes_);
    }

    // NOLINTNEXTLINE(misc-no-recursion): likewise
    void search(std::span<const Index> nodes, int axis, const GroupSpec& box,
                std::vector<Index>& found) const {
        if (nodes.empty()) return;
        const std::size_t half = nodes.size() / 2;
        const Point& at = at_[nodes[half]];
        if (box.contains(at, 0)) found.push_back(nodes[half]);
        if (box.low[axis] <= at[axis]) search(nodes.first(half), (axis + 1) % axes_, box, found);
        if (box.high[axis] >= at[axis]) search(nodes.subspan(half + 1), (axis + 1) % axes_, box, found);
    }

    const std::vector<Point>& at_;
    std::vector<Index> nodes_;
    int axes_;
};

/// From the origin. The triangle may have collapsed to a line.
double distance_to_triangle(const std::array<Point, 3>& corners) {
    const Point normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
    bool is_over_it = norm(normal) > 0;
    double nearest = unlimited;
    for (int c = 0; c < 3; ++c) {
        const Point edge = corners[(c + 1) % 3] - corners[c];
        const double along = std::clamp(-dot(corners[c], edge) / std::max(dot(edge, edge), tiny), 0.0, 1.0);
        nearest = std::min(nearest, norm(corners[c] + along * edge));
        is_over_it = is_over_it && dot(cross(corners[c], edge), normal) >= 0;
    }
    return is_over_it ? std::abs(dot(corners[0], normal)) / norm(normal) : nearest;
}

Facet sorted(Facet facet) {
    std::ranges::sort(facet);
    return facet;
}

/// The free sides of the solids, and the sheets and lines themselves. A line is (a, b, b, a).
std::vector<Facet> outer_facets(const Model& model) {
    std::vector<Facet> outer;
    std::vector<std::pair<Facet, Facet>> sides;
    for (const Part& part : model.parts) {
        for (std::size_t e = 0, count = part.set.cell() < Cell::link ? part.set.size() : 0; e < count; ++e) {
            const std::span<const Index> n = part.set.places_of(e);
            if (part.set.cell() != Cell::solid) {
                outer.push_back(n.size() == 2 ? Facet{n[0], n[1], n[1], n[0]}
                                              : Facet{n[0], n[1], n[2], n.back()});
                continue;
            }
            for (const Facet& side : sides_of(n)) sides.emplace_back(sorted(side), side);
        }
    }
    std::ranges::sort(sides);
    for (std::size_t i = 0; i < sides.size(); ++i) {
        const auto is_shared_with = [&](std::size_t other) {
            return other < sides.size() && sides[other].first == sides[i].first;
        };
        if (!is_shared_with(i - 1) && !is_shared_with(i + 1)) outer.push_back(sides[i].second);
    }
    return outer;
}

void check_touching_nodes(const Model& model, const std::vector<bool>& used, std::size_t mesh_nodes,
                          Diagnostics& diagnostics) {
    std::vector<Index> nodes;
    for (std::size_t node = 0; node < mesh_nodes; ++node) {
        if (used[node]) nodes.push_back(static_cast<Index>(node));
    }
    const NodeTree tree(model, std::move(nodes));
    std::set<Index> coincident;
    std::set<Index> hanging;
    for (const Facet& facet : outer_facets(model)) {
        if (static_cast<std::size_t>(std::ranges::max(facet)) >= mesh_nodes) continue;
        const auto corner = [&](int c) { return model.coordinates[facet[c % 4]]; };
        double reach = unlimited;
        for (int c = 0; c < 4; ++c) {
            if (const double edge = norm(corner(c + 1) - corner(c)); edge > 0)
                reach = std::min(reach, touching_fraction * edge);
        }
        if (reach == unlimited) continue;
        const auto [low, high] = bounds_of(model, facet);
        for (const Index node : tree.within(low - Point::all(reach), high + Point::all(reach))) {
            if (std::ranges::count(facet, node) > 0) continue;
            const auto to = [&](int c) { return corner(c) - model.coordinates[node]; };
            if (std::min({norm(to(0)), norm(to(1)), norm(to(2)), norm(to(3))}) <= reach) {
                coincident.insert(node);
            } else if (std::min(distance_to_triangle({to(0), to(1), to(2)}),
                                distance_to_triangle({to(0), to(2), to(3)})) <= reach) {
                hanging.insert(node);
            }
        }
    }
    const auto first_of = [&](const std::set<Index>& found) {
        return place_in_words(model, model.coordinates[*found.begin()]);
    };
    if (!coincident.empty()) {
        diagnostics.warn(fmt::format(
            "{} of the mesh's nodes coincide with another but are not joined to it, as at {}. No force "
            "passes between "
            "them. If they should be one, merge them: in Gmsh with Coherence or BooleanFragments.",
            coincident.size(), first_of(coincident)));
    }
    if (!hanging.empty()) {
        diagnostics.warn(
            fmt::format("{} of the mesh's nodes lie on the side of an element but are not joined to it, as "
                        "at {}. No force passes "
                        "there. Meshes that touch must share their nodes.",
                        hanging.size(), first_of(hanging)));
    }
}

void check_repeated_elements(const Model& model, const Part& part, Diagnostics& diagnostics) {
    if (part.set.cell() != Cell::membrane && part.set.cell() != Cell::bar) return;
    std::vector<mesh::Key> keys;
    for (std::size_t e = 0, count = part.set.size(); e < count; ++e)
        keys.push_back(mesh::key_of(part.set.places_of(e)));
    std::ranges::sort(keys);
    if (const auto twin = std::ranges::adjacent_find(keys); twin != keys.end()) {
        diagnostics.warn(
            fmt::format("The mesh has elements of \"{}\" twice on the same nodes, as at {}. Both count.",
                        part.name, place_in_words(model, model.coordinates[twin->front()])));
    }
}

/// Solid cells with no part have a warning of their own.
void check_bare_elements(const Model& model, std::vector<bool> used, Diagnostics& diagnostics) {
    for (const auto& [name, group] : model.groups) {
        const auto cover = [&](const auto& cell) {
            for (const Index node : cell) used[node] = true;
        };
        std::ranges::for_each(group.bricks, cover);
        std::ranges::for_each(group.quads, cover);
    }
    for (const auto& [name, group] : model.groups) {
        const auto is_bare = [&](const auto& cell) { return !all_in(used, cell); };
        if (std::ranges::none_of(group.lines, is_bare) && std::ranges::none_of(group.facets, is_bare))
            continue;
        return diagnostics.warn(fmt::format(
            "The group \"{}\" has lines or surfaces that belong to no part, and are left out.", name));
    }
}

}  // namespace

void check_joins(const Scene& scene, const Model& model, std::size_t mesh_nodes, Diagnostics& diagnostics) {
    std::vector<bool> used(model.coordinates.size());
    for (const Part& part : model.parts) {
        for (const Index node : part.set.nodes) used[node] = true;
        check_repeated_elements(model, part, diagnostics);
    }
    // Nodes that a contact names are meant to be apart.
    std::vector<bool> to_join = used;
    std::vector<std::vector<Index>> in_contact;
    for (const ContactSpec& contact : scene.contacts) {
        std::vector<Index>& nodes = in_contact.emplace_back();
        Diagnostics reported_later;
        for (const Reference& name : contact.groups) {
            if (const Group* group = find_group(model, name, Use::surface, reported_later))
                std::ranges::copy(group->nodes, std::back_inserter(nodes));
        }
        for (const Index node : nodes) to_join[node] = false;
    }
    check_touching_nodes(model, to_join, mesh_nodes, diagnostics);
    check_bare_elements(model, used, diagnostics);
    const Bodies bodies(model, {}, in_contact);
    if (bodies.all.size() < 2) return;
    const auto smallest =
        std::ranges::min_element(bodies.all, {}, [](const auto& entry) { return entry.second.elements; });
    diagnostics.warn(
        fmt::format("The mesh is in {} separate pieces, which share no node. The smallest, {}, is joined to "
                    "nothing else.",
                    bodies.all.size(), smallest->second.in_words(model)));
}

std::optional<Point> find_opposed_normals(const Model& model, std::span<const Facet> facets) {
    // Neighbours that agree run along their common edge in opposite senses. In plane strain, one starts where
    // the other ends.
    std::vector<std::pair<Line, bool>> joins;
    for (const Facet& facet : facets) {
        for (int c = 0; c < (model.plane ? 2 : 4); ++c) {
            const auto [from, to] = std::array{facet[c], facet[(c + 1) % 4]};
            if (model.plane) {
                joins.push_back({{from, from}, c == 0});
            } else if (from != to) {
                joins.push_back({{std::min(from, to), std::max(from, to)}, from < to});
            }
        }
    }
    std::ranges::sort(joins);
    for (std::size_t i = 0; i + 1 < joins.size(); ++i) {
        const auto meets = [&](std::size_t other) {
            return other < joins.size() && joins[other].first == joins[i].first;
        };
        if (joins[i] == joins[i + 1] && !meets(i - 1) && !meets(i + 2))
            return 0.5 * (model.coordinates[joins[i].first[0]] + model.coordinates[joins[i].first[1]]);
    }
    return {};
}

}  // namespace jakago
