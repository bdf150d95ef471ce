#include "host/models/displacement_control.hpp"

namespace jakago {

void add_probe(const KindInput& input, const char* name, Quantity::Field field, const char* unit,
               const char* group) {
    input.scene.probes.push_back({name,
                                  {field, 0, unit},
                                  field == Quantity::Field::reaction ? Reduction::sum : Reduction::mean,
                                  {group, input.model.place()},
                                  {}});
}

StageSpec displacement_stage(Table& model, const char* name, const char* group, double distance) {
    return {{.name = name,
             .increments = model.count("increments"),
             .arc_length = model.choice("control") == "arc-length"},
            model.place(),
            {{{group, model.place()}, LoadSpec::Displacement{distance}}}};
}

std::vector<std::vector<double>> displacement_rows(const Model& model, const Outcome& outcome) {
    const std::size_t stage =
        std::ranges::find_if(model.stages, [](const Stage& one) { return !one.moves.empty(); }) -
        model.stages.begin();
    std::vector<std::vector<double>> rows{std::vector<double>(model.probes.size())};
    for (const HistoryRow& row :
         std::span(outcome.history)
             .first(outcome.history.size() - (outcome.verdict.status == Status::converged ? 0 : 1))) {
        if (row.stage < stage) rows[0] = row.probes;
        if (row.stage == stage) rows.push_back(row.probes);
    }
    return rows;
}

}  // namespace jakago
