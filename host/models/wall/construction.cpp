#include "host/models/wall/construction.hpp"

#include <fmt/core.h>

namespace jakago {

/// A course is filled in equal lifts, and a row of elements goes with the lift that its middle lies in.
Construction::Construction(const WallSpec& wall, const WallGrid& grid, const Model& model)
    : wall_(wall), grid_(grid), rows_(grid.section().last_row()), lifts_(wall.courses.size()) {
    const WallSection& section = grid.section();
    const double thickest = wall.backfill ? wall.backfill->lift : 0;
    const std::size_t stages_for_a_lift = 1 + (wall.backfill ? wall.backfill->passes : 0);
    std::size_t next = model.stages.size();
    int row = section.ground_row();
    for (int index = 0; index < std::ssize(wall.courses); ++index) {
        const double height = wall.courses[index].height;
        const double bottom = section.up()[section.courses()[index].bottom];
        courses_.push_back(next++);
        for (double last = -1; row < section.last_row() && section.course_beside(row) == index; ++row) {
            rows_[row] = courses_.back();
            if (thickest == 0 || !has_backfill(row)) continue;
            const double middle = (section.up()[row] + section.up()[row + 1]) / 2 - bottom;
            const double lift = std::floor(middle / height * std::ceil(height / thickest - 1e-6));
            if (lift > last) lifts_[index].push_back(std::exchange(next, next + stages_for_a_lift));
            rows_[row] = lifts_[index].back();
            last = lift;
        }
    }
}

bool Construction::has_backfill(int row) const {
    for (int station = 0; station < grid_.plan().last_station(); ++station) {
        for (int column = 0; column < grid_.section().last_column(); ++column) {
            if (grid_.fill_of({column, station, row}) == WallGrid::Fill::backfill) return true;
        }
    }
    return false;
}

std::size_t Construction::stage_of(const WallGrid::Place& cell) const {
    if (cell[2] < grid_.section().ground_row()) return 0;
    return grid_.fill_of(cell) == WallGrid::Fill::backfill ? rows_[cell[2]]
                                                           : courses_[grid_.section().course_beside(cell[2])];
}

void Construction::add_lifts(int course, Model& model) const {
    int number = 0;
    for (const std::size_t stage : lifts_[course]) {
        const std::string name = fmt::format("lift {}.{}", wall_.courses[course].number, ++number);
        model.stages.emplace_back(StagePlan{.name = name});
        Group lift;
        for (const Part& part : model.parts) {
            if (part.role.is_ground && part.first_stage == stage)
                lift.nodes.insert(lift.nodes.end(), part.set.nodes.begin(), part.set.nodes.end());
        }
        const WallSpec::Backfill& fill = wall_.backfill.value();
        for (int pass = 1; pass <= fill.passes; ++pass) {
            model.stages.emplace_back(StagePlan{.name = fmt::format("{}, pass {}", name, pass)})
                .compaction = {fill.compaction, lift.complete().nodes};
        }
    }
}

}  // namespace jakago
