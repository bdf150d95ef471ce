#include "host/models/basket/row.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

bool is_diaphragm(const BasketRow& row, int station) {
    return std::ranges::binary_search(row.diaphragms, station);
}

Part mesh_of(const Material& material, double pretension, const BasketRow& row,
             const std::vector<Point>& at) {
    Part mesh = membrane_part(material);
    const auto cover = [&](const Lattice& lattice, int axis, int index, bool facing_up, double fraction) {
        const int along = (axis + (facing_up ? 1 : 2)) % 3 == (axis == 1 ? 0 : 1) ? 1 : 3;
        mesh.panels.push_back(static_cast<Index>(mesh.set.size()));
        lattice.for_each_facet(axis, index, facing_up, [&](const Facet& facet, bool odd) {
            const Point wires = facet[along] != facet[0] ? at[facet[along]] - at[facet[0]]
                                                         : at[facet[2]] - at[facet[4 - along]];
            add_membrane(mesh, facet, fraction * unit(wires), odd);
        });
        if (pretension > 0) mesh.pretension.resize(mesh.set.size(), axis == 1 ? 0 : pretension);
    };
    for (std::size_t basket = 0; basket + 1 < row.ends.size(); ++basket) {
        const Lattice one = row.lattice.slice(1, row.ends[basket], row.ends[basket + 1]);
        for (int side = 0; side < 6; ++side) {
            const int index = (side % 2 == 1 ? one.high() : one.low())[side / 2];
            if (side / 2 != 1 || !is_diaphragm(row, index)) cover(one, side / 2, index, side % 2 == 1, 1);
        }
    }
    for (const int diaphragm : row.diaphragms)
        cover(row.lattice, 1, diaphragm, diaphragm > row.ends.front(),
              std::ranges::binary_search(row.ends, diaphragm) ? 0.5 : 1);
    return mesh;
}

Part frame_of(const BarSpec& bar, const BasketRow& row) {
    Part frame = bar_part(bar.material, bar.area);
    const auto follow = [&](const Lattice& lattice, int axis) {
        for (const Line& line : lattice.edges(axis)) add_cell(frame, line);
    };
    for (std::size_t basket = 0; basket + 1 < row.ends.size(); ++basket) {
        follow(row.lattice.slice(1, row.ends[basket], row.ends[basket + 1]), 1);
        for (const int end : {row.ends[basket], row.ends[basket + 1]}) {
            if (is_diaphragm(row, end)) continue;
            for (const int axis : {0, 2}) follow(row.lattice.slice(1, end, end), axis);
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
    if (parts.mesh) add(mesh_of(*parts.mesh, parts.pretension, row, model.coordinates));
    if (parts.frame) add(frame_of(*parts.frame, row));
}

}  // namespace jakago
