// The lines of a wall's grid that bound the scene's groups.
#include "host/models/wall/plan.hpp"
#include "host/models/wall/section.hpp"

namespace jakago {
namespace {

/// The least and the greatest column, station and row of the grid's points that lie within the bounds.
std::optional<std::array<std::array<int, 3>, 2>> reach_of(const GroupSpec& group, const WallSection& section,
                                                          const WallPlan& plan) {
    constexpr double margin = 1e-5;
    std::optional<std::array<std::array<int, 3>, 2>> reach;
    for (int row = 0; row <= section.last_row(); ++row) {
        for (int column = 0; column <= section.last_column(); ++column) {
            const Planar at = section.position(column, row);
            for (int station = 0; station <= plan.last_station(); ++station) {
                if (!group.contains(plan.place(at, station), margin)) continue;
                const std::array place{column, station, row};
                auto& [low, high] = reach ? *reach : reach.emplace(std::array{place, place});
                for (int axis = 0; axis < 3; ++axis) {
                    low[axis] = std::min(low[axis], place[axis]);
                    high[axis] = std::max(high[axis], place[axis]);
                }
            }
        }
    }
    return reach;
}

/// A tilted grid can meet a bound at one place only. That is the top of the group for its x, and its middle
/// for its z, and only in the ground.
void add_own_bounds(const WallSpec& wall, const GroupSpec& group, const WallSection& section,
                    const WallPlan& plan, KeptLines& kept) {
    const auto add = [&](int axis, double low, double high, const std::vector<double>& usual) {
        kept.add_bounds(axis,
                        lines_for_bounds(low, high, usual, wall.element_size, group.is_loaded_along(axis)));
    };
    const double back = section.across()[section.rearmost()];
    const bool is_behind = group.low.x > section.position(section.rearmost(), section.last_row()).x - 1e-6;
    const bool is_in_ground = is_behind || group.high.x <= 0 || group.high.z <= 0;
    const int column =
        section.column_nearest(section.across_at(std::max(group.low.x, section.across().front()) / 2 +
                                                     std::min(group.high.x, section.across().back()) / 2,
                                                 0));
    const double top = section.up_at(group.high.z, column);
    const LoadedSpan span{section.across_at(group.low.x, top), section.across_at(group.high.x, top)};
    if (wall.batter == 0 || is_in_ground) {
        add(0, span[0], span[1], section.across());
        add(2, section.up_at(group.low.z, column), top, section.up());
    }
    if (group.is_loaded && (span[1] > back || span[0] < 0) && group.high.x - group.low.x < unlimited)
        kept.loaded.push_back(span);
    std::vector<double> chainages;
    for (const Station& station : plan.stations()) chainages.push_back(station.chainage);
    add(1, group.low.y, group.high.y, chainages);
}

}  // namespace

KeptLines lines_of_groups(WallSpec wall, const std::vector<GroupSpec>& groups) {
    wall = as_laid(wall);
    // Bounds are drawn by a wall's dimensions, and not by the skins, ties and loads that refine its grid.
    for (WallSpec::Course& course : wall.courses) course.parts.mesh.reset();
    wall.ties.reset();
    if (wall.backfill) wall.backfill->strips.clear();
    const WallSizes sizes(wall);
    const WallSection section(wall, sizes);
    const WallPlan plan(wall, sizes);
    KeptLines kept;
    for (const GroupSpec& group : groups) {
        if (plan.is_straight()) add_own_bounds(wall, group, section, plan, kept);
        const auto reach = reach_of(group, section, plan);
        if (!reach) continue;
        for (const auto& [column, station, row] : *reach) {
            kept[0].push_back(section.across()[column]);
            kept[1].push_back(plan.stations()[station].chainage);
            kept[2].push_back(section.up()[row]);
        }
    }
    return kept;
}

}  // namespace jakago
