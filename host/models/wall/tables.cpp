#include "host/report/tables.hpp"
#include "host/models/wall/structure.hpp"

namespace jakago {

std::optional<Newmark> Wall::newmark(const Model& model, const Outcome& outcome) const {
    return newmark_of(layout_, {model.stages.begin(), model.stages.end()}, [&](std::size_t stage) {
        std::optional<double> sway;
        if (stage >= outcome.stages.size() || outcome.stages[stage].status != Status::converged) return sway;
        const auto first = std::ranges::lower_bound(outcome.history, stage, {}, &HistoryRow::stage);
        const auto end = std::ranges::upper_bound(outcome.history, stage, {}, &HistoryRow::stage);
        return sway = end[-1].tracked - first[-1].tracked;
    });
}

void Wall::add_result_rows(TextTable& table, const Model& model, const Outcome& outcome) const {
    const WallResults wall = results_of(layout_, outcome);
    add_row(table, "sway", wall.sway, "m");
    if (const auto sliding = newmark(model, outcome)) {
        if (sliding->simulated) add_row(table, "  of which from the shaking", *sliding->simulated, "m");
        add_row(table, "  sliding by Newmark's method", sliding->displacement, "m");
    }
    add_row(table, "bulge", wall.bulge, "m");
    add_row(table, "settlement", wall.settlement, "m");
    add_row(table, "frame utilisation", wall.frame_utilisation, "%");
    add_row(table, "lacing utilisation", wall.lacing_utilisation, "%");
    if (wall.tail_utilisation > 0) add_row(table, "tail utilisation", wall.tail_utilisation, "%");
}

}  // namespace jakago
