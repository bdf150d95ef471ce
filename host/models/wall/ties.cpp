#include "host/models/wall/ties.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago {

TiePattern ties_of(const WallSpec& wall, WallGrid& grid, int index) {
    const WallPlan::Run& run = grid.meshed_run(index);
    TiePattern pattern{run.ties, {}};
    for (const double level : grid.sizes().tie_levels(wall.courses[index]))
        pattern.rows.push_back(
            grid.section().row_in(wall.courses[index].tier, wall.courses[index].bottom + level));
    return pattern;
}

void add_ties(const WallSpec::Ties& ties, const TiePattern& pattern, const Lattice& course, std::size_t stage,
              Model& model) {
    Part part = bar_part(ties.bar.material, ties.bar.area, true);
    part.role.kind = WallRole::tie;
    part.first_stage = stage;
    for (const int station : pattern.stations) {
        for (const int row : pattern.rows) {
            add_cell(part, Line{course.node({course.low()[0], station, row}),
                                course.node({course.high()[0], station, row})});
        }
    }
    add_unless_empty(std::move(part), model);
}

}  // namespace jakago
