// A slope's keys and its mesh. Its supports and stages are those that a user would write, and go at the head
// of the scene's.
#include "host/models/slope/slope.hpp"

#include <fmt/core.h>

#include "host/fem/model/parts.hpp"
#include "host/fem/model/patch.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// An element is of the layer that its centre lies in.
void fill_layers(const SlopeSpec& slope, Model& model) {
    std::map<std::string, Part> parts;
    for (const Quad& quad : model.groups.at("all").quads) {
        Point centre{};
        for (const Index node : quad) centre += 0.25 * model.coordinates[node];
        const auto layer = std::ranges::find_if(slope.layers, [&](const SlopeSpec::Layer& one) {
            return centre.y > design::height_at(one.base, centre.x);
        });
        const Material& soil = layer != slope.layers.end() ? layer->material
                               : centre.y > 0              ? slope.soil
                                                           : slope.foundation;
        if (!parts.contains(soil.name)) parts.emplace(soil.name, solid_part(soil, model));
        add_cell(parts.at(soil.name), quad);
    }
    for (auto& [name, part] : parts) model.parts.push_back(std::move(part));
}

void mesh_slope(const SlopeSpec& slope, Model& model) {
    const SlopeGrid grid = grid_of(slope);
    const auto parts = [](const std::vector<double>& lines) { return static_cast<int>(lines.size()) - 1; };
    const double back = slope.run + slope.crest;
    const int columns = parts(grid.columns);
    const Patch bank(columns, parts(grid.rows), [&](int i, int j) {
        const double up = grid.rows[j];
        return model.add_node({std::lerp(up * slope.run, back, grid.columns[i]), up * slope.height, 0});
    });
    for (const char* name : {"all", "bank"}) bank.add_quads(model.groups[name]);
    bank.add_side(model.groups["face"], 0, false);
    bank.add_side(model.groups["crest"], 1, true);
    bank.add_side(model.groups["xmax"], 0, true);
    model.groups["toe"].nodes = {bank.node(0, 0)};
    model.span = slope.height;
    if (slope.depth == 0) return bank.add_side(model.groups["ymin"], 1, false);

    const int ahead = parts(grid.ahead);
    const int below = parts(grid.below);
    const Patch ground(ahead + columns, below, [&](int i, int j) {
        if (j == below && i >= ahead) return bank.node(i - ahead, 0);
        return model.add_node({i < ahead ? grid.ahead[i] : back * grid.columns[i - ahead], grid.below[j], 0});
    });
    for (const char* name : {"all", "foundation"}) ground.add_quads(model.groups[name]);
    ground.add_side(model.groups["xmin"], 0, false);
    ground.add_side(model.groups["xmax"], 0, true);
    ground.add_side(model.groups["ymin"], 1, false);
    ground.add_side(model.groups["floor"], 1, true, 0, ahead);
}

/// In a dynamic stage the face may flow onto the ground in front. On a smooth floor the toe slides away
/// instead.
void add_ground_contact(const SlopeSpec& slope, Model& model) {
    const auto soil = soil_of(slope.soil);
    if (!soil || (slope.depth == 0 && !slope.is_rough)) return;
    const std::vector<bool> all(model.coordinates.size(), true);
    model.contacts.push_back({.name = "soil friction",
                              .nodes = {all, all},
                              .friction = std::tan(soil->friction),
                              .adhesion = soil->cohesion,
                              .replaces_links = true,
                              .skips_supported = true});
    if (slope.depth > 0) return;
    const double end = -20 * slope.height;
    const Index heel = std::ranges::max(model.groups.at("ymin").complete().nodes);
    model.rigid_sides.push_back(
        {{{{0, 0, 0}, {end, 0, 0}, {end, 0, 1}, {0, 0, 1}}}, heel, slope.element_size});
}

}  // namespace

ModelSize size_of(const SlopeSpec& slope) {
    const auto parts = [&](double length) { return parts_in(length, slope.element_size); };
    const double columns = parts(slope.run + slope.crest);
    return {.solids = columns * parts(slope.height) +
                      (slope.depth > 0 ? parts(slope.depth) * (columns + parts(slope.toe)) : 0)};
}

void generate(const SlopeSpec& slope, Model& model) {
    mesh_slope(slope, model);
    if (!slope.layers.empty()) fill_layers(slope, model);
    add_ground_contact(slope, model);
    model.instruments = slope_structure(slope);
}

void halve(SlopeSpec& slope) {
    slope.element_size /= 2;
}

namespace {

void read_slope_layers(Table& model, const Materials& materials, SlopeSpec& slope) {
    for (Table& table : model.tables("layers")) {
        SlopeSpec::Layer layer{materials.named(table, "material", Materials::Use::solid), {}};
        const bool is_flat = !table.has("x") && !table.is_list("level");
        const std::vector<double> x = is_flat ? std::vector{0.0} : table.quantities("x");
        const std::vector<double> y =
            is_flat ? std::vector{table.quantity("level")} : table.quantities("level");
        if (x.empty() || x.size() != y.size() ||
            std::ranges::adjacent_find(x, std::greater_equal()) != x.end())
            table.fail("x", "must grow from entry to entry, and have one for each level.");
        for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) layer.base.push_back({x[i], y[i]});
        slope.layers.push_back(std::move(layer));
    }
}

/// A slope is judged only if the scene says what it must meet.
void read_slope_checks(Table& checks, Scene& scene, SlopeSpec& slope) {
    design::Code code = design::read_code(checks, scene);
    design::read_global_factors(checks, code, {"overall"});
    if (checks.has("code") || checks.has("overall") || checks.has("earthquake") || checks.has("combinations"))
        slope.code = code;
    slope.slip = design::read_slip_settings(checks);
    slope.notation = design::read_notation(checks);
    const bool by_code = !code.is_global();
    slope.loads = checks.choice_of<design::Action>(
        "loads", by_code ? design::Action::variable : design::Action::permanent);
}

void read_slope(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    SlopeSpec slope;
    slope.height = model.quantity("height");
    if (model.has("run") == model.has("angle")) model.fail("", "needs exactly one of run and angle.");
    const double angle = model.quantity("angle", 45 * degree);
    slope.run = model.quantity("run", slope.height / std::tan(angle));
    slope.element_size = model.quantity("element_size", slope.height / 25);
    slope.size_for_groups = slope.element_size;
    slope.crest = model.quantity("crest", 1.5 * slope.height);
    slope.depth = model.quantity("depth", slope.height / 2);
    slope.toe = model.quantity("toe", slope.height);

    slope.soil = materials.named(model, "material", Materials::Use::solid);
    slope.foundation =
        model.has("foundation") ? materials.named(model, "foundation", Materials::Use::solid) : slope.soil;
    if (model.has("foundation") && slope.depth == 0)
        model.fail("foundation", "is given, but the depth is 0.");
    read_slope_layers(model, materials, slope);
    if (std::optional<Table> checks = input.root.table("checks")) read_slope_checks(*checks, scene, slope);
    if (slope.layers.empty()) scene.parts.push_back({group("bank"), slope.soil});
    if (slope.layers.empty() && slope.depth > 0)
        scene.parts.push_back({group("foundation"), slope.foundation});
    if (slope.depth > 0) scene.supports.push_back({group("xmin"), {true}});
    scene.supports.push_back({group("xmax"), {true}});
    slope.is_rough = model.choice("base") == "rough";
    scene.supports.push_back({group("ymin"), {slope.is_rough, true}});
    scene.plane = true;
    scene.structure = specified(slope);
}

void complete_slope(Scene& scene) {
    SlopeSpec slope = *described_by<SlopeSpec>(scene);
    slope.groups = scene.groups;
    scene.structure = specified(slope);
}

}  // namespace

Kind slope_kind() {
    return {.name = "slope", .read = &read_slope, .complete = &complete_slope, .check = &check_slope};
}

}  // namespace jakago
