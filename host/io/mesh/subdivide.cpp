#include <algorithm>
#include <utility>

#include "host/io/mesh/mesh.hpp"

namespace jakago::mesh {
namespace {

/// Gives every edge, face and cell one node at its middle.
class Splitter {
public:
    explicit Splitter(Mesh& mesh) : mesh_(mesh), dimension_(mesh.dimension()) {}

    void split_all() {
        const std::vector<Cell> whole = std::exchange(mesh_.cells, {});
        std::vector<std::array<Index, 2>> pieces(whole.size());
        // Lines come last, because one is cut only if it runs along an edge that has been.
        for (const bool lines : {false, true}) {
            for (std::size_t i = 0; i < whole.size(); ++i) {
                if ((whole[i].form == Form::line) != lines) continue;
                pieces[i][0] = static_cast<Index>(mesh_.cells.size());
                split(whole[i]);
                pieces[i][1] = static_cast<Index>(mesh_.cells.size());
            }
        }
        const std::vector<bool> on_boundary = find_boundary(whole);
        const auto to_pieces = [&](std::vector<Index>& cells) {
            for (const Index cell : std::exchange(cells, {})) {
                for (Index piece = pieces[cell][0]; piece < pieces[cell][1]; ++piece) cells.push_back(piece);
            }
        };
        for (Sets* sets : mesh_.name_spaces()) {
            for (auto& [name, set] : *sets) {
                if (!set.nodes.empty()) extend(set.nodes, whole, on_boundary);
                to_pieces(set.cells);
                to_pieces(set.reversed);
            }
        }
        mesh_.middles.clear();
    }

private:
    static std::vector<Index> nodes_at(const Cell& cell, std::span<const int> corners) {
        std::vector<Index> nodes;
        for (const int c : corners) nodes.push_back(cell.nodes[c]);
        return nodes;
    }

    /// How far a curved edge's middle stands from its chord's.
    Point bow(Index a, Index b) const {
        const auto found = mesh_.middles.find({std::min(a, b), std::max(a, b)});
        return found == mesh_.middles.end()
                   ? Point{}
                   : mesh_.points[found->second] - 0.5 * (mesh_.points[a] + mesh_.points[b]);
    }

    Index middle_of(std::span<const Index> nodes, const Point& offset) {
        const Key key = key_of(nodes);
        if (key[1] == key.back()) return key[0];
        const auto [entry, is_new] = made_.try_emplace(key, static_cast<Index>(mesh_.points.size()));
        if (!is_new) return entry->second;
        if (const auto given = mesh_.middles.find({key[0], key[1]});
            key[2] == key.back() && given != mesh_.middles.end()) {
            return entry->second = given->second;
        }
        Point sum{};
        for (const Index node : nodes) sum += mesh_.points[node] - mesh_.points[nodes[0]];
        mesh_.points.push_back(mesh_.points[nodes[0]] + (1 / static_cast<double>(nodes.size())) * sum +
                               offset);
        return entry->second;
    }

    Index on_edge(Index a, Index b) { return middle_of(std::array{a, b}, {}); }

    // The weights are the serendipity shape functions of the mid-side nodes, at the centre.
    Index on_face(std::span<const Index> nodes) {
        Point offset{};
        for (std::size_t c = 0; c < nodes.size(); ++c)
            offset += (nodes.size() == 3 ? 4.0 / 9 : 0.5) * bow(nodes[c], nodes[(c + 1) % nodes.size()]);
        return middle_of(nodes, offset);
    }

    Index in_volume(const Cell& cell) {
        Point offset{};
        for (const auto [a, b] : cell.topology().edges) {
            const double weight = cell.form != Form::wedge ? 0.25 : a / 3 == b / 3 ? 2.0 / 9 : 1.0 / 3;
            offset += weight * bow(cell.nodes[a], cell.nodes[b]);
        }
        return middle_of(cell.corners(), offset);
    }

    /// The middle of the face that has three given corners.
    Index on_face_through(const Cell& cell, std::array<int, 3> corners) {
        const auto face = std::ranges::find_if(cell.topology().faces, [&](const std::vector<int>& candidate) {
            return std::ranges::all_of(corners, [&](int c) { return std::ranges::count(candidate, c) > 0; });
        });
        return on_face(nodes_at(cell, *face));
    }

    void split(const Cell& cell) {
        const Topology& topology = cell.topology();
        if (topology.dimension < 2) {
            const auto [a, b] = std::array{cell.nodes[0], cell.nodes[1]};
            if (cell.form == Form::point || !(made_.contains(key_of(cell.corners())) ||
                                              mesh_.middles.contains({std::min(a, b), std::max(a, b)}))) {
                return mesh_.cells.push_back(cell);
            }
            mesh_.cells.push_back({cell.id, Form::line, {a, on_edge(a, b)}});
            return mesh_.cells.push_back({cell.id, Form::line, {on_edge(a, b), b}});
        }
        for (int c = 0; c < topology.corners; ++c) {
            const auto [x, y, z] = topology.around[c];
            const Index corner = cell.nodes[c];
            const auto toward = [&](int other) { return on_edge(corner, cell.nodes[other]); };
            if (topology.dimension == 2) {
                mesh_.cells.push_back(
                    {cell.id, Form::quadrilateral, {corner, toward(x), on_face(cell.corners()), toward(y)}});
            } else {
                mesh_.cells.push_back(
                    {cell.id,
                     Form::hexahedron,
                     {corner, toward(x), on_face_through(cell, {c, x, y}), toward(y), toward(z),
                      on_face_through(cell, {c, x, z}), in_volume(cell), on_face_through(cell, {c, y, z})}});
            }
        }
    }

    /// The nodes, old and new, on faces that belong to one cell alone.
    std::vector<bool> find_boundary(const std::vector<Cell>& whole) {
        std::map<Key, std::vector<Index>> lone;
        for (const Cell& cell : whole) {
            if (cell.topology().dimension != dimension_) continue;
            for (const std::vector<int>& face : cell.topology().faces) {
                const std::vector<Index> nodes = nodes_at(cell, face);
                if (lone.erase(key_of(nodes)) == 0) lone[key_of(nodes)] = nodes;
            }
        }
        std::vector<bool> on_boundary(mesh_.points.size(), lone.empty());
        for (const auto& [key, nodes] : lone) {
            on_boundary[middle_of(nodes, {})] = true;
            for (std::size_t c = 0; c < nodes.size(); ++c)
                on_boundary[nodes[c]] = on_boundary[on_edge(nodes[c], nodes[(c + 1) % nodes.size()])] = true;
        }
        return on_boundary;
    }

    /// A new node joins a set of nodes that has all its parents. But a set on the boundary stays there, even
    /// where an edge cuts across a corner.
    void extend(std::vector<Index>& nodes, const std::vector<Cell>& whole,
                const std::vector<bool>& on_boundary) const {
        std::vector<bool> member(mesh_.points.size());
        for (const Index node : nodes) member[node] = true;
        const auto is_member = [&](Index node) { return node >= std::ssize(member) || member[node]; };
        const bool has_all = std::ranges::all_of(
            whole, [&](const Cell& cell) { return std::ranges::all_of(cell.corners(), is_member); });
        const bool stays_outside =
            !has_all && std::ranges::all_of(nodes, [&](Index node) { return on_boundary[node]; });
        for (const auto& [parents, node] : made_) {
            if (std::ranges::all_of(parents, is_member) && (on_boundary[node] || !stays_outside))
                nodes.push_back(node);
        }
    }

    Mesh& mesh_;
    int dimension_;
    std::map<Key, Index> made_;
};

}  // namespace

bool suits_one_point_elements(const Mesh& mesh, int dimension) {
    return mesh.middles.empty() && std::ranges::all_of(mesh.cells, [=](const Cell& cell) {
               return cell.topology().dimension != dimension || cell.form == Form::quadrilateral ||
                      cell.form == Form::hexahedron;
           });
}

void subdivide(Mesh& mesh) {
    Splitter(mesh).split_all();
}

}  // namespace jakago::mesh
