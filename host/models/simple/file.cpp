// A model from a user's mesh.
#include <fmt/core.h>

#include <set>

#include "host/fem/model/model.hpp"
#include "host/io/input_error.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

struct FileSpec {
    std::shared_ptr<const mesh::Mesh> mesh;  ///< in metres
    int dimension = 0;                       ///< 0 to tell from the mesh and the scene
    bool halved = false;                     ///< for a refined solution, every element is cut in two each way
};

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

bool has_part(const Scene& scene, PartSpec::Kind kind) {
    return std::ranges::count(scene.parts, kind, &PartSpec::kind) > 0;
}

/// `subdivide` cuts a line that has a mid-side node. A bar is left whole, since it would become a mechanism.
void give_beams_middles(mesh::Mesh& mesh, const Scene& scene) {
    for (const auto& [name, set] : mesh.element_sets) {
        const std::string group = lower_case(name);
        if (std::ranges::none_of(scene.parts, [&](const PartSpec& part) {
                return part.kind == PartSpec::Kind::beam && lower_case(part.group.name) == group;
            }))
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

std::vector<Index> in_order(std::vector<Index> members) {
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members;
}

/// As a surface, it has each face once, and the way round that the set sees it.
Group group_of(const mesh::Mesh& mesh, const mesh::Set& set, const std::vector<Index>& numbers, bool plane,
               bool as_surface) {
    Group group{.has_sides = as_surface && set.has_sides};
    const std::vector<Index> reversed = as_surface ? in_order(set.reversed) : std::vector<Index>();
    std::set<mesh::Key> faces;
    for (const Index index : in_order(set.cells)) {
        mesh::Cell cell = mesh.cells[index];
        const bool is_face = cell.topology().dimension == (plane ? 1 : 2);
        if (as_surface && is_face && !faces.insert(mesh::key_of(cell.corners())).second) continue;
        for (int c = 0; is_face && c < cell.topology().corners && std::ranges::binary_search(reversed, index);
             ++c)
            cell.nodes[c] = mesh.cells[index].nodes[cell.topology().mirrored[c]];
        add_to(group, cell, numbers, plane);
    }
    for (const Index node : set.nodes) {
        if (numbers[node] >= 0) group.nodes.push_back(numbers[node]);
    }
    return group.complete();
}

const mesh::Set* set_in(const mesh::Sets& sets, const std::string& name) {
    const auto found = sets.find(name);
    return found == sets.end() ? nullptr : &found->second;
}

/// A set of nodes that are just the corners of its namesake's cells says nothing more than they do. It takes
/// those cells, so that a force on it is spread by their area or length.
void give_node_sets_their_cells(mesh::Mesh& mesh) {
    std::vector<bool> is_corner(mesh.points.size());
    for (const mesh::Cell& cell : mesh.cells) {
        for (const Index node : cell.corners()) is_corner[node] = true;
    }
    for (auto& [name, set] : mesh.node_sets) {
        std::vector<Index> own = in_order(set.nodes);
        std::erase_if(own, [&](Index node) { return !is_corner[node]; });
        for (const mesh::Set* namesake : {set_in(mesh.element_sets, name), set_in(mesh.surfaces, name)}) {
            if (namesake == nullptr) continue;
            std::vector<Index> corners;
            for (const Index cell : namesake->cells)
                std::ranges::copy(mesh.cells[cell].corners(), std::back_inserter(corners));
            if (!own.empty() && in_order(std::move(corners)) == own) set = {{}, namesake->cells};
        }
    }
}

/// Abaqus/CAE writes a picked face as a set of its nodes and a set of the solids behind it, under one name.
/// Each use of a name takes the meaning that it needs.
void add_groups(mesh::Mesh& mesh, const std::vector<Index>& numbers, Model& model) {
    const auto make = [&](const mesh::Set* set, bool as_surface) {
        return group_of(mesh, *set, numbers, model.plane, as_surface);
    };
    const auto first_of = [](std::initializer_list<const mesh::Set*> sets) {
        return *std::ranges::find_if(sets, [](const mesh::Set* set) { return set != nullptr; });
    };
    std::set<std::string> names;
    for (const mesh::Sets* sets : mesh.name_spaces()) {
        for (const auto& [name, set] : *sets) names.insert(name);
    }
    for (const std::string& name : names) {
        const mesh::Set* nodes = set_in(mesh.node_sets, name);
        const mesh::Set* elements = set_in(mesh.element_sets, name);
        const mesh::Set* surface = set_in(mesh.surfaces, name);
        const mesh::Set* usual = first_of({elements, surface, nodes});
        const Group& group = model.groups[name] = make(usual, false);
        if (const mesh::Set* held = first_of({nodes, surface, elements});
            held->cells != usual->cells || held->nodes != usual->nodes)
            model.node_sets[name] = make(held, held == surface);
        const mesh::Set* pressed = first_of({surface, group.facets.empty() ? nodes : nullptr, elements});
        if (pressed == surface || pressed->cells != usual->cells || !pressed->reversed.empty())
            model.surfaces[name] = make(pressed, true);
    }
}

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

void generate(const FileSpec& file, const Scene& scene, Model& model) {
    mesh::Mesh mesh = *file.mesh;
    model.source = fmt::format("{} nodes and {} elements", mesh.nodes_in_file, mesh.cells_in_file);
    model.warnings.insert(model.warnings.end(), mesh.warnings.begin(), mesh.warnings.end());
    if (model.plane && mesh.has_plane_stress)
        model.warnings.push_back(mesh.file + ": its plane-stress elements are analysed in plane strain.");
    give_node_sets_their_cells(mesh);
    const int solid = model.plane ? 2 : 3;
    if (model.plane) flatten(mesh);
    mesh::orient(mesh, solid);
    if (!mesh::suits_one_point_elements(mesh, solid) ||
        (has_part(scene, PartSpec::Kind::shell) && !mesh::suits_one_point_elements(mesh, 2)))
        mesh::subdivide(mesh);

    const int dimension = mesh.dimension();
    if (const auto [all, is_new] = mesh.element_sets.try_emplace("all"); is_new) {
        for (Index i = 0; i < std::ssize(mesh.cells); ++i) {
            if (mesh.cells[i].topology().dimension == dimension) all->second.cells.push_back(i);
        }
    }
    if (file.halved) {
        give_beams_middles(mesh, scene);
        mesh::subdivide(mesh);
    }

    std::vector<Index> numbers(mesh.points.size(), -1);
    for (const mesh::Cell& cell : mesh.cells) {
        for (const Index node : cell.corners()) numbers[node] = 0;
    }
    for (std::size_t node = 0; node < numbers.size(); ++node) {
        if (numbers[node] == 0) numbers[node] = model.add_node(mesh.points[node]);
    }
    add_groups(mesh, numbers, model);
}

class FromFile final : public StructureSpec {
public:
    explicit FromFile(FileSpec file) : file_(std::move(file)) {}

    ModelSize size() const override { return size_of(file_); }
    void build(const Scene& scene, Model& model) const override { generate(file_, scene, model); }
    std::shared_ptr<const StructureSpec> halved() const override {
        return std::make_shared<FromFile>(FileSpec{file_.mesh, file_.dimension, true});
    }
    void settle_space(Scene& scene, SpaceHints hints) const override { scene.plane = is_plane(scene, hints); }

private:
    bool is_plane(const Scene& scene, SpaceHints hints) const {
        if (file_.dimension != 0) return file_.dimension == 2;
        if (file_.mesh->dimension() == 3) return false;
        if (has_part(scene, PartSpec::Kind::solid)) return true;
        const std::vector<Point>& points = file_.mesh->points;
        const bool flat = std::ranges::all_of(points, [&](const Point& at) { return at.z == points[0].z; });
        return flat && std::ranges::none_of(scene.parts, &PartSpec::is_sheet) &&
               (hints.has_pairs || !hints.has_depth);
    }

    FileSpec file_;
};

void note_mesh(const mesh::Mesh& mesh, Scene& scene) {
    scene.mesh_file = mesh.file;
    scene.note_contents(mesh.points);
    std::vector<Index> corners;
    for (const mesh::Cell& cell : mesh.cells)
        corners.insert(corners.end(), cell.nodes.begin(), cell.nodes.end());
    scene.note_contents(corners);
    mesh::Sets by_name;
    for (const mesh::Sets* sets : {&mesh.node_sets, &mesh.element_sets, &mesh.surfaces}) {
        for (const auto& [name, set] : *sets) by_name[name].append(set);
    }
    for (const auto& [name, set] : by_name) {
        scene.note_contents(name);
        scene.note_contents(set.nodes);
        scene.note_contents(set.cells);
    }
}

void read_file(const KindInput& input) {
    Table& model = input.model;
    constexpr double suspicious = 1000;
    const std::string unit = model.choice("unit");
    FileSpec file{nullptr, model.count("dimension", 0)};
    const bool reads_contacts = model.flag("contacts");
    const std::filesystem::path path = model.path("path");
    if (path.empty() || unit.empty()) return;
    try {
        auto mesh = std::make_shared<mesh::Mesh>(mesh::read_mesh(path, model.encoding()));
        const double scale = parse_quantity("1 " + unit, dimension::length);
        for (Point& at : mesh->points) at = scale * at;
        if (const double extent = mesh::extent_of(mesh->points); extent >= suspicious && unit == "m") {
            model.warn(
                "path",
                fmt::format("is a mesh {:g} m across. If it was drawn in millimetres, give unit = \"mm\".",
                            extent));
        }
        if (file.dimension == 2 && mesh->dimension() == 3)
            model.fail("dimension", "is 2, but the mesh has volumes.");
        note_mesh(*mesh, input.scene);
        for (const auto& [surfaces, friction, is_tie] : mesh->contacts) {
            const std::string place = mesh->file + ": the surface of a contact";
            if (reads_contacts)
                input.scene.contacts.push_back(
                    {{{{surfaces[0], place}, {surfaces[1], place}}}, friction, is_tie, true});
        }
        file.mesh = std::move(mesh);
        input.scene.structure = std::make_shared<FromFile>(file);
    } catch (const InputError& error) {
        model.fail("path", fmt::format("cannot be used: {}", error.what()));
    }
}

}  // namespace

Kind file_kind() {
    return {.name = "file", .read = &read_file, .size_key = "path", .needs_parts = true};
}

}  // namespace jakago
