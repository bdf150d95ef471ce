#include <fmt/core.h>

#include "host/fem/model/lattice.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

struct PanelSpec {
    double width = 0, length = 0, element_size = 0, sag = 0;
    double plate = 0;      ///< 0 for none
    double thickness = 0;  ///< of an elastic sheet
    Material mesh;
    bool sliding_sides = false;
};

std::vector<double> lines_across(double side, const PanelSpec& panel) {
    return lines_through({0, (side - panel.plate) / 2, side / 2, (side + panel.plate) / 2, side},
                         panel.element_size);
}

/// The plate grips the mesh beneath it and does not tilt, as on a testing machine's ram.
void add_plate(const PanelSpec& panel, const Lattice& sheet, const std::array<std::vector<double>, 3>& lines,
               Model& model) {
    Lattice under = sheet;
    for (const int axis : {0, 1}) {
        const double middle = lines[axis].back() / 2;
        under = under.slice(axis, nearest_line(lines[axis], middle - panel.plate / 2),
                            nearest_line(lines[axis], middle + panel.plate / 2));
    }
    Group& plate =
        model.groups["plate"] = {.nodes = {under.node(under.low())}, .facets = under.side(2, true)};
    for (const Index node : plate.complete().nodes) model.master[node] = plate.nodes.front();
}

ModelSize size_of(const PanelSpec& panel) {
    return {.membranes =
                2 * parts_in(panel.width, panel.element_size) * parts_in(panel.length, panel.element_size)};
}

void generate(const PanelSpec& panel, Model& model) {
    const std::array<std::vector<double>, 3> lines{
        lines_across(panel.width, panel), lines_across(panel.length, panel), {0.0}};
    const Lattice sheet = Lattice::on_lines(model, lines);
    for (Point& at : model.coordinates) {
        const double x = 2 * at.x / panel.width;
        const double y = 2 * at.y / panel.length;
        at.z = -panel.sag * x * y * (x - 2) * (y - 2);
    }

    Part mesh = membrane_part(panel.mesh, panel.thickness);
    sheet.for_each_facet(2, 0, true, [&](const Facet& facet, bool odd) {
        add_membrane(mesh, facet, {1, 0, 0}, odd);
    });
    model.parts.push_back(std::move(mesh));
    model.groups["panel"].facets = sheet.side(2, true);
    if (panel.plate > 0) add_plate(panel, sheet, lines, model);

    Group along_wires{.lines = sheet.edges(0)};
    Group sides{.lines = sheet.edges(1)};
    model.hold(along_wires.complete().nodes, {true, true, true});
    model.hold(sides.complete().nodes, {true, !panel.sliding_sides, true});
    Group& edges = model.groups["edges"] = along_wires;
    edges.lines.insert(edges.lines.end(), sides.lines.begin(), sides.lines.end());

    // A slack panel may travel far before it is taut, but hardly further than its span.
    model.span = 4 * std::max(panel.width, panel.length);
}

void halve(PanelSpec& panel) {
    panel.element_size /= 2;
}

void read_panel(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    PanelSpec panel;
    panel.width = model.quantity("width");
    panel.length = model.quantity("length");
    const double side = std::min(panel.width, panel.length);
    panel.element_size = model.quantity("element_size", side / 30);
    panel.sag = model.quantity("sag");
    panel.plate = model.is_text("plate", "none") ? 0 : model.quantity("plate");
    panel.mesh = materials.named(model, "mesh", Materials::Use::sheet);
    panel.sliding_sides = model.choice("side_edges") == "sliding";
    if (panel.mesh.name.empty()) {
        model.has("thickness");
    } else if (panel.mesh.is_solid()) {
        panel.thickness = model.quantity("thickness");
    }
    if (panel.plate > 0.99 * side)
        model.fail("plate", fmt::format("is {}, and does not fit on the panel.", model.written("plate")));
    if (panel.sag > side / 2)
        model.fail("sag", fmt::format("is {}, over half the panel's side.", model.written("sag")));
    if (panel.element_size > side / 1.5) {
        model.fail("element_size",
                   fmt::format("is {}, too coarse for the panel to deflect.", model.written("element_size")));
    }
    scene.structure = specified(panel);
}

}  // namespace

Kind panel_kind() {
    return {.name = "panel", .read = &read_panel};
}

}  // namespace jakago
