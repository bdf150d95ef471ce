#include "host/models/wall/construction.hpp"

#include <fmt/core.h>

#include <numeric>

namespace jakago {

/// A course is filled in equal lifts, and a row of elements goes with the lift that its middle lies in.
Construction::Construction(const WallSpec& wall, const WallGrid& grid, const Model& model)
    : wall_(wall),
      grid_(grid),
      order_(wall.courses.size()),
      courses_(order_.size()),
      beside_(grid.section().last_row()),
      rows_(beside_.size()),
      lifts_(order_.size()) {
    const WallSection& section = grid.section();
    const double thickest = wall.backfill ? wall.backfill->lift : 0;
    const std::size_t stages_for_a_lift = 1 + (wall.backfill ? wall.backfill->passes : 0);
    const auto start_of = [&](int index) { return section.courses()[index].bottom; };
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, start_of);
    std::size_t next = model.stages.size();
    int row = section.ground_row();
    for (auto own = order_.begin(); own != order_.end(); ++own) {
        const int index = *own;
        const double height = wall.courses[index].height;
        const double bottom = section.up()[start_of(index)];
        const bool shares = wall.tallest > 0 && own != order_.begin() && start_of(own[-1]) == start_of(index);
        courses_[index] = shares ? courses_[own[-1]] : next++;
        for (double last = -1; row < (own + 1 == order_.end() ? section.last_row() : start_of(own[1]));
             ++row) {
            beside_[row] = index;
            rows_[row] = courses_[index];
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
    const WallGrid::Fill fill = grid_.fill_of(cell);
    if (fill == WallGrid::Fill::backfill) return rows_[cell[2]];
    return courses_[fill == WallGrid::Fill::basket ? grid_.locate(cell).course : beside_[cell[2]]];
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
