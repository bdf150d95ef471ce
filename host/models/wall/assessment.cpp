#include "host/models/wall/assessment.hpp"

#include <fmt/format.h>

#include "host/models/reductions.hpp"
#include "host/models/wall/structure.hpp"

namespace jakago {
namespace {

/// Of the wall's height. It is assumed.
constexpr double greatest_lasting_sway = 0.1;

using design::Check;
using Result = Assessment::Result;

std::vector<Check> simulated_checks(const Model& model, const Outcome& outcome, const WallLayout& layout,
                                    const WallErrors& errors) {
    const Requirements& required = layout.spec.required;
    std::vector<Check> checks =
        design::reduction_checks(model, outcome, *required.code, layout.design.ground);
    for (Check& check : checks) check.error = errors.safety.of(check.found);
    const WallResults& wall = WallMeasurements::of(outcome).found;
    // A safety stage leaves the equilibrium before it as it was.
    if (outcome.stages.back().status != Status::converged && !outcome.stages.back().safety) return checks;
    const auto add = [&](const char* name, double found, std::optional<double> limit, const char* unit,
                         const StudiedError& error) {
        if (limit) checks.push_back({name, found, *limit, unit, error.of(found)});
    };
    if (const auto& mesh = outcome.results.mesh) {
        add("mesh utilisation", mesh->utilisation, 1 / required.wire, "%", errors.utilisation);
        // The mean over a patch cannot clear a single element that is past the limit. Broken mesh is no
        // estimate.
        Check& check = checks.back();
        if (mesh->utilisation <= check.limit && mesh->peak_utilisation > check.limit)
            check.error = std::max(check.error, mesh->peak_utilisation - mesh->utilisation);
        if (mesh->broken > 0) check.error = 0;
    }
    for (const auto& [name, found] : {std::pair{"lacing utilisation", wall.lacing_utilisation},
                                      {"frame utilisation", wall.frame_utilisation},
                                      {"tie utilisation", wall.tie_utilisation},
                                      {"tail utilisation", wall.tail_utilisation}}) {
        if (found > 0) add(name, found, 1 / required.wire, "%", errors.utilisation);
    }
    add("sway", std::abs(wall.sway), required.sway, "m", errors.sway);
    // A wall that has gone may still come to rest, as its fill slumps, or reach the end of a dynamic stage.
    const double most_sway = greatest_lasting_sway * layout.spec.height();
    if (2 * std::abs(wall.sway) > most_sway ||
        std::ranges::any_of(model.stages, [](const Stage& stage) { return stage.dynamics.has_value(); }))
        add("lasting sway", std::abs(wall.sway), most_sway, "m", errors.sway);
    add("bulge", wall.bulge, required.bulge, "m", errors.bulge);
    add("settlement", wall.settlement, required.settlement, "m", errors.settlement);
    return checks;
}

/// The checks that both lists have are in the same order.
void take_the_worse(std::vector<Check>& checks, const std::vector<Check>& refined) {
    std::vector<Check> only_refined;
    auto next = checks.begin();
    for (const Check& finer : refined) {
        const auto same = std::ranges::find(next, checks.end(), finer.name, &Check::name);
        if (same == checks.end()) {
            only_refined.push_back(finer);
            continue;
        }
        const double error = std::max(same->error, finer.error);
        if (finer.usage() > same->usage()) *same = finer;
        same->error = error;
        next = same + 1;
    }
    checks.insert(checks.end(), only_refined.begin(), only_refined.end());
}

/// Those that this run does not make up for. A safety stage does so only if its factor is checked.
std::vector<design::Gap> gaps_left(const WallLayout& wall, const Model& model, const Outcome& outcome) {
    using design::Gap;
    const std::vector<design::Reduction> reductions = design::reductions_in(model, outcome);
    std::vector<Gap> gaps = wall.design.gaps;
    std::erase_if(gaps, [&](const Gap& gap) {
        if (gap.closer == Gap::simulation) return outcome.overall_verdict().status == Status::converged;
        return gap.closer != Gap::nothing && !wall.spec.staged.has_short_ground &&
               std::ranges::any_of(reductions, [&](const design::Reduction& one) {
                   return !one.is_shaken && wall.spec.required.code->required_reduction(false, false) > 0 &&
                          model.stages.size() - one.stage <= gap.stages_from;
               });
    });
    for (Gap& gap : gaps) {
        if (gap.closer == Gap::safety_stage && std::ranges::any_of(reductions, &design::Reduction::is_shaken))
            gap.remedy += " It must be one without the earthquake: give it seismic = { x = 0 }.";
    }
    return gaps;
}

std::string objection_to(const Outcome& outcome) {
    const Status status = outcome.overall_verdict().status;
    if (const auto& mechanism = outcome.overall_mechanism(); mechanism && mechanism->is_local)
        return "The ground fails under a load, and not the wall. The simulation cannot go on, so the wall is "
               "not shown to be safe. Spread the load over a greater width.";
    if (status == Status::collapsed)
        return "The wall collapses in the simulation, whatever its other checks say.";
    if (status != Status::converged) return "The run did not converge, so the wall is not shown to be safe.";
    if (outcome.has_slipped())
        return "A contact slipped further than it holds for, so the wall is not shown to be safe.";
    if (!outcome.results.is_reliable)
        return "The run's warnings say that it cannot be relied on, so the wall is not shown to be safe.";
    return {};
}

}  // namespace

Assessment assess(const WallLayout& wall, const Model& model, const Outcome& outcome) {
    const WallErrors errors = outcome.refined ? WallErrors{} : errors_of(wall.spec, model.solver);
    std::vector<Check> simulated = simulated_checks(model, outcome, wall, errors);
    if (const auto& finer = outcome.refined)
        take_the_worse(simulated, simulated_checks(finer->model, finer->outcome, wall, errors));
    std::vector<Check> checks = wall.design.checks;
    checks.insert(checks.end(), simulated.begin(), simulated.end());
    std::string objection = objection_to(outcome);
    for (const auto& section : outcome.sections) {
        const WallLayout& own = layout_of(section->model);
        for (Check check :
             simulated_checks(section->model, section->outcome, own, errors_of(own.spec, model.solver))) {
            check.name += fmt::format(", with courses {} to {}", own.spec.courses.front().number,
                                      own.spec.courses.back().number);
            checks.push_back(std::move(check));
        }
        if (objection.empty()) objection = objection_to(section->outcome);
    }
    Assessment found = conclude(wall, std::move(checks), gaps_left(wall, model, outcome), objection);
    if (outcome.overall_verdict().status == Status::collapsed &&
        !outcome.overall_mechanism().value_or(Mechanism{}).is_local)
        found.result = Result::fails;
    return found;
}

}  // namespace jakago
