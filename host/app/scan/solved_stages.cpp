#include "host/app/scan/solved_stages.hpp"

#include "host/fem/model/digest.hpp"

namespace jakago {
namespace {

double bytes_in(const State& state) {
    constexpr double nodal_fields = 6;
    double bytes = nodal_fields * sizeof(Point) * static_cast<double>(state.displacement.size());
    for (const Histories& histories : state.history) bytes += static_cast<double>(histories.bytes());
    return bytes;
}

}  // namespace

Outcome SolvedStages::solve(const Model& model, const Backend& backend, Observer& observer) {
    const std::vector<std::uint64_t> digests = stage_digests(model);
    entries_.erase(std::ranges::mismatch(entries_, digests, {}, &Entry::digest).in1, entries_.end());
    Solver solver(model, backend, observer);
    for (const Entry& entry : entries_) solver.take_stage(entry.end);
    while (!solver.has_ended()) {
        solver.solve_stage();
        const RunState& end = solver.state();
        const bool fits = static_cast<double>(end.stage) * bytes_in(end.analysis.state) <= room_;
        if (fits && end.log.verdict.status == Status::converged && end.stage == entries_.size() + 1 &&
            end.stage <= digests.size())
            entries_.push_back({digests[end.stage - 1], end});
    }
    return solver.finish();
}

}  // namespace jakago
