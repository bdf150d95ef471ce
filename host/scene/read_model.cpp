#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

PanelSpec read_panel(Table& model, const Materials& materials) {
    PanelSpec panel;
    panel.width = model.quantity("width", measure::size);
    panel.length = model.quantity("length", measure::size);
    const double side = std::min(panel.width, panel.length);
    panel.element_size = model.quantity("element_size", measure::size, side / 30);
    panel.sag = model.quantity("sag", {dimension::length, Range::from(0, 1e6)}, 0);
    panel.plate = model.is_text("plate", "none")
                      ? 0
                      : model.quantity("plate", {dimension::length, Range::from(0, 1e6)}, 0);
    panel.mesh = materials.named(model, "mesh", Materials::Use::sheet);
    panel.sliding_sides = model.choice("side_edges", {"fixed", "sliding"}, "fixed") == "sliding";
    if (panel.mesh.name.empty()) {
        model.has("thickness");
    } else if (!panel.mesh.is_wire_mesh()) {
        panel.thickness = model.quantity("thickness", measure::size);
    }
    if (panel.plate > 0.99 * side)
        model.fail("plate", fmt::format("is {}, and does not fit on the panel.", model.written("plate")));
    if (panel.sag > side / 2)
        model.fail("sag", fmt::format("is {}, over half the panel's side.", model.written("sag")));
    if (panel.element_size > side / 1.5) {
        model.fail("element_size",
                   fmt::format("is {}, too coarse for the panel to deflect.", model.written("element_size")));
    }
    return panel;
}

BasketSpec read_basket(Table& model, const Materials& materials) {
    BasketSpec basket;
    basket.width = model.quantity("width", measure::size);
    basket.length = model.quantity("length", measure::size);
    basket.height = model.quantity("height", measure::size);
    basket.element_size = model.quantity("element_size", measure::size,
                                         std::min({basket.width, basket.length, basket.height}) / 8);
    basket.diaphragm_spacing = model.is_text("diaphragm_spacing", "none")
                                   ? basket.length
                                   : model.quantity("diaphragm_spacing", measure::size, basket.length);
    basket.parts = read_basket_parts(model, materials);
    basket.sheared = model.choice("test", {"compression", "shear"}, "compression") == "shear";
    basket.rough = model.choice("platens", {"rough", "smooth"}, "rough") == "rough";
    basket.strain = model.quantity("strain", {dimension::none, Range::above(0, 0.5)}, 0.1);
    basket.normal_stress = model.quantity("normal_stress", measure::strength, basket.sheared ? 50e3 : 0);
    basket.increments = static_cast<int>(model.integer("increments", 1, 100'000, 20));
    if (basket.sheared && !basket.rough)
        model.fail("platens", "is \"smooth\", so they could not shear the basket.");
    if (!basket.sheared && basket.normal_stress > 0)
        model.fail("normal_stress", "is given, but only a shear test has one.");
    return basket;
}

BoxSpec read_box(Table& model) {
    const std::vector<double> size = model.quantities("size", measure::size);
    const std::vector<int> divisions = model.counts("divisions");
    if (!size.empty() && size.size() != 3)
        model.fail("size", fmt::format("has {} entries, but needs 3.", size.size()));
    if (!divisions.empty() && divisions.size() != 3) {
        model.fail("divisions", fmt::format("has {} entries, but needs 3.", divisions.size()));
    }
    if (size.size() != 3 || divisions.size() != 3) return {};
    return {{size[0], size[1], size[2]}, {divisions[0], divisions[1], divisions[2]}};
}

}  // namespace

void read_model(Table& model, const Materials& materials, Scene& scene) {
    const std::string kind = model.choice("kind", {"wall", "panel", "box", "basket"});
    scene.size_place = model.place(kind == "box" ? "divisions" : "element_size");
    if (kind == "wall") scene.model = read_wall(model, materials);
    if (kind == "panel") scene.model = read_panel(model, materials);
    if (kind == "box") scene.model = read_box(model);
    if (kind == "basket") scene.model = read_basket(model, materials);
    if (kind.empty()) model.abandon();
}

}  // namespace jakago
