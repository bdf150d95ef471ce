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
    BoxSpec box{{}, {1, 1, size.size() == 2 ? 0 : 1}};
    if (size.size() == 1 || size.size() > 3) {
        model.fail("size", fmt::format("has {} entries, but needs 3, or 2 in plane strain.", size.size()));
    } else if (divisions.size() == size.size()) {
        for (int axis = 0; axis < std::ssize(size); ++axis)
            std::tie(box.size[axis], box.divisions[axis]) = std::pair(size[axis], divisions[axis]);
    } else if (!size.empty() && !divisions.empty()) {
        model.fail("divisions",
                   fmt::format("has {} entries, but size has {}.", divisions.size(), size.size()));
    }
    return box;
}

FileSpec read_file(Table& model) {
    constexpr double suspicious = 1000;
    const std::string unit = model.choice("unit", {"m", "mm", "cm", "km", "in", "ft"}, "m");
    FileSpec file{nullptr, static_cast<int>(model.integer("dimension", 2, 3, 0))};
    const std::filesystem::path path = model.path("path");
    if (path.empty() || unit.empty()) return file;
    try {
        auto mesh = std::make_shared<mesh::Mesh>(mesh::read_mesh(path));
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
        file.mesh = std::move(mesh);
    } catch (const InputError& error) {
        model.fail("path", fmt::format("cannot be used: {}", error.what()));
    }
    return file;
}

}  // namespace

bool read_model(Table& model, const Materials& materials, Scene& scene) {
    const std::string kind = model.choice("kind", {"wall", "panel", "basket", "box", "file", "slope",
                                                   "tunnel", "frame-dam", "stiffened-plate"});
    scene.size_place = model.place(kind == "file"                      ? "path"
                                   : kind == "box" || kind == "tunnel" ? "divisions"
                                                                       : "element_size");
    if (kind == "wall") scene.model = read_wall(model, materials);
    if (kind == "panel") scene.model = read_panel(model, materials);
    if (kind == "basket") scene.model = read_basket(model, materials);
    if (kind == "box") scene.model = read_box(model);
    if (kind == "file") scene.model = read_file(model);
    if (kind == "slope") read_slope(model, materials, scene);
    if (kind == "tunnel") read_tunnel(model, materials, scene);
    if (kind == "frame-dam") read_frame_dam(model, materials, scene);
    if (kind == "stiffened-plate") read_stiffened_plate(model, materials, scene);
    if (kind.empty()) model.abandon();
    return !kind.empty() && !(kind == "file" && !std::get<FileSpec>(scene.model).mesh);
}

}  // namespace jakago
