// It only meshes. Its parts, supports and stages are those that a user would write, and go at the head of the
// scene's.
#include <fmt/core.h>

#include "host/fem/model/patch.hpp"
#include "host/io/units.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// A quarter of a round tunnel, in a square of ground.
struct TunnelSpec {
    double radius = 0, extent = 0;
    int around = 0, outward = 0;             ///< elements
    double bolt_length = 0, bolt_angle = 0;  ///< from the horizontal
};

PartSpec read_bolt(Table& table, const Materials& materials, TunnelSpec& tunnel) {
    const double diameter = table.quantity("diameter");
    PartSpec bolt{{"bolt", table.place()},
                  materials.named(table, "material", Materials::Use::bar),
                  PartSpec::Kind::bar,
                  0,
                  round_section(diameter, diameter / 2)};
    tunnel.bolt_length = table.quantity("length");
    tunnel.bolt_angle = table.quantity("angle");
    if (tunnel.radius + tunnel.bolt_length > tunnel.extent)
        table.fail("length", fmt::format("is {}, and reaches out of the ground.", table.written("length")));

    // Half of a bolt on a plane of symmetry belongs to the next quarter.
    const long ray = std::lround(tunnel.bolt_angle / (90 * degree) * tunnel.around);
    bolt.per_width = (ray == 0 || ray == tunnel.around ? 0.5 : 1) / table.quantity("spacing");
    bolt.bond = read_bond(table, std::max(tiny, bolt.section.perimeter));
    if (bolt.bond && bolt.bond->anchored.empty()) bolt.bond->anchored.push_back({"wall", table.place()});
    return bolt;
}

/// The bolt runs along a ray of the mesh, and ends at a node.
void check_bolt(const TunnelSpec& tunnel, double angle, Model& model) {
    const double length = norm(model.coordinates[model.groups["bolt"].lines.back()[1]]) - tunnel.radius;
    if (std::abs(length / tunnel.bolt_length - 1) < 0.1 && std::abs(angle - tunnel.bolt_angle) < degree)
        return;
    model.warnings.push_back(
        fmt::format("The bolt follows the mesh, so it is {:.3g} m long at {:.3g}°, and not {:.3g} m at "
                    "{:.3g}°. More divisions bring it nearer.",
                    length, angle / degree, tunnel.bolt_length, tunnel.bolt_angle / degree));
}

ModelSize size_of(const TunnelSpec& tunnel) {
    return {.solids = static_cast<double>(tunnel.around) * tunnel.outward};
}

/// Rays run from the wall to the square, and elements grow along them in proportion to the radius.
void generate(const TunnelSpec& tunnel, Model& model) {
    const double sector = std::numbers::pi / 2 / tunnel.around;
    const Patch patch(tunnel.outward, tunnel.around, [&](int ring, int ray) {
        const Point direction{std::sin((tunnel.around - ray) * sector), std::sin(ray * sector), 0};
        const double reach = tunnel.extent / std::max(direction.x, direction.y) / tunnel.radius;
        return model.add_node(tunnel.radius * std::pow(reach, static_cast<double>(ring) / tunnel.outward) *
                              direction);
    });
    patch.add_quads(model.groups["all"]);
    patch.add_side(model.groups["wall"], 0, false);
    patch.add_side(model.groups["xmax"], 0, true, 0, tunnel.around / 2);
    patch.add_side(model.groups["ymax"], 0, true, tunnel.around / 2);
    patch.add_side(model.groups["ymin"], 1, false);
    patch.add_side(model.groups["xmin"], 1, true);
    model.groups["springline"].nodes = {patch.node(0, 0)};
    model.groups["crown"].nodes = {patch.node(0, tunnel.around)};

    const int ray = static_cast<int>(std::lround(tunnel.bolt_angle / sector));
    for (int ring = 0; ring < tunnel.outward && tunnel.bolt_length > 0; ++ring) {
        const Line piece{patch.node(ring, ray), patch.node(ring + 1, ray)};
        const double middle = norm(model.coordinates[piece[0]] + model.coordinates[piece[1]]) / 2;
        if (ring == 0 || middle < tunnel.radius + tunnel.bolt_length)
            model.groups["bolt"].lines.push_back(piece);
    }
    if (tunnel.bolt_length > 0) check_bolt(tunnel, ray * sector, model);
    model.span = 2 * tunnel.radius;
}

void halve(TunnelSpec& tunnel) {
    tunnel.around *= 2;
    tunnel.outward *= 2;
}

void read_tunnel(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    TunnelSpec tunnel{model.quantity("radius"), 0, 2, 1};
    tunnel.extent = model.quantity("extent", 20 * tunnel.radius);
    if (tunnel.extent < 1.2 * tunnel.radius)
        model.fail("extent",
                   fmt::format("is {}, but must be at least 1.2 times the radius.", model.written("extent")));
    if (const std::vector<int> divisions = model.counts("divisions");
        divisions.size() == 2 && divisions[0] % 2 == 0) {
        std::tie(tunnel.around, tunnel.outward) = std::pair(divisions[0], divisions[1]);
    } else {
        model.fail("divisions", "needs 2 entries: an even number round the quarter, and a number outward.");
    }
    scene.parts.push_back({group("all"), materials.named(model, "material", Materials::Use::solid)});
    if (std::optional<Table> bolt = model.table("bolt")) {
        scene.parts.push_back(read_bolt(*bolt, materials, tunnel));
    }
    scene.supports = {{group("xmin"), {true}}, {group("ymin"), {false, true}}};

    const double vertical = model.quantity("vertical_stress");
    const double level = vertical * model.quantity("stress_ratio");
    scene.stages.push_back({{.name = "excavation",
                             .increments = model.count("increments"),
                             .initial_stress = Sym3<double>{-level, -vertical, -level, 0, 0, 0}},
                            model.place(),
                            {{group("xmax"), LoadSpec::Pressure{level}},
                             {group("ymax"), LoadSpec::Pressure{vertical}},
                             {group("wall"), LoadSpec::Pressure{model.quantity("support_pressure")}}}});
    scene.plane = true;
    scene.structure = specified(tunnel);
}

}  // namespace

Kind tunnel_kind() {
    return {.name = "tunnel", .read = &read_tunnel, .size_key = "divisions"};
}

}  // namespace jakago
