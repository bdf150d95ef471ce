#include "host/solve/analysis.hpp"

#include <fmt/core.h>

#include "host/model/tuning.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// A full trace keeps the lower of each pair, so that the ends of increments still show.
void add_to_trace(std::vector<Vec2<double>>& trace, const Vec2<double>& point) {
    constexpr std::size_t most = 4000;
    if (trace.size() == most) {
        for (std::size_t i = 0; i < most; i += 2)
            trace[i / 2] = trace[i + (trace[i + 1].y < trace[i].y ? 1 : 0)];
        trace.resize(most / 2);
    }
    trace.push_back(point);
}

/// A set that the run has made, as a checkpoint holds it.
struct MadeSet {
    std::size_t place = 0;
    std::vector<Index> nodes = {};
    std::vector<double> shapes = {};
    Contact<double> contact = {};  ///< its element, unless it stands in for a part

    void transfer(Archive& archive) {
        archive("place", place)("nodes", nodes)("shapes", shapes)("strength_share", contact.strength_share)(
            "viscosity", contact.viscosity);
    }
};

}  // namespace

Problem AnalysisState::problem() const {
    return loading.problem(*model, state);
}

bool AnalysisState::can_begin_sliding() const {
    if (model->share.is_cut() || model->solver.frozen || stage().finds_safety || stage().arc_length)
        return false;
    for (std::size_t p = 0; p < model->parts.size(); ++p) {
        if (std::holds_alternative<Interface<double>>(model->parts[p].set.element) &&
            loading.is_present(model->parts[p]) && !state.sets.contains(p))
            return std::ranges::any_of(model->contacts, &ContactRule::replaces_links);
    }
    return false;
}

void AnalysisState::take_stock(double stage_progress) {
    progress = stage_progress;
    loading.place_moved_nodes(state, progress);
    for_each_index(model->master.size(), [this](std::size_t node) {
        if (const std::size_t master = model->master[node]; master != node)
            state.displacement[node] = state.displacement[master];
    });
    equilibrium = {};  // so that two are never held at once
    equilibrium = equilibrium_under(loading, progress);
}

void transfer_histories(Archive& archive, std::string_view name, std::vector<Histories>& all) {
    archive.each(name, all, [&](Histories& histories, std::size_t part) {
        std::vector<double> values = archive.reads() ? std::vector<double>() : histories.widened();
        archive.over_mesh("", values, part);
        if (archive.reads()) histories = std::move(values);
    });
}

void AnalysisState::transfer(Archive& archive) {
    archive("loading", loading).over_mesh("displacement", state.displacement);
    if (archive.reads() && state.displacement.empty()) state.displacement.resize(model->coordinates.size());
    transfer_histories(archive, "history", state.history);
    archive.over_mesh("velocity", state.velocity)("progress", progress)("residual", residual);
    archive.added("slight_change", slight_change).added("sliding", sliding).added("rezoning", rezoning);
    transfer_sets(archive);
}

void AnalysisState::transfer_sets(Archive& archive) {
    std::vector<MadeSet> sets;
    for (const auto& [place, set] : state.sets) {
        const auto* contact = std::get_if<Contact<double>>(&set.element);
        sets.push_back({place, set.nodes, set.shapes, contact != nullptr ? *contact : Contact<double>{}});
    }
    archive.added("sets", sets);
    if (!archive.reads()) return;
    state.sets.clear();
    for (MadeSet& set : sets) {
        const Element element =
            set.place < model->parts.size() ? model->parts[set.place].set.element : set.contact;
        state.sets.emplace(set.place, ElementSet{element, std::move(set.nodes), {}, std::move(set.shapes)});
    }
}

void RunContext::report(const AnalysisState& analysis, int increment, double residual) {
    const Stage& stage = analysis.stage();
    if (residual > 0 && std::isfinite(residual))
        add_to_trace(outcome.trace, {static_cast<double>(outcome.steps), residual});
    const Progress progress{stage,
                            analysis.loading.stage(),
                            increment,
                            outcome.steps,
                            residual,
                            stage.dynamics ? time : factor,
                            outcome.element_steps / std::max(outcome.seconds, tiny)};
    told_to_stop_ = !observer.after_burst(progress);
}

std::optional<Verdict> RunContext::pause(const Model& model, int steps) {
    stopped_ = told_to_stop_ || outcome.steps + steps > model.solver.max_steps;
    if (stopped_ || observer.wants_checkpoint()) {
        observer.checkpoint([this](Archive& archive) {
            std::size_t count = levels_.size();
            archive("levels", count);
            for (const Level& level : levels_) level.pass(archive);
        });
    }
    if (!stopped_) return {};
    if (told_to_stop_)
        return Verdict{Status::interrupted, "It was stopped by a signal. Add --resume to go on."};
    return Verdict{
        Status::undecided,
        fmt::format("The limit of {} steps came first. Raise solver.max_steps, and add --resume to go on.",
                    model.solver.max_steps)};
}

std::shared_ptr<void> RunContext::keep(const char* name, std::function<void(Archive&)> transfer) {
    Level level{name, std::move(transfer)};
    if (is_resuming()) {
        level.pass(*checkpoint_);
        --levels_to_read_;
    }
    levels_.push_back(std::move(level));
    return {nullptr, [this](void*) { levels_.pop_back(); }};
}

void RunContext::resume_from(Archive& checkpoint) {
    checkpoint_ = &checkpoint;
    checkpoint("levels", levels_to_read_);
}

void RunContext::transfer(Archive& archive) {
    archive("steps", outcome.steps)("element_steps", outcome.element_steps);
    archive("seconds", outcome.seconds)("stages", outcome.stages)("history", outcome.history);
    archive("iterations", outcome.iterations)("cutbacks", outcome.cutbacks);
    archive("limit_points", outcome.limit_points)("trace", outcome.trace);
    archive("measurements", *outcome.measurements)("time", time)("factor", factor);
    archive("force_floor", force_floor)("travel_floor", travel_floor)("observer", observer);
    archive.added("impacts", outcome.impacts);
}

ConvergenceMonitor::Criteria RunContext::criteria(const AnalysisState& analysis, double progress,
                                                  double nodes) const {
    const Model& model = *analysis.model;
    const double eased =
        analysis.stage().is_interim ? tuning::interim_allowance * SolverSettings{}.tolerance : 0;
    return {std::clamp(eased, model.solver.tolerance, tuning::interim_allowance * model.solver.tolerance),
            load_size(model, analysis.loading, analysis.state, progress),
            force_floor,
            travel_floor,
            nodes,
            model.divergence_distance};
}

void RunContext::record(const AnalysisState& analysis, int increment, const std::optional<Energy>& energy) {
    force_floor =
        std::max(force_floor, analysis.equilibrium.load_size + analysis.equilibrium.balance.reaction);
    const std::vector<Point>& u = analysis.state.displacement;
    const double farthest = reduce_over(
        u.size(), [&](std::size_t node) { return norm(u[node]); }, greater_of);
    travel_floor = analysis.model->share.greatest(std::max(travel_floor, farthest));

    HistoryRow row{analysis.loading.stage(),
                   increment,
                   analysis.progress,
                   outcome.steps,
                   analysis.residual,
                   {},
                   time,
                   energy,
                   outcome.seconds};
    for (const Probe& probe : analysis.model->probes)
        row.probes.push_back(analysis.snapshot().value_of(probe));
    row.tracked = outcome.measurements->track(analysis.snapshot());
    outcome.history.push_back(std::move(row));
}

StageSize size_of(const Problem& problem) {
    StageSize size;
    for (const Problem::Member& member : problem.members) {
        if (is_counted(member.set->cell())) size.elements += static_cast<double>(member.set->size());
    }
    const std::vector<char> used = problem.used_nodes();
    size.nodes = reduce_over(used.size(), [&](Index node) { return problem.counts(node) ? used[node] : 0; });
    auto sums = to_fields(size);
    if (problem.halo != nullptr) problem.halo->add(sums);
    return from_fields<StageSize>(sums.data());
}

}  // namespace jakago
