// A wall that is built at a pace, on ground that consolidates.
#include "host/io/units.hpp"
#include "host/models/wall/construction.hpp"

namespace jakago {

/// The water is there from the start. Without a design life, the long term is 2.5 times as long as 90% takes.
void take_time(WallLayout& layout, std::size_t first_course, Model& model) {
    constexpr int steps_in_the_long_term = 10;
    const WallSpec& wall = layout.spec;
    const auto plan = [](double duration, int steps) {
        return Consolidation{.duration = duration,
                             .steps = steps,
                             .most_permeability = most_slow_permeability,
                             .is_exact = false};
    };
    if (wall.water) model.stages[0].water = Water{wall.water_table(), wall.water->unit_weight};
    const auto built = std::span(model.stages).subspan(first_course);
    const auto placings = std::ranges::count_if(built, [](const Stage& stage) { return !stage.compaction; });
    const double each = wall.pace * static_cast<double>(wall.courses.size()) / static_cast<double>(placings);
    for (Stage& stage : built) {
        if (!stage.compaction && (first_course > 0 || &stage != built.data()))
            stage.consolidation = plan(each, 1);
    }
    const double settled = 2.5 * layout.design.settlement.value_or(design::Settlement{}).time_90;
    Stage& rest = model.stages.emplace_back(StagePlan{.name = "long term"});
    rest.consolidation = plan(std::max(wall.corrosion ? wall.corrosion->years * year : settled, wall.pace),
                              steps_in_the_long_term);
    rest.consolidation->ends_drained = true;
    model.probes.push_back({"settlement of the base",
                            {Quantity::Field::displacement, 2, "m"},
                            Reduction::max,
                            model.groups.at("base").complete().nodes,
                            {},
                            -1});
}

}  // namespace jakago
