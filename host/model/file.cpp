// A model from a user's mesh.
#include <fmt/core.h>

#include "host/model/generators.hpp"
#include "host/scene/input_error.hpp"

namespace jakago {
namespace {

using mesh::Form;

void flatten(mesh::Mesh& mesh) {
    const double level = mesh.points[mesh.cells[0].nodes[0]].z;
    const double tolerance = 1e-6 * mesh::extent_of(mesh.points);
    for (const mesh::Cell& cell : mesh.cells) {
        if (std::ranges::any_of(cell.corners(), [&](Index node) {
                return std::abs(mesh.points[node].z - level) > tolerance;
            })) {
            throw InputError(
                fmt::format("{}: element {} leaves the x-y plane. A mesh with no volumes can be solid only "
                            "in plane strain, "
                            "and must be drawn in that plane.",
                            mesh.file, cell.id));
        }
    }
    for (Point& at : mesh.points) at.z = 0;
}

/// `subdivide` cuts a line that has a mid-side node.
void give_beams_middles(mesh::Mesh& mesh, const std::vector<std::string>& groups) {
    for (const auto& [name, set] : mesh.sets) {
        if (std::ranges::count(groups, lower_case(name),
                               [](const std::string& group) { return lower_case(group); }) == 0)
            continue;
        for (const Index index : set.cells) {
            const mesh::Cell& cell = mesh.cells[index];
            const auto [a, b] = std::minmax(cell.nodes[0], cell.nodes[1]);
            if (cell.form == Form::line &&
                mesh.middles.try_emplace({a, b}, static_cast<Index>(mesh.points.size())).second)
                mesh.points.push_back(0.5 * (mesh.points[a] + mesh.points[b]));
        }
    }
}

/// `numbers` holds the model's node for each of the mesh's.
void add_to(Group& group, const mesh::Cell& cell, const std::vector<Index>& numbers, bool plane) {
    Brick n{};
    std::ranges::transform(cell.corners(), n.begin(), [&](Index node) { return numbers[node]; });
    if (cell.form == Form::hexahedron) {
        group.bricks.push_back(n);
    } else if (cell.topology().dimension == 2) {
        (plane ? group.quads : group.facets).push_back({n[0], n[1], n[2], n[cell.topology().corners - 1]});
    } else if (cell.form == Form::point) {
        group.nodes.push_back(n[0]);
    } else if (plane) {
        group.add_edge({n[0], n[1]});
    } else {
        group.lines.push_back({n[0], n[1]});
    }
}

}  // namespace

ModelSize size_of(const FileSpec& file) {
    const int dimension = file.mesh->dimension();
    const bool whole = mesh::suits_one_point_elements(*file.mesh, dimension);
    ModelSize size;
    for (const mesh::Cell& cell : file.mesh->cells) {
        if (cell.topology().dimension == dimension) size.solids += whole ? 1 : cell.topology().corners;
    }
    if (file.halved) size.solids *= 1 << dimension;
    return size;
}

void generate(const FileSpec& file, Model& model) {
    mesh::Mesh mesh = *file.mesh;
    model.source = fmt::format("{} nodes and {} elements", mesh.nodes_in_file, mesh.cells_in_file);
    model.warnings.insert(model.warnings.end(), mesh.warnings.begin(), mesh.warnings.end());
    const int solid = model.plane ? 2 : 3;
    if (model.plane) flatten(mesh);
    mesh::orient(mesh, solid);
    if (!mesh::suits_one_point_elements(mesh, solid) ||
        (file.has_shells && !mesh::suits_one_point_elements(mesh, 2)))
        mesh::subdivide(mesh);

    const int dimension = mesh.dimension();
    if (const auto [all, is_new] = mesh.sets.try_emplace("all"); is_new) {
        for (Index i = 0; i < std::ssize(mesh.cells); ++i) {
            if (mesh.cells[i].topology().dimension == dimension) all->second.cells.push_back(i);
        }
    }
    if (file.halved) {
        give_beams_middles(mesh, file.beam_groups);
        mesh::subdivide(mesh);
    }

    std::vector<Index> numbers(mesh.points.size(), -1);
    for (const mesh::Cell& cell : mesh.cells) {
        for (const Index node : cell.corners()) numbers[node] = 0;
    }
    for (std::size_t node = 0; node < numbers.size(); ++node) {
        if (numbers[node] == 0) numbers[node] = model.add_node(mesh.points[node]);
    }
    for (auto& [name, set] : mesh.sets) {
        Group& group = model.groups[name];
        std::ranges::sort(set.cells);
        set.cells.erase(std::unique(set.cells.begin(), set.cells.end()), set.cells.end());
        for (const Index cell : set.cells) add_to(group, mesh.cells[cell], numbers, model.plane);
        for (const Index node : set.nodes) {
            if (numbers[node] >= 0) group.nodes.push_back(numbers[node]);
        }
    }
}

}  // namespace jakago
