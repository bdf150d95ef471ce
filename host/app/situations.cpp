#include "host/app/situations.hpp"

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

}  // namespace

void examine_situations(const Scene& scene, Solution& own,
                        const std::function<Solution(const Scene&, int)>& solve) {
    Outcome& outcome = own.outcome;
    if (scene.situations.empty() || outcome.can_resume) return;
    std::vector<AssessedSituation> all{simulated(scene.situation, own)};
    int number = 1;
    for (const Scene& other : scene.situations) {
        if (other.is_short_term) {
            all.push_back(only_checked(other));
        } else if (!outcome.can_resume) {
            const Solution solution = solve(other, ++number);
            all.push_back(simulated(other.situation, solution));
            const Verdict& verdict = solution.outcome.verdict;
            outcome.can_resume = solution.outcome.can_resume;
            if (verdict.status != Status::converged &&
                (outcome.verdict.status == Status::converged || outcome.can_resume))
                outcome.verdict = {verdict.status, fmt::format("in the situation \"{}\", {}", other.situation,
                                                               verdict.reason)};
        }
    }
    outcome.situations = std::make_shared<const AllSituations>(
        join_situations(all, check_situations(scene).sheet(scene.title)));
}

}  // namespace jakago
