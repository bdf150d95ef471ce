// What the kinds of analysis work on, and what they share.
#pragma once

#include <chrono>

#include "host/solve/contact_slip.hpp"
#include "host/solve/flow/rezoning.hpp"
#include "host/solve/solve.hpp"

namespace jakago {

/// A model as it stands. A trial works on a copy.
struct AnalysisState {
    const Model* model;
    Workspace* workspace;
    Loading loading;
    State state;
    Equilibrium equilibrium = {};
    double progress = 0, residual = 0;
    double slight_change =
        0;  ///< the size of the stage's change, if it is slight beside the forces already there
    Sliding sliding = {};
    Rezoning rezoning = {};

    const Stage& stage() const { return model->stages[loading.stage()]; }
    Problem problem() const;
    Snapshot snapshot() const { return {*model, state, equilibrium, loading.stage()}; }

    /// Float has too few digits to add a slight change to the stress that is there.
    Precision precision() const { return slight_change > 0 ? Precision::full : model->solver.precision; }

    /// Completes the state that an engine has stored, and weighs its forces.
    void take_stock(double stage_progress);

    /// Of its state, under those loads.
    Equilibrium equilibrium_under(const Loading& loads, double stage_progress) const {
        return check_equilibrium(*workspace, *model, loads, state, stage_progress);
    }

    /// Whatever is out of balance now will come on gradually, with the stage's loads.
    void ease() {
        take_stock(0);
        loading.ease(equilibrium.residual_force);
    }

    void transfer(Archive& archive);

    /// As `Sliding::travel`.
    double contact_travel(std::span<const Point> displacement) {
        return sliding.travel(*model, loading.stage(), displacement, !stage().dynamics);
    }
    /// As `Sliding::pair`.
    void pair_contacts(std::span<const Point> earlier = {}) {
        sliding.pair(*model, loading.stage(), state, search(), earlier);
    }
    /// Whether sliding contact could take over from interfaces in this stage, should they slip far.
    bool can_begin_sliding() const;
    void begin_sliding() { sliding.take_over(*model, loading.stage(), state, search()); }
    BoxSearch search() const { return std::bind_front(&Workspace::search, workspace); }

    /// Solids go back to the shapes that they were meshed with.
    void forget_shapes() {
        std::erase_if(state.sets, [](const auto& entry) { return entry.second.cell() == Cell::solid; });
    }

    void transfer_sets(Archive& archive);
};

/// One for each part. A checkpoint has them in double.
void transfer_histories(Archive& archive, std::string_view name, std::vector<Histories>& all);

/// Keeps the count of steps and time over a run, and its history.
class RunContext {
public:
    RunContext(const Backend& chosen, Observer& watcher) : backend(chosen), observer(watcher) {}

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

    void report(const AnalysisState& analysis, int increment, double residual);

    /// Comes before each burst, when all that is kept is in order. It takes a checkpoint if one is due. It
    /// returns a verdict if the observer wants to stop, or that many more steps would pass the run's limit.
    std::optional<Verdict> pause(const Model& model, int steps);
    bool has_stopped() const { return stopped_; }

    /// Each level of the solver keeps a record of what it needs to carry on, for as long as the result lives.
    /// A resumed run takes the same path down again, and each level gets its values back here.
    [[nodiscard]] std::shared_ptr<void> keep(const char* name, std::function<void(Archive&)> transfer);
    void resume_from(Archive& checkpoint);
    /// Until the last level has its values, what changes the state on the way down has been done already.
    bool is_resuming() const { return levels_to_read_ > 0; }

    void transfer(Archive& archive);

    /// For equilibrium at `progress` of the stage.
    ConvergenceMonitor::Criteria criteria(const AnalysisState& analysis, double progress, double nodes) const;

    void record(const AnalysisState& analysis, int increment, const std::optional<Energy>& energy = {});

    const Backend& backend;
    Observer& observer;
    Outcome outcome;
    SlipWatch slips;
    double time = 0, factor = 0;
    double force_floor = 0, travel_floor = 0;  ///< see `ConvergenceMonitor::Criteria`

private:
    struct Level {
        const char* name;
        std::function<void(Archive&)> transfer;

        void pass(Archive& archive) const {
            archive.record(name, 1, [&] { transfer(archive); });
        }
    };

    std::vector<Level> levels_;
    Archive* checkpoint_ = nullptr;
    std::size_t levels_to_read_ = 0;
    bool told_to_stop_ = false, stopped_ = false;
};

struct StageSize {
    double nodes = 0, elements = 0;
};

/// Of the whole model, if the problem has a halo.
StageSize size_of(const Problem& problem);

}  // namespace jakago
