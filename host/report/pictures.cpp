#include "host/report/pictures.hpp"

#include <atomic>

#include "host/fem/model/groups.hpp"
#include "host/io/memory.hpp"
#include "host/report/sketch.hpp"

namespace jakago::report {
namespace {

std::uint64_t mark_of(Index node) {
    const std::uint64_t mixed = (static_cast<std::uint64_t>(node) + 1) * 0x9e3779b97f4a7c15;
    return (mixed ^ (mixed >> 31)) * 0xbf58476d1ce4e5b9 ^ (mixed >> 17);
}

struct OuterSide {
    std::uint64_t mark;  ///< the same for a side as seen from either of its solids
    Facet facet;
    bool is_ground;
};

/// Round an inner node the marks of the sides cancel in pairs. That spares a list of all sides.
std::vector<OuterSide> sides_on_outer_nodes(const Snapshot& snapshot) {
    const std::vector<Facet> faces = sides_of(Brick{0, 1, 2, 3, 4, 5, 6, 7});
    const auto side_of = [](const Index* solid, const Facet& face) {
        return Facet{solid[face[0]], solid[face[1]], solid[face[2]], solid[face[3]]};
    };
    const auto mark_of_side = [](const Facet& side) {
        return mark_of(side[0]) + mark_of(side[1]) + mark_of(side[2]) + mark_of(side[3]);
    };
    std::vector<const Part*> parts;
    for (const Part& part : snapshot.model.parts) {
        if (part.is_present(snapshot.stage) && part.set.cell() == Cell::solid) parts.push_back(&part);
    }
    PageVector<std::uint64_t> unpaired(snapshot.model.coordinates.size());
    for (const Part* part : parts) {
        for_each_index(part->set.size(), [&](std::size_t e) {
            const Index* solid = &part->set.nodes[8 * e];
            std::array<std::uint64_t, 8> marks{};
            for (const Facet& face : faces) {
                const Facet side = side_of(solid, face);
                const std::uint64_t mark = mark_of_side(side);
                JAKAGO_UNROLL
                for (int c = 0; c < 4; ++c) marks[face[c]] ^= side[c] == side[(c + 1) % 4] ? 0 : mark;
            }
            for (int c = 0; c < 8; ++c)
                std::atomic_ref(unpaired[solid[c]]).fetch_xor(marks[c], std::memory_order_relaxed);
        });
    }
    std::vector<OuterSide> outer;
    for (const Part* part : parts) {
        const auto own =
            collect_over<OuterSide>(part->set.size(), [&](std::size_t e, std::vector<OuterSide>& list) {
                for (const Facet& face : faces) {
                    const Facet side = side_of(&part->set.nodes[8 * e], face);
                    if (std::ranges::all_of(side, [&](Index node) { return unpaired[node] != 0; }))
                        list.push_back({mark_of_side(side), side, part->role.is_ground});
                }
            });
        outer.insert(outer.end(), own.begin(), own.end());
    }
    return outer;
}

/// They keep the mesh's order, in which neighbours lie near each other.
void add_outer_sides(Sketch& sketch, const Snapshot& snapshot) {
    const std::vector<OuterSide> sides = sides_on_outer_nodes(snapshot);
    std::vector<std::pair<std::uint64_t, std::size_t>> marks(sides.size());
    for (std::size_t i = 0; i < sides.size(); ++i) marks[i] = {sides[i].mark, i};
    std::ranges::sort(marks);
    std::vector<bool> is_inner(sides.size());
    for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
        if (marks[i].first != marks[i + 1].first) continue;
        is_inner[marks[i].second] = is_inner[marks[i + 1].second] = true;
        ++i;
    }
    for (std::size_t i = 0; i < sides.size(); ++i) {
        if (!is_inner[i]) sketch.add_facet(sides[i].facet, sides[i].is_ground);
    }
}

}  // namespace

Picture skin_of(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    Sketch sketch(snapshot);
    sketch.picture.flat = model.plane;
    if (model.plane) {
        sketch.for_each(Cell::solid, [&](std::span<const Index> quad, bool) {
            sketch.add_facet({quad[0], quad[1], quad[2], quad[3]}, false);
        });
    } else {
        add_outer_sides(sketch, snapshot);
        return_memory();
    }
    const bool has_solids = !sketch.nodes.empty();
    sketch.for_each(Cell::membrane, [&](std::span<const Index> sheet, bool) {
        if (!has_solids || !(structure_of(model).hides_membranes() || sketch.has(sheet)))
            sketch.add_facet({sheet[0], sheet[1], sheet[2], sheet.back()}, false);
    });
    sketch.for_each(Cell::bar, [&](std::span<const Index> bar, bool) {
        sketch.picture.lines.push_back({sketch.point(bar[0]), sketch.point(bar[1])});
    });
    return sketch.finish([&](Index, const Point& at) { return model.plane ? Point{at.x, 0, at.y} : at; });
}

Picture section_of(const Snapshot& snapshot) {
    Picture picture;
    return structure_of(snapshot.model).draw_section(picture, snapshot) ? picture : skin_of(snapshot);
}

}  // namespace jakago::report
