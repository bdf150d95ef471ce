#include "host/model/generators.hpp"
#include "host/model/lattice.hpp"

namespace jakago {

ModelSize size_of(const BoxSpec& box) {
    return {.solids = static_cast<double>(box.divisions[0]) * box.divisions[1] * box.divisions[2]};
}

void generate(const BoxSpec& box, Model& model) {
    std::array<std::vector<double>, 3> lines;
    for (int axis = 0; axis < 3; ++axis) {
        for (int i = 0; i <= box.divisions[axis]; ++i)
            lines[axis].push_back(box.size[axis] * i / box.divisions[axis]);
    }
    const Lattice lattice = Lattice::on_lines(model, lines);
    model.groups["all"].bricks = lattice.bricks();
    for (int axis = 0; axis < 3; ++axis) {
        const std::string letter(1, static_cast<char>('x' + axis));
        model.groups[letter + "min"].facets = lattice.side(axis, false);
        model.groups[letter + "max"].facets = lattice.side(axis, true);
    }
    model.runaway = 0.25 * std::max({box.size.x, box.size.y, box.size.z});
}

}  // namespace jakago
