#include "host/structures/wall/ties.hpp"

#include "host/model/parts.hpp"

namespace jakago {
namespace {

/// An even grid does not pass through the ties, so they go to the nodes nearest to even spacings.
TiePattern snapped_ties(const WallSpec::Ties& ties, const WallPlan& plan, const std::vector<int>& partitions,
                        const Lattice& course) {
    const auto spread = [](int low, int high, double parts, std::vector<int>& lines) {
        const int count = static_cast<int>(std::min<double>(parts, high - low));
        for (int i = 1; i < count; ++i) {
            // Halves are rounded away from the middle, which keeps the pattern symmetric.
            const double offset = static_cast<double>(std::min(i, count - i)) * (high - low) / count;
            const int step = static_cast<int>(std::ceil(offset - 0.5));
            lines.push_back(2 * i <= count ? low + step : high - step);
        }
    };
    TiePattern pattern;
    spread(course.low()[2], course.high()[2], ties.levels + 1, pattern.rows);
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        const double span =
            plan.stations()[partitions[p + 1]].chainage - plan.stations()[partitions[p]].chainage;
        spread(partitions[p], partitions[p + 1], ties.parts_of(span), pattern.stations);
    }
    return pattern;
}

}  // namespace

TiePattern ties_of(const WallSpec& wall, WallGrid& grid, int index) {
    const WallPlan::Run& run = grid.meshed_run(index);
    if (wall.ties && wall.meshing.is_even())
        return snapped_ties(*wall.ties, grid.plan(), run.partitions(), grid.course(index));
    TiePattern pattern{run.ties, {}};
    for (const double level : grid.sizes().tie_levels(wall.courses[index]))
        pattern.rows.push_back(grid.section().row_nearest(wall.courses[index].bottom + level));
    return pattern;
}

void add_ties(const WallSpec::Ties& ties, const TiePattern& pattern, const Lattice& course, Model& model) {
    Part part = bar_part(ties.bar.material, ties.bar.area, true);
    part.role.kind = WallRole::tie;
    part.first_stage = model.stages.size();
    for (const int station : pattern.stations) {
        for (const int row : pattern.rows) {
            add_cell(part, Line{course.node({course.low()[0], station, row}),
                                course.node({course.high()[0], station, row})});
        }
    }
    add_unless_empty(std::move(part), model);
}

}  // namespace jakago
