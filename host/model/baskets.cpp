#include "host/model/baskets.hpp"

#include "host/model/parts.hpp"

namespace jakago {
namespace {

Part mesh_of(const Material& material, const BasketRow& row) {
    Part mesh = membrane_part(material);
    const auto cover = [&](const Lattice& lattice, int axis, int index, bool facing_up) {
        const Point wires = axis == 1 ? row.across : Point{0, 1, 0};
        mesh.panels.push_back(static_cast<Index>(mesh.set.size()));
        lattice.for_each_facet(axis, index, facing_up,
                               [&](const Facet& facet, bool odd) { add_membrane(mesh, facet, wires, odd); });
    };
    for (std::size_t basket = 0; basket + 1 < row.ends.size(); ++basket) {
        const Lattice one = row.lattice.slice(1, row.ends[basket], row.ends[basket + 1]);
        for (int axis = 0; axis < 3; ++axis) {
            cover(one, axis, one.low()[axis], false);
            cover(one, axis, one.high()[axis], true);
        }
    }
    for (const int diaphragm : row.diaphragms) cover(row.lattice, 1, diaphragm, true);
    return mesh;
}

Part frame_of(const BarSpec& bar, const BasketRow& row) {
    Part frame = bar_part(bar.material, bar.area);
    for (std::size_t basket = 0; basket + 1 < row.ends.size(); ++basket) {
        const Lattice one = row.lattice.slice(1, row.ends[basket], row.ends[basket + 1]);
        for (int axis = 0; axis < 3; ++axis) {
            for (const Line& line : one.edges(axis)) add_cell(frame, line);
        }
    }
    return frame;
}

}  // namespace

void add_baskets(const BasketParts& parts, const BasketRow& row, Model& model) {
    const auto add = [&](Part part) {
        part.first_stage = row.first_stage;
        model.parts.push_back(std::move(part));
    };
    Part stone = solid_part(parts.infill, model);
    for (const Brick& brick : row.lattice.bricks()) add_cell(stone, brick);
    add(std::move(stone));
    if (parts.mesh) add(mesh_of(*parts.mesh, row));
    if (parts.frame) add(frame_of(*parts.frame, row));
}

}  // namespace jakago
