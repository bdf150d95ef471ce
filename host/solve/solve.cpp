#include "host/solve/solve.hpp"

#include <fmt/core.h>

#include <chrono>

#include "host/solve/ramp.hpp"

namespace jakago {
namespace {

/// Lets `edit` change the history of every solid that is present.
template <class Edit>
void edit_solids(const Model& model, const Loading& loading, State& state, const Edit& edit) {
    for (std::size_t i = 0; i < model.parts.size(); ++i) {
        if (!loading.is_present(model.parts[i])) continue;
        model.parts[i].set.visit([&]<class E>(const E&) {
            if constexpr (E::cell == Cell::solid) {
                using History = typename E::History;
                for (auto at = state.history[i].begin(); at != state.history[i].end();
                     at += field_count<History>) {
                    auto history = from_fields<History>(&*at);
                    edit(history);
                    std::ranges::copy(to_fields(history), at);
                }
            }
        });
    }
}

struct StageSize {
    double nodes = 0, elements = 0;
};

StageSize size_of(const Problem& problem) {
    StageSize size;
    std::vector<bool> used(problem.coordinates.size());
    for (const Problem::Member& member : problem.members) {
        if (is_counted(member.set->cell())) size.elements += static_cast<double>(member.set->size());
        for (const Index node : member.set->nodes) used[problem.leader[node]] = true;
    }
    size.nodes = static_cast<double>(std::count(used.begin(), used.end(), true));
    return size;
}

class Run {
public:
    Run(const Model& model, const Backend& backend, Observer& observer)
        : model_(model), backend_(backend), observer_(observer), loading_(model) {
        outcome_.backend = backend.name;
        outcome_.state = model.initial_state();
        travel_floor_ = 1e-5 * model.shortest_edge;  // so that round-off in a model at rest is not motion
    }

    Outcome finish() && {
        for (std::size_t stage = 0; stage < model_.stages.size() && is_going(); ++stage) run_stage(stage);
        outcome_.applied = equilibrium_.applied;
        outcome_.reaction = equilibrium_.reaction;
        outcome_.findings = examine(snapshot());
        return std::move(outcome_);
    }

private:
    bool is_going() const { return outcome_.verdict.status == Status::converged; }
    Snapshot snapshot() const { return {model_, outcome_.state, equilibrium_, loading_.stage()}; }

    void run_stage(std::size_t index) {
        const Stage& stage = model_.stages[index];
        const std::int64_t first_step = outcome_.steps;
        loading_.enter(index, outcome_.state);
        if (stage.initial_stress) {
            edit_solids(model_, loading_, outcome_.state,
                        [&](auto& solid) { solid.point.stress = *stage.initial_stress; });
        }
        start_engine(stage);
        for (int increment = 1; increment <= stage.increments && is_going(); ++increment)
            run_increment(stage, increment);
        engine_.reset();

        outcome_.stages.push_back({stage.name, outcome_.verdict.status, outcome_.steps - first_step,
                                   outcome_.residual, outcome_.history.back().probes});
        observer_.after_stage(snapshot(), outcome_.stages.back());
    }

    void start_engine(const Stage& stage) {
        const Problem problem = loading_.problem();
        size_ = size_of(problem);
        ramp_ = ramp_for(problem, stage.increments, model_.solver.ramp);
        precision_ = model_.solver.precision;
        engine_ = backend_.start(problem, outcome_.state, precision_);
    }

    /// Stiff wire that has moved far leaves float too few digits for the tolerance. The stage goes on in
    /// double.
    void widen_engine() {
        Problem problem = loading_.problem();
        problem.progress = progress_;
        precision_ = Precision::full;
        engine_.reset();
        engine_ = backend_.start(problem, outcome_.state, precision_);
        engine_->begin({progress_, progress_});
    }

    void run_increment(const Stage& stage, int increment) {
        const double parts = stage.increments;
        const Ramp ramp{(increment - 1) / parts, increment / parts, ramp_.steps, ramp_.drives};
        Judge judge({model_.solver.tolerance, load_size(model_, loading_, outcome_.state, ramp.to),
                     force_floor_, travel_floor_, size_.nodes, model_.runaway},
                    ramp.steps);
        outcome_.verdict = relax(ramp, judge, increment);
        outcome_.residual = judge.residual(equilibrium_.balance);

        if (stage.sets_datum && increment == stage.increments && is_going()) {
            std::ranges::fill(outcome_.state.displacement, Point{});
            edit_solids(model_, loading_, outcome_.state,
                        [](auto& solid) { solid.work = solid.hourglass_work = 0; });
        }
        force_floor_ = std::max(force_floor_, equilibrium_.load_size + equilibrium_.balance.reaction);
        for (const Point& u : outcome_.state.displacement) travel_floor_ = std::max(travel_floor_, norm(u));

        HistoryRow row{loading_.stage(), increment, progress_, outcome_.steps, outcome_.residual, {}};
        for (const Probe& probe : model_.probes) row.probes.push_back(snapshot().value_of(probe));
        outcome_.history.push_back(std::move(row));
    }

    /// Steps until there is a verdict. Convergence counts only once it is confirmed in double.
    Verdict relax(const Ramp& ramp, Judge& judge, int increment) {
        engine_->begin(ramp);
        std::int64_t next_confirmation = 0;
        for (std::int64_t steps = 0;;) {
            if (outcome_.steps + steps_per_burst > model_.solver.max_steps) {
                take_stock(ramp, steps, steps > 0);
                return {Status::undecided,
                        fmt::format("The limit of {} steps came first. Raise solver.max_steps to go on.",
                                    model_.solver.max_steps)};
            }
            const Balance<double> balance = advance();
            steps += steps_per_burst;
            const double residual = judge.residual(balance);
            std::optional<Verdict> verdict = judge.decide(balance);
            if (!observer_.after_burst({model_.stages[loading_.stage()], loading_.stage(), increment,
                                        outcome_.steps, residual,
                                        outcome_.element_steps / outcome_.seconds})) {
                verdict = Verdict{Status::interrupted, "It was stopped by a signal."};
            }
            if (!verdict && precision_ == Precision::mixed && judge.has_stalled()) {
                take_stock(ramp, steps, true);
                widen_engine();
            }
            if (!verdict || (verdict->status == Status::converged && steps < next_confirmation)) continue;
            take_stock(ramp, steps, std::isfinite(residual));
            if (verdict->status != Status::converged || judge.is_balanced(equilibrium_.balance))
                return *verdict;
            if (precision_ == Precision::mixed && next_confirmation > 0) widen_engine();
            next_confirmation = steps + steps / 20;
        }
    }

    Balance<double> advance() {
        const auto start = std::chrono::steady_clock::now();
        const Balance<double> balance = engine_->advance();
        outcome_.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        outcome_.steps += steps_per_burst;
        outcome_.element_steps += steps_per_burst * size_.elements;
        return balance;
    }

    /// If the engine's state is not `usable`, the results keep the last one that was.
    void take_stock(const Ramp& ramp, std::int64_t steps, bool usable) {
        progress_ = usable ? ramp.at(static_cast<int>(std::min<std::int64_t>(steps, ramp.steps))) : ramp.from;
        State& state = outcome_.state;
        if (usable) engine_->store(state);
        loading_.place_moved_nodes(state, progress_);
        for (std::size_t node = 0; node < model_.leader.size(); ++node) {
            state.displacement[node] = state.displacement[model_.leader[node]];
        }
        equilibrium_ = check_equilibrium(model_, loading_, state, progress_);
    }

    const Model& model_;
    const Backend& backend_;
    Observer& observer_;
    Loading loading_;
    Outcome outcome_;
    Equilibrium equilibrium_;
    std::unique_ptr<Engine> engine_;
    StageSize size_;
    Ramp ramp_;
    Precision precision_ = Precision::mixed;
    double progress_ = 0, force_floor_ = 0, travel_floor_ = 0;
};

}  // namespace

Outcome solve(const Model& model, const Backend& backend, Observer& observer) {
    return Run(model, backend, observer).finish();
}

}  // namespace jakago
