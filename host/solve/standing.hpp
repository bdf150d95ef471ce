// What the kinds of analysis work on, and what they share.
#pragma once

#include <chrono>

#include "host/solve/solve.hpp"

namespace jakago {

/// A model as it stands. A trial works on a copy.
struct Standing {
    const Model* model;
    Loading loading;
    State state;
    Equilibrium equilibrium = {};
    double progress = 0, residual = 0;

    const Stage& stage() const { return model->stages[loading.stage()]; }
    Problem problem() const { return loading.problem(*model); }
    Snapshot snapshot() const { return {*model, state, equilibrium, loading.stage()}; }

    /// Completes the state that an engine has stored, and weighs its forces.
    void take_stock(double stage_progress) {
        progress = stage_progress;
        loading.place_moved_nodes(state, progress);
        for (std::size_t node = 0; node < model->leader.size(); ++node)
            state.displacement[node] = state.displacement[model->leader[node]];
        equilibrium = check_equilibrium(*model, loading, state, progress);
    }

    /// Whatever is out of balance now will come on gradually, with the stage's loads.
    void ease() {
        take_stock(0);
        loading.ease(equilibrium.unbalance);
    }
};

/// Keeps the count of steps and time over a run, and its history.
class Ledger {
public:
    Ledger(const Backend& chosen, Observer& watcher) : backend(chosen), observer(watcher) {}

    /// Runs a burst of `steps` steps, and times it.
    template <class Burst>
    auto timed(int steps, double elements, const Burst& burst) {
        const auto start = std::chrono::steady_clock::now();
        const auto result = burst();
        outcome.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        outcome.steps += steps;
        outcome.element_steps += steps * elements;
        return result;
    }

    /// Shows the progress, and returns a verdict if the observer wants to stop.
    std::optional<Verdict> report(const Standing& standing, int increment, double residual);

    /// A verdict if that many more steps would pass the run's limit.
    std::optional<Verdict> refuse(const Model& model, int steps) const;

    /// For equilibrium at `progress` of the stage.
    Judge::Standards standards(const Standing& standing, double progress, double nodes) const;

    void record(const Standing& standing, int increment, const std::optional<Energy>& energy = {});

    const Backend& backend;
    Observer& observer;
    Outcome outcome;
    double time = 0, factor = 0;
    double force_floor = 0, travel_floor = 0;  ///< see `Judge::Standards`
};

struct StageSize {
    double nodes = 0, elements = 0;
};

StageSize size_of(const Problem& problem);

}  // namespace jakago
