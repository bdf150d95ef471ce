// The tunnel and the slope. Their generators only mesh: their parts, supports and stages are those that a
// user would write, and go at the head of the scene's.
#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

PartSpec read_bolt(Table& table, const Materials& materials, TunnelSpec& tunnel) {
    const double diameter = table.quantity("diameter", measure::size);
    PartSpec bolt{{"bolt", table.place()},
                  materials.named(table, "material", Materials::Use::bar),
                  PartSpec::Kind::bar,
                  0,
                  round_section(diameter, diameter / 2)};
    tunnel.bolt_length = table.quantity("length", measure::size);
    tunnel.bolt_angle = table.quantity("angle", {dimension::angle, Range::from(0, 90)}, 90 * degree);
    if (tunnel.radius + tunnel.bolt_length > tunnel.extent)
        table.fail("length", fmt::format("is {}, and reaches out of the ground.", table.written("length")));

    // Half of a bolt on a plane of symmetry belongs to the next quarter.
    const long ray = std::lround(tunnel.bolt_angle / (90 * degree) * tunnel.around);
    bolt.per_width =
        (ray == 0 || ray == tunnel.around ? 0.5 : 1) / table.quantity("spacing", measure::size, 1);
    bolt.bond = read_bond(table, std::max(tiny, bolt.section.perimeter));
    if (bolt.bond && bolt.bond->anchored.empty()) bolt.bond->anchored.push_back({"wall", table.place()});
    return bolt;
}

}  // namespace

void read_tunnel(Table& model, const Materials& materials, Scene& scene) {
    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    TunnelSpec tunnel{model.quantity("radius", measure::size), 0, 32, 48};
    tunnel.extent = model.quantity("extent", measure::size, 20 * tunnel.radius);
    if (tunnel.extent < 1.2 * tunnel.radius)
        model.fail("extent",
                   fmt::format("is {}, but must be at least 1.2 times the radius.", model.written("extent")));
    if (model.has("divisions")) {
        const std::vector<int> divisions = model.counts("divisions");
        if (divisions.size() == 2 && divisions[0] % 2 == 0) {
            std::tie(tunnel.around, tunnel.outward) = std::pair(divisions[0], divisions[1]);
        } else {
            model.fail("divisions",
                       "needs 2 entries: an even number round the quarter, and a number outward.");
        }
    }
    scene.parts.push_back({group("all"), materials.named(model, "material", Materials::Use::solid)});
    if (std::optional<Table> bolt = model.table_or_none("bolt")) {
        scene.parts.push_back(read_bolt(*bolt, materials, tunnel));
    }
    scene.supports = {{group("xmin"), {true}}, {group("ymin"), {false, true}}};

    const double vertical = model.quantity("vertical_stress", measure::strength);
    const double level = vertical * model.quantity("stress_ratio", {dimension::none, Range::from(0, 10)}, 1);
    scene.stages.push_back(
        {{.name = "excavation",
          .increments = static_cast<int>(model.integer("increments", 1, 100'000, 1)),
          .initial_stress = Sym3<double>{-level, -vertical, -level, 0, 0, 0}},
         model.place(),
         {{group("xmax"), LoadSpec::Pressure{level}},
          {group("ymax"), LoadSpec::Pressure{vertical}},
          {group("wall"), LoadSpec::Pressure{model.quantity("support_pressure", measure::strength, 0)}}}});
    scene.model = tunnel;
}

void read_slope(Table& model, const Materials& materials, Scene& scene) {
    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    SlopeSpec slope{model.quantity("height", measure::size)};
    if (model.has("run") == model.has("angle")) model.fail("", "needs exactly one of run and angle.");
    const double angle = model.quantity("angle", {dimension::angle, Range::from(1, 90)}, 45 * degree);
    slope.run =
        model.quantity("run", {dimension::length, Range::from(0, 1e6)}, slope.height / std::tan(angle));
    slope.element_size = model.quantity("element_size", measure::size, slope.height / 25);
    slope.crest = model.quantity("crest", measure::size, 1.5 * slope.height);
    slope.depth = model.quantity("depth", {dimension::length, Range::from(0, 1e6)}, slope.height / 2);
    slope.toe = model.quantity("toe", measure::size, slope.height);

    const Material soil = materials.named(model, "material", Materials::Use::solid);
    scene.parts.push_back({group("bank"), soil});
    if (slope.depth > 0) {
        scene.parts.push_back(
            {group("foundation"),
             model.has("foundation") ? materials.named(model, "foundation", Materials::Use::solid) : soil});
        scene.supports.push_back({group("xmin"), {true}});
    } else if (model.has("foundation") && slope.depth == 0) {
        model.fail("foundation", "is given, but the depth is 0.");
    }
    scene.supports.push_back({group("xmax"), {true}});
    scene.supports.push_back(
        {group("ymin"), {model.choice("base", {"rough", "smooth"}, "rough") == "rough", true}});
    scene.model = slope;
}

}  // namespace jakago
