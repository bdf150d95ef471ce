#include "host/models/wall/drainage.hpp"

#include "host/fem/model/seepage/seepage.hpp"

namespace jakago {
namespace {

/// The two far edges, and every side that meets the air. Water stands on the backfill only if it floods it.
std::vector<Opening> openings_of(const WallSpec& wall, WallGrid& grid) {
    using Fill = WallGrid::Fill;
    const WallSpec::WaterLevels& water = wall.water.value();
    const WallSection& section = grid.section();
    const bool floods =
        !wall.backfill || water.behind > wall.fill_top().y + wall.backfill->rise_at(wall.backfill->extent);
    std::vector<Opening> openings{
        {{}, water.front}, {{}, water.behind}, {{}, floods ? water.behind : water.front}};
    const auto open_sides = [&](const WallGrid::Place& cell) {
        for (int side = 0; side < 6; ++side) {
            WallGrid::Place next = cell;
            next[side / 2] += side % 2 == 0 ? -1 : 1;
            if (next[1] < 0 || next[1] >= grid.plan().last_station() || grid.fill_of(next) != Fill::air)
                continue;
            const auto [beyond, course] = section.locate(next[0], next[2]);
            const bool behind = beyond == section.tiers() && course < 0;
            Opening& opening = openings[next[0] == section.last_column() ? 1 : behind ? 2 : 0];
            for (const Facet& facet : grid.sides_of(cell, side / 2, side % 2 == 1))
                std::ranges::copy(facet, std::back_inserter(opening.nodes));
        }
    };
    for (int station = 0; station < grid.plan().last_station(); ++station) {
        for (int row = 0; row < section.last_row(); ++row) {
            for (int column = 0; column < section.last_column(); ++column) {
                if (grid.fill_of({column, station, row}) != Fill::air) open_sides({column, station, row});
            }
        }
    }
    return openings;
}

/// The shorthand has one level behind the heel. It gets the highest within the wall's height of the heel.
WallSpec with_table(WallSpec wall, const std::vector<Planar>& table) {
    WallSpec::WaterLevels& water = wall.water.value();
    const double heel = wall.tilted(wall.courses.front().back(), 0).x;
    double behind = design::height_at(table, heel + wall.height());
    for (const Planar& point : table) {
        if (point.x >= heel && point.x <= heel + wall.height()) behind = std::max(behind, point.y);
    }
    water.drawdown = water.behind - behind;
    water.behind = behind;
    water.found = table;
    if (wall.ground || !wall.benches.empty()) water.given = table;
    settle(wall);
    return wall;
}

}  // namespace

Water drain_wall(WallGrid& grid, const Model& model, WallLayout& layout) {
    const WallSpec& wall = layout.spec;
    Water water = solve_seepage(
        model, {model.stages.size(), wall.water.value().unit_weight, openings_of(wall, grid),
                grid.plan().is_straight() && wall.changes().size() == 2,
                [&](Index node) { return layout.in_section(node, model.coordinates[node]).x; }});
    // One bay of a wall that changes along its length says nothing of the water at its other stretches.
    if (water.table.empty() || (wall.whole && wall.whole->changes().size() > 2)) return water;
    WallSpec drained = with_table(wall, water.table);
    if (wall.whole) drained.whole = std::make_shared<const WallSpec>(with_table(*wall.whole, water.table));
    layout.design = design::check_wall(drained);
    layout.spec = std::move(drained);
    return water;
}

}  // namespace jakago
