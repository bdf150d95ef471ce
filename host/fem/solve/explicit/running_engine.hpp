#pragma once

#include "host/fem/ranks/halo.hpp"
#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// An engine at work on a model.
class RunningEngine {
public:
    /// A `releases_state` engine packs the loads, takes the histories and the displacements out of the state,
    /// and gives them back only as it ends. Where the model is cut, it needs a `halo`.
    RunningEngine(Problem&& problem, AnalysisState& analysis, Precision precision, bool releases_state,
                  const StretchHalo* halo = nullptr);

    Engine* operator->() const { return engine_.get(); }

    /// Writes the displacements and the histories, and in dynamics the last increments. That ends such an
    /// one. If they are not `usable`, the state keeps the last that were, or else none.
    void store(bool usable);
    bool has_ended() const { return !engine_; }

    /// Starts it again in the midst of its motion. `change` may alter the stored state's sets, and returns
    /// the problem as it then is.
    void rebuild(const std::function<Problem()>& change);

    /// All that the engine holds, written in slices so that a checkpoint adds little to the peak memory.
    void transfer(Archive& archive);

private:
    std::size_t history_size(std::size_t member) const {
        return members_[member].set->size() * members_[member].set->history_fields();
    }

    /// At all the nodes that are in use, on any rank.
    void get(Nodal field, std::span<Point> values);
    void pass(Archive& archive, const char* name, Nodal field);
    void pass_histories(Archive& archive, std::size_t member);

    Workspace& workspace_;
    const StretchHalo* halo_;
    Precision precision_;
    State& state_;
    Loading& loading_;
    std::vector<Problem::Member> members_;
    std::size_t node_count_;
    bool dynamic_, releases_state_;
    std::unique_ptr<Engine> engine_;
};

}  // namespace jakago
