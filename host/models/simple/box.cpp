#include <fmt/core.h>

#include "host/fem/model/lattice.hpp"
#include "host/fem/model/patch.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

struct BoxSpec {
    Point size{};
    std::array<int, 3> divisions{};  ///< the last is 0 in plane strain
};

Group& side_of(Model& model, int axis, bool high) {
    return model.groups[std::string(dof_names[axis]) + (high ? "max" : "min")];
}

ModelSize size_of(const BoxSpec& box) {
    return {.solids =
                static_cast<double>(box.divisions[0]) * box.divisions[1] * std::max(box.divisions[2], 1)};
}

void generate(const BoxSpec& box, Model& model) {
    std::array<std::vector<double>, 3> lines;
    for (int axis = 0; axis <= model.up(); ++axis) {
        for (int i = 0; i <= box.divisions[axis]; ++i)
            lines[axis].push_back(box.size[axis] * i / box.divisions[axis]);
    }
    if (model.plane) {
        const Patch patch(box.divisions[0], box.divisions[1], [&](int i, int j) {
            return model.add_node({lines[0][i], lines[1][j], 0});
        });
        patch.add_quads(model.groups["all"]);
        for (int side = 0; side < 4; ++side)
            patch.add_side(side_of(model, side / 2, side % 2 == 1), side / 2, side % 2 == 1);
        return;
    }
    const Lattice lattice = Lattice::on_lines(model, lines);
    model.groups["all"].bricks = lattice.bricks();
    for (int side = 0; side < 6; ++side)
        side_of(model, side / 2, side % 2 == 1).facets = lattice.side(side / 2, side % 2 == 1);
}

void halve(BoxSpec& box) {
    for (int& count : box.divisions) count *= 2;
}

void read_box(const KindInput& input) {
    Table& model = input.model;
    Scene& scene = input.scene;
    const std::vector<double> size = model.quantities("size");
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
    scene.plane = box.divisions[2] == 0;
    scene.structure = specified(box);
}

}  // namespace

Kind box_kind() {
    return {.name = "box", .read = &read_box, .size_key = "divisions", .needs_parts = true};
}

}  // namespace jakago
