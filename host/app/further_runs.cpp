#include "host/app/further_runs.hpp"

#include <fmt/core.h>

#include "host/report/structure.hpp"

namespace jakago {
namespace {

AssessedSituation simulated(const std::string& name, const Solution& solution) {
    const Structure& structure = structure_of(solution.model);
    Json summary;
    structure.add_to_summary(summary, solution.model, solution.outcome);
    Json figures = summary["checks"];
    if (summary.contains("wall")) figures["wall"] = summary["wall"];
    return {name, structure.assessment(solution.model, solution.outcome).value_or(design::Assessment{}),
            std::move(figures)};
}

/// The run of its long term has made up for whatever a run can.
AssessedSituation only_checked(const Scene& scene) {
    ClassicalChecks checks = scene.kind->check(scene);
    std::erase_if(checks.assessment.gaps,
                  [](const design::Gap& gap) { return gap.closer == design::Gap::simulation; });
    return {scene.situation, std::move(checks.assessment), std::move(checks.json)};
}

void take_status(const Solution& other, const std::string& where, Outcome& outcome) {
    const Verdict& verdict = other.outcome.verdict;
    outcome.can_resume = other.outcome.can_resume;
    if (verdict.status != Status::converged &&
        (outcome.verdict.status == Status::converged || outcome.can_resume))
        outcome.verdict = {verdict.status, fmt::format("That was in {}. {}", where, verdict.reason)};
}

void add_sections(const Scene& scene, Outcome& outcome, const FurtherSolver& solve) {
    for (const Scene& section : scene.sections) {
        if (outcome.can_resume) return;
        const auto solution = std::make_shared<const Solution>(solve(section, [](Solution& /*solution*/) {}));
        outcome.sections.push_back(solution);
        take_status(*solution, '"' + section.title + '"', outcome);
    }
}

}  // namespace

std::map<const Scene*, std::filesystem::path> further_runs(const Scene& scene) {
    std::map<const Scene*, std::filesystem::path> runs;
    const auto add_sections_of = [&](const Scene& one, const std::filesystem::path& folder) {
        for (std::size_t i = 0; i < one.sections.size(); ++i)
            runs[&one.sections[i]] = folder / fmt::format("section-{}", i + 2);
    };
    add_sections_of(scene, {});
    int number = 1;
    for (const Scene& other : scene.situations) {
        if (!other.is_short_term)
            add_sections_of(other, runs[&other] = fmt::format("situation-{}", ++number));
    }
    return runs;
}

void add_further_runs(const Scene& scene, Solution& own, const FurtherSolver& solve) {
    Outcome& outcome = own.outcome;
    add_sections(scene, outcome, solve);
    if (scene.situations.empty() || outcome.can_resume) return;
    std::vector<AssessedSituation> all{simulated(scene.situation, own)};
    for (const Scene& other : scene.situations) {
        if (other.is_short_term) {
            all.push_back(only_checked(other));
        } else if (!outcome.can_resume) {
            const Solution solution =
                solve(other, [&](Solution& first) { add_sections(other, first.outcome, solve); });
            all.push_back(simulated(other.situation, solution));
            take_status(solution, "the situation \"" + other.situation + '"', outcome);
        }
    }
    outcome.situations = std::make_shared<const AllSituations>(
        join_situations(all, check_situations(scene).sheet(scene.title)));
}

}  // namespace jakago
