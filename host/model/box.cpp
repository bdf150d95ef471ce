#include "host/model/generators.hpp"
#include "host/model/lattice.hpp"
#include "host/model/patch.hpp"

namespace jakago {
namespace {

Group& side_of(Model& model, int axis, bool high) {
    return model.groups[std::string(freedom_names[axis]) + (high ? "max" : "min")];
}

}  // namespace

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

}  // namespace jakago
