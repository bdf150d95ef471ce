#include <fmt/core.h>

#include "host/fem/model/cut.hpp"
#include "host/models/wall/grid.hpp"

namespace jakago {
namespace {

/// The cost of the elements of a station's cells, in solids. A side of a basket's cell has two triangles of
/// mesh and their hinges.
double cost_at(const WallGrid& grid, int station) {
    constexpr double cost_of_a_side = 5;
    const WallSection& section = grid.section();
    double cost = 0;
    for (int row = 0; row < section.last_row(); ++row) {
        for (int column = 0; column < section.last_column(); ++column) {
            const WallGrid::Place cell{column, station, row};
            const WallGrid::Fill fill = grid.fill_of(cell);
            if (fill == WallGrid::Fill::air || !grid.coarsening().keeps(cell)) continue;
            const auto [front, back, bottom, top] = section.courses()[std::max(grid.locate(cell).course, 0)];
            const bool is_covered =
                fill == WallGrid::Fill::basket &&
                (column == front || column + 1 == back || row == bottom || row + 1 == top);
            cost += is_covered ? 1 + cost_of_a_side : 1;
        }
    }
    return cost;
}

/// Where each stretch starts, and where the last ends. None is cut through an element of soil.
std::vector<int> cuts_for(int ranks, const WallGrid& grid) {
    std::vector<int> stations;
    std::vector<double> costs;  // up to each of those
    double total = 0;
    for (int station = 0; station < grid.plan().last_station(); ++station) {
        if (grid.coarsening().span_at(station).from == station) {
            stations.push_back(station);
            costs.push_back(total);
        }
        total += cost_at(grid, station);
    }
    std::vector<int> cuts{0};
    for (std::ptrdiff_t rank = 1, chosen = 0; rank < ranks; ++rank) {
        const auto even =
            std::ranges::lower_bound(costs, total * static_cast<double>(rank) / ranks) - costs.begin();
        chosen = std::min(std::max(even, chosen + 1), std::ssize(costs) - (ranks - rank));
        cuts.push_back(stations.at(chosen));
    }
    cuts.push_back(grid.plan().last_station());
    return cuts;
}

}  // namespace

std::string why_not_in_stretches(const WallSpec& wall, int ranks) {
    const double shortest = std::max(1.0, 4 * wall.element_size);
    if (wall.one_bay) return "a section is only one bay long";
    if (wall.water && wall.water->seeps) return "its seepage is solved over the whole wall";
    if (wall.pace > 0) return "its consolidation is solved over the whole wall";
    if (wall.river && wall.river->apron) return "its apron needs sliding contact";
    if (ranks > 1 && wall.length() < ranks * shortest - 1e-6)
        return fmt::format("each rank needs at least {:g} m of the wall", shortest);
    return {};
}

WallPlan::Run WallStretch::part_of(const WallPlan::Run& run) const {
    if (high < run.ends.front() || low > run.ends.back()) return {};
    const int from = std::lower_bound(run.ends.begin() + 1, run.ends.end(), low)[-1];
    const int to = *std::upper_bound(run.ends.begin(), run.ends.end() - 1, high);
    const auto within = [=](const std::vector<int>& stations) {
        return std::vector(std::ranges::lower_bound(stations, from), std::ranges::upper_bound(stations, to));
    };
    return {within(run.ends), within(run.diaphragms), within(run.ties)};
}

WallStretch stretch_for(const Communicator& communicator, const WallGrid& grid) {
    const int last = grid.plan().last_station();
    if (communicator.size == 1) return {0, last, last, 0, last};
    const std::vector<int> cuts = cuts_for(communicator.size, grid);
    WallStretch stretch{cuts[communicator.rank], cuts[communicator.rank + 1],
                        std::min(cuts[communicator.rank + 1] + 1, last)};
    for (std::size_t index = 0; index < grid.section().courses().size(); ++index) {
        const WallPlan::Run& run = grid.plan().run(index);
        if (!run.covers(stretch.end - 1)) continue;
        const std::vector<int> partitions = run.partitions();
        stretch.reach = std::max(stretch.reach, *std::ranges::lower_bound(partitions, stretch.end));
    }
    stretch.low = grid.coarsening().span_at(std::max(stretch.first - 1, 0)).from;
    stretch.high = grid.coarsening().span_at(std::min(stretch.reach, last - 1)).to;
    return stretch;
}

void cut_out(const WallStretch& stretch, Model& model, WallLayout& layout) {
    const bool is_last = stretch.end + 1 == std::ssize(layout.stations);
    const Cut cut(layout.station_of, stretch.first, stretch.end + (is_last ? 1 : 0), stretch.reach);
    cut.apply(model);
    cut.reorder(layout.station_of);
    std::erase_if(layout.bays, [&](const Bay& bay) { return !cut.owns(bay.rows[0]); });
    for (Bay& bay : layout.bays) {
        for (std::vector<Index>& row : bay.rows) cut.renumber(row);
    }
    for (Lid& lid : layout.lids) cut.renumber(lid.facets);
}

}  // namespace jakago
