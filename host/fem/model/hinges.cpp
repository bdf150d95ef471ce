#include <algorithm>

#include "host/fem/model/parts.hpp"
#include "host/materials/wire/unit_cells.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// A triangle's edge, in the triangle's own sense.
struct Side {
    Line edge;
    Index wing, triangle;
};

/// Triangles that meet at a sharp angle are taken to belong to different panels.
///
/// A half sheet lies on a plane of symmetry, which the panels round it carry on through. They are `mirrored`:
/// hinged to that sheet, with twice the stiffness for half the angle.
Part hinges_for(const Part& sheet, const WireMeshSpec& spec, const std::vector<Point>& at, bool mirrored) {
    Part hinges{sheet.name + " bending",
                {std::visit([](const auto& mesh) { return hinge_of(mesh); }, spec)},
                0,
                sheet.first_stage,
                sheet.end_stage};
    auto& hinge = std::get<Hinge<double>>(hinges.set.element);
    if (mirrored) hinge.stiffness = 2 * hinge.stiffness;
    const auto is_half = [&](const Side& side) { return norm(sheet.set.axes[side.triangle]) < 0.75; };

    std::vector<Side> sides;
    for (Index triangle = 0, count = static_cast<Index>(sheet.set.size()); triangle < count; ++triangle) {
        const std::span<const Index> nodes = sheet.set.nodes_of(triangle);
        for (int c = 0; c < 3; ++c)
            sides.push_back({{nodes[c], nodes[(c + 1) % 3]}, nodes[(c + 2) % 3], triangle});
    }
    std::ranges::stable_sort(sides, {}, &Side::edge);
    const Index lowest = sides.empty() ? 0 : sides.front().edge[0];
    std::vector<std::size_t> starts;  // of the sides from each node, counting from that one
    for (std::size_t i = 0; i < sides.size(); ++i) starts.resize(sides[i].edge[0] - lowest + 1, i);
    const auto normal = [&](const Side& side) {
        return unit(cross(at[side.edge[1]] - at[side.edge[0]], at[side.wing] - at[side.edge[0]]));
    };
    const auto panel = [&](const Side& side) {
        return std::ranges::upper_bound(sheet.panels, side.triangle);
    };
    for (const Side& side : sides) {
        const auto [from, to] = side.edge;
        if (from > to) continue;
        for (auto other = sides.begin() + static_cast<std::ptrdiff_t>(starts[to - lowest]);
             other != sides.end() && other->edge[0] == to; ++other) {
            if (other->edge[1] != from) continue;
            const Point& wires = sheet.set.axes[(is_half(side) ? *other : side).triangle];
            const auto shape =
                Hinge<double>::shape({at[from], at[to], at[side.wing], at[other->wing]}, wires);
            const bool crosses_wires =
                dot(hinge.stiffness, shape.crossed) > 1e-3 * hinge.stiffness.x * norm(at[to] - at[from]);
            const bool joined =
                mirrored ? is_half(side) != is_half(*other)
                         : panel(side) == panel(*other) && dot(normal(side), normal(*other)) >= 0.7;
            if (!joined || !crosses_wires) continue;
            add_cell(hinges, std::array{from, to, side.wing, other->wing});
            hinges.set.axes.push_back(wires);
        }
    }
    return hinges;
}

}  // namespace

void add_hinges(Model& model) {
    std::vector<std::pair<const Part*, bool>> sheets;  // and whether they are mirrored
    std::size_t triangles = 0;
    for (const Part& sheet : model.parts) {
        if (!sheet.mesh) continue;
        triangles += sheet.set.size();
        sheets.emplace_back(&sheet, false);
        if (model.mirrors_hinges) sheets.emplace_back(&sheet, true);
    }
    std::vector<Part> hinges(sheets.size());
    for_each_task(
        sheets.size(),
        [&](std::size_t i) {
            const auto [sheet, mirrored] = sheets[i];
            hinges[i] = hinges_for(*sheet, sheet->mesh.value(), model.coordinates, mirrored);
        },
        triangles > items_in_a_run);
    for (Part& part : hinges) add_unless_empty(std::move(part), model);
}

}  // namespace jakago
