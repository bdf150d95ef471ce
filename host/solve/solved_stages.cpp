#include "host/solve/solved_stages.hpp"

#include "host/model/digest.hpp"

namespace jakago {

void SolvedStages::turn_to(const Model& model) {
    digests_ = stage_digests(model);
    entries_.erase(std::ranges::mismatch(entries_, digests_, {}, &Entry::digest).in1, entries_.end());
}

bool SolvedStages::recall(std::size_t stage, const Run& run) const {
    if (stage >= entries_.size()) return false;
    const Entry& entry = entries_[stage];
    const Model& model = *run.analysis.model;
    Workspace* const workspace = run.analysis.workspace;
    run.analysis = entry.analysis;
    run.analysis.workspace = workspace;
    run.analysis.model = &model;
    run.analysis.loading.move_to(model);
    // A structure measures each stage for itself, whoever solved it.
    std::shared_ptr<Measurements> measurements = std::move(run.context.outcome.measurements);
    run.context.outcome = entry.outcome;
    run.context.outcome.measurements = std::move(measurements);
    run.context.force_floor = entry.force_floor;
    run.context.travel_floor = entry.travel_floor;
    run.context.slips = entry.slips;
    run.safety = entry.safety;
    return true;
}

void SolvedStages::remember(std::size_t stage, const Run& run) {
    constexpr double nodal_fields = 6;
    const State& state = run.analysis.state;
    double bytes = nodal_fields * sizeof(Point) * static_cast<double>(state.displacement.size());
    for (const Histories& histories : state.history) bytes += static_cast<double>(histories.bytes());
    if (stage != entries_.size() || stage >= digests_.size() ||
        static_cast<double>(stage + 1) * bytes > room_)
        return;
    entries_.push_back({digests_[stage], run.analysis, run.context.outcome, run.context.slips, run.safety,
                        run.context.force_floor, run.context.travel_floor});
    entries_.back().outcome.measurements.reset();
}

}  // namespace jakago
