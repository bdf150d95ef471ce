#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "host/io/input_error.hpp"
#include "host/io/mesh/mesh.hpp"

namespace jakago::mesh {
namespace {

/// The Jacobians at a cell's corners.
struct Jacobians {
    double least = unlimited, mean = 0;
    double size = 0;  ///< what they would be in a cube with the cell's longest edge
};

Jacobians jacobians_of(const Mesh& mesh, const Cell& cell) {
    const Topology& topology = cell.topology();
    Jacobians found;
    for (int c = 0; c < topology.corners; ++c) {
        const auto edge = [&](int i) {
            return mesh.points[cell.nodes[topology.around[c][i]]] - mesh.points[cell.nodes[c]];
        };
        const double jacobian =
            dot(cross(edge(0), edge(1)), topology.dimension == 3 ? edge(2) : Point{0, 0, 1});
        found.least = std::min(found.least, jacobian);
        found.mean += jacobian / topology.corners;
        found.size = std::max(found.size, std::pow(norm(edge(0)), topology.dimension));
    }
    return found;
}

/// A face with its sense: a plane cell's edge as it is, and otherwise its corners from the least one on.
std::array<Index, 4> directed(const Cell& cell, const std::vector<int>& face) {
    std::array<Index, 4> nodes{-1, -1, -1, -1};
    for (std::size_t c = 0; c < face.size(); ++c) nodes[c] = cell.nodes[face[c]];
    const auto end = nodes.begin() + static_cast<std::ptrdiff_t>(face.size());
    if (face.size() > 2) std::rotate(nodes.begin(), std::min_element(nodes.begin(), end), end);
    return nodes;
}

/// A cell that is folded over its neighbours looks merely clockwise. But once it is turned, it lies on the
/// same side of a face as they do. The one that had to be turned against the rest is to blame.
void find_folds(const Mesh& mesh, int dimension, const std::vector<bool>& turned, std::set<Id>& tangled) {
    std::vector<std::pair<std::array<Index, 4>, Index>> faces;
    for (Index i = 0; i < std::ssize(mesh.cells); ++i) {
        const Cell& cell = mesh.cells[i];
        if (cell.topology().dimension != dimension) continue;
        for (const std::vector<int>& face : cell.topology().faces) {
            const std::array<Index, 4> nodes = directed(cell, face);
            const Key distinct = key_of(std::span(nodes).first(face.size()));
            if (distinct[dimension - 1] != distinct.back()) faces.emplace_back(nodes, i);
        }
    }
    std::ranges::sort(faces);
    const bool mostly_turned =
        2 * std::count(turned.begin(), turned.end(), true) >
        std::ranges::count(mesh.cells, dimension, [](const Cell& cell) { return cell.topology().dimension; });
    for (std::size_t i = 1; i < faces.size(); ++i) {
        if (faces[i].first != faces[i - 1].first) continue;
        tangled.insert(mesh.cells[faces[turned[faces[i - 1].second] != mostly_turned ? i - 1 : i].second].id);
    }
}

}  // namespace

void orient(Mesh& mesh, int dimension) {
    std::set<Id> tangled;
    std::vector<bool> turned(mesh.cells.size());
    for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
        Cell& cell = mesh.cells[i];
        if (cell.form == Form::line && norm(mesh.points[cell.nodes[1]] - mesh.points[cell.nodes[0]]) == 0)
            tangled.insert(cell.id);
        if (cell.topology().dimension != dimension) continue;
        if (jacobians_of(mesh, cell).mean < 0) {
            const Cell before = cell;
            for (int c = 0; c < cell.topology().corners; ++c)
                cell.nodes[c] = before.nodes[cell.topology().mirrored[c]];
            turned[i] = true;
        }
        // A corner may be flat or collapsed, as when a hexahedron stands in for a wedge, but not inside out.
        const Jacobians found = jacobians_of(mesh, cell);
        if (found.least < -0.05 * found.mean || found.mean <= 1e-10 * found.size) tangled.insert(cell.id);
    }
    if (tangled.empty()) find_folds(mesh, dimension, turned, tangled);
    if (tangled.empty()) return;

    std::vector<Id> named(tangled.begin(), tangled.end());
    named.resize(std::min<std::size_t>(named.size(), 10));
    throw InputError(fmt::format(
        "{}: element {}{} {} tangled: flat, twisted, or lying over a neighbour. Mend the mesh there.",
        mesh.file, fmt::join(named, ", element "),
        named.size() < tangled.size() ? fmt::format(" and {} more", tangled.size() - named.size()) : "",
        tangled.size() == 1 ? "is" : "are"));
}

}  // namespace jakago::mesh
