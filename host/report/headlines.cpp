#include "host/report/headlines.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

/// The summary's own `safety_factor` is that of the last safety stage.
std::vector<Headline> safety_headlines(const Outcome& outcome) {
    std::vector<Headline> all;
    for (std::size_t i = 0; i < outcome.stages.size(); ++i) {
        if (const auto& bracket = outcome.stages[i].safety; bracket && bracket->stable > 0) {
            all.push_back({fmt::format("stages.{}.safety_factor", i),
                           "safety factor in " + outcome.stages[i].name, bracket->factor(), ""});
        }
    }
    if (!all.empty()) all.back().path = "safety_factor";
    if (all.size() == 1) all.back().name = "safety factor";
    return all;
}

std::vector<Headline> own_headlines(const Model& model, const Outcome& outcome) {
    std::vector<Headline> all = safety_headlines(outcome);
    structure_of(model).add_headlines(all, model, outcome);
    if (const auto& mesh = outcome.results.mesh;
        mesh && std::ranges::count(all, "mesh utilisation", &Headline::name) == 0)
        all.push_back({"mesh.utilisation", "mesh utilisation", mesh->utilisation, "%"});
    for (std::size_t i = 0; i < outcome.limit_points.size(); ++i)
        all.push_back(
            {fmt::format("newton.limit_points.{}", i), "limit point", outcome.limit_points[i], "%"});
    for (std::size_t i = 0; i < model.probes.size(); ++i) {
        const Probe& probe = model.probes[i];
        all.push_back(
            {"probes." + probe.name, probe.name, outcome.history.back().probes[i], probe.quantity.unit});
    }
    return all;
}

}  // namespace

std::vector<Headline> headlines_of(const Model& model, const Outcome& outcome) {
    std::vector<Headline> all = own_headlines(model, outcome);
    const bool converged = outcome.overall_verdict().status == Status::converged;
    for (Headline& headline : all) {
        if (outcome.refined || !converged) headline.error.reset();
    }
    if (!outcome.refined || !converged) return all;
    for (const Headline& finer : own_headlines(outcome.refined->model, outcome.refined->outcome)) {
        if (const auto same = std::ranges::find(all, finer.path, &Headline::path); same != all.end())
            same->refined = finer.value;
    }
    return all;
}

std::string accuracy_note(const Model& model, const Outcome& outcome) {
    std::string own = structure_of(model).accuracy_note(model, outcome);
    if (!outcome.refined) return own;
    return fmt::format("The refined run has {} elements in place of {}, and loads them at half the pace.{}{}",
                       outcome.refined->model.element_count(), model.element_count(), own.empty() ? "" : " ",
                       own);
}

}  // namespace jakago
