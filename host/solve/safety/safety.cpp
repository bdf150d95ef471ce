#include "host/solve/safety/safety.hpp"

#include <fmt/core.h>

#include "host/model/tuning.hpp"
#include "host/solve/explicit/relax.hpp"
#include "host/solve/ground_stress.hpp"

namespace jakago {
namespace {

constexpr double least_factor = 0.1, greatest_factor = 50;
constexpr int most_undecided = 4;

Element weakened(const Part& part, double factor) {
    return part.set.visit([=](const auto& element) -> Element { return element.weakened(factor); });
}

std::string in_words(const Bracket& bracket) {
    const std::string low = bracket.stable > 0
                                ? fmt::format("It converges at a factor of {:.3f}", bracket.stable)
                                : "It converged in no trial";
    return low + (bracket.fails ? fmt::format(", and fails at {:.3f}.", *bracket.fails)
                                : ", and failed in no trial.");
}

bool has_crept_enough(const Bracket& bracket) {
    return std::ranges::count(bracket.trials, Status::undecided, &Bracket::Trial::status) >= most_undecided;
}

std::optional<double> unrounded_factor(const Bracket& bracket) {
    if (bracket.trials.empty()) return 1;
    if (bracket.is_closed() || has_crept_enough(bracket)) return {};
    const double fails = bracket.fails.value_or(unlimited);
    double lowest_open = fails;
    double highest_open = bracket.stable;
    for (const auto& [factor, status] : bracket.trials) {
        if (factor <= bracket.stable || factor >= fails) continue;
        lowest_open = std::min(lowest_open, factor);
        highest_open = std::max(highest_open, factor);
    }
    // Strides double, from one that halves down to the bracket's width exactly.
    if (!bracket.fails && highest_open < greatest_factor)
        return std::min(std::max(2 * highest_open - 0.84, highest_open + 0.16), greatest_factor);
    if (bracket.stable == 0)
        return lowest_open > least_factor ? std::optional(std::max(2 * lowest_open - 1.16, least_factor))
                                          : std::nullopt;
    if (!bracket.fails) return {};
    if (lowest_open > highest_open) return (bracket.stable + fails) / 2;

    // A trial that creeps is near the limit, so the next go just to either side of it. If they creep too, the
    // strides widen.
    const double stride = std::max(0.48 * tuning::aimed_width * bracket.stable, highest_open - lowest_open);
    const double below = lowest_open - bracket.stable;
    const double above = fails - highest_open;
    if (bracket.is_within(tuning::aimed_width) || std::max(below, above) <= 1.001 * stride) return {};
    return below >= above ? lowest_open - stride : highest_open + stride;
}

/// As if every suspect had collapsed.
Bracket as_suspected(Bracket bracket) {
    for (const double factor : bracket.suspects) {
        bracket.trials.push_back({factor, Status::collapsed});
        bracket.fails = std::min(factor, bracket.fails.value_or(unlimited));
    }
    return bracket;
}

/// A narrow bracket that is still no answer gets a last trial, at the greatest factor whose failure would
/// make it one. Of all such trials, that one fails soonest.
std::optional<double> last_try(const Bracket& bracket) {
    if (has_answer(bracket) || !bracket.is_within(tuning::narrow_width) || has_crept_enough(bracket))
        return {};
    const double factor = (std::ceil(bracket.stable * (1 + tuning::accepted_width) * 1e4) - 1) / 1e4;
    if (std::ranges::count(bracket.trials, factor, &Bracket::Trial::factor) > 0) return {};
    return factor;
}

/// A slower ramp does not make a mechanism any slower to show itself.
int ramps_allowed(const Bracket& bracket, double factor, const SolverSettings& solver) {
    const bool confirms = std::ranges::count(bracket.suspects, factor) > 0;
    const bool is_narrow = (confirms ? bracket : as_suspected(bracket)).is_within(tuning::narrow_width);
    const double usual =
        is_narrow && factor != last_try(bracket) ? tuning::narrow_trial_patience : tuning::trial_patience;
    return static_cast<int>(std::max(usual / std::min(solver.ramp, 4.0), 3.0));
}

/// Until a trial has converged, each also brings on the stage's own loads.
bool brings_loads(const AnalysisState& stable, const Bracket& bracket) {
    const Stage& stage = stable.stage();
    return bracket.stable == 0 &&
           (stage.gravity || stage.seismic || stage.water || stage.removes ||
            stage.forces.size() + stage.pressures.size() + stage.moves.size() > 0 ||
            std::ranges::count(stable.model->parts, stable.loading.stage(), &Part::first_stage) > 0);
}

double ramp_share(const AnalysisState& stable, const Bracket& bracket, double factor) {
    if (brings_loads(stable, bracket)) return 1;
    const double from = bracket.stable > 0 ? bracket.stable : 1;
    return std::sqrt(std::abs(factor - from) / from / tuning::full_ramp_change);
}

/// The farthest that a node has moved.
double travel_to(std::span<const Point> displacement, const AnalysisState& from) {
    double farthest = 0;
    for (std::size_t node = 0; node < from.state.displacement.size(); ++node) {
        const std::size_t master = node < from.model->master.size() ? from.model->master[node] : node;
        farthest = std::max(farthest, norm(displacement[master] - from.state.displacement[master]));
    }
    return from.model->share.greatest(farthest);
}

/// Wire and steel follow their moving geometry while solids do not, so they can bring a body that has failed
/// to rest again, trial after trial. Among solids alone, rest is proof of strength however far away it is.
std::optional<double> limit_of_travel(const Model& model) {
    const auto is_solid = [](const Part& part) { return part.set.cell() == Cell::solid; };
    if (!model.share.any(!std::ranges::all_of(model.parts, is_solid))) return {};
    return tuning::search_divergence_share * model.divergence_distance;
}

/// Where the whole search has a limit, a trial that is followed to its end has no lesser one of its own. So
/// its verdict does not depend on its stride.
double divergence_distance(const AnalysisState& analysis, const RunContext& context, const Bracket& bracket,
                           bool hurried) {
    const double own = bracket.limit && bracket.travel_under_load && !hurried
                           ? *bracket.limit
                           : tuning::trial_divergence_share * analysis.model->divergence_distance;
    // A stiff body slides off very slowly, and by then it has gone far beyond all that its strain accounts
    // for.
    return analysis.sliding.is_active() ? std::min(own, tuning::sliding_divergence * context.travel_floor)
                                        : own;
}

void weaken(AnalysisState& trial, double factor) {
    if (const auto contacts = trial.state.sets.find(trial.model->parts.size());
        contacts != trial.state.sets.end())
        contacts->second.element = Contact<double>{}.weakened(factor);
    confine_bonds(trial);
    trial.ease();
}

}  // namespace

std::optional<double> next_factor(const Bracket& bracket) {
    const Bracket suspected = as_suspected(bracket);
    if (const std::optional<double> factor = unrounded_factor(suspected))
        return std::round(*factor * 1e8) / 1e8;
    return suspected.fails != bracket.fails ? suspected.fails : last_try(bracket);
}

bool may_hurry(const Bracket& bracket, double factor) {
    return bracket.false_suspicions == 0 && std::ranges::count(bracket.suspects, factor) == 0 &&
           factor - bracket.stable > 1.0001 * Bracket::width;
}

bool has_answer(const Bracket& bracket) {
    return bracket.is_closed() || bracket.is_within(tuning::accepted_width);
}

void add_trial(Bracket& bracket, double factor, Status status, double travel) {
    const bool was_suspect = std::erase(bracket.suspects, factor) > 0;
    if (was_suspect && status == Status::converged && ++bracket.false_suspicions > 1)
        bracket.suspects.clear();
    bracket.travels.resize(bracket.trials.size(), std::nan(""));
    bracket.travels.push_back(travel);
    bracket.trials.push_back({factor, status});
    if (status == Status::converged) bracket.stable = factor;
    if (status == Status::collapsed) bracket.fails = factor;
}

Verdict find_safety(const AnalysisState& analysis, std::size_t stage, RunContext& context, Bracket& bracket) {
    Model weak = *analysis.model;
    bracket.limit = limit_of_travel(weak);
    AnalysisState stable = analysis;
    stable.model = &weak;
    stable.slight_change = 0;
    stable.forget_shapes();
    if (!context.is_resuming()) stable.loading.enter(stage, stable.state);

    // A resumed trial keeps its factor, even if an earlier version's search chose it.
    while (const std::optional<double> factor =
               context.is_resuming() ? context.factor : next_factor(bracket)) {
        for (std::size_t i = 0; i < weak.parts.size(); ++i)
            weak.parts[i].set.element = weakened(analysis.model->parts[i], *factor);
        AnalysisState trial = stable;
        if (!context.is_resuming()) weaken(trial, *factor);
        std::optional<double> brisk;
        if (!context.is_resuming()) brisk = ramp_share(stable, bracket, *factor);
        const auto kept = context.keep("safety", [&](Archive& archive) {
            archive("stable", stable)("trial", trial).added("brisk", brisk);
        });
        if (!bracket.travel_under_load && !brings_loads(stable, bracket))
            bracket.travel_under_load = travel_to(stable.state.displacement, analysis);
        context.factor = *factor;
        const bool hurried = may_hurry(bracket, *factor);
        weak.divergence_distance = divergence_distance(analysis, context, bracket, hurried);
        const auto travel = [&](std::span<const Point> displacement) {
            return bracket.travel_under_load ? travel_to(displacement, analysis) - *bracket.travel_under_load
                                             : 0;
        };
        const double limit = bracket.travel_under_load ? bracket.limit.value_or(unlimited) : unlimited;
        const Verdict verdict =
            Relaxation(trial, context, 1, false, brisk)
                .settle(1,
                        Relaxation::Trial{ramps_allowed(bracket, *factor, weak.solver), hurried,
                                          limit - travel(stable.state.displacement),
                                          [&](auto displacement) { return travel(displacement) > limit; }});
        if (context.has_stopped()) return {verdict.status, verdict.reason + " " + in_words(bracket)};
        const double moved = travel(trial.state.displacement);
        if (hurried && verdict.status == Status::collapsed && !(moved > limit)) {
            bracket.suspects.push_back(*factor);
            continue;
        }
        const Status status = moved > limit ? Status::collapsed : verdict.status;
        add_trial(bracket, *factor, status, moved);
        if (status == Status::converged) {
            stable = std::move(trial);
            stable.loading.carry_over();
        } else if (status == Status::collapsed) {
            for (std::size_t node = 0; node < weak.coordinates.size(); ++node)
                trial.state.displacement[node] -= stable.state.displacement[node];
            bracket.mechanism = find_mechanism(trial.snapshot());
            context.observer.after_failure(trial.snapshot());
        }
    }
    if (has_answer(bracket)) return {};
    const bool hopeless = bracket.fails && *bracket.fails <= least_factor;
    return {hopeless ? Status::collapsed : Status::undecided, in_words(bracket)};
}

}  // namespace jakago
