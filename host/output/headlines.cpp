#include "host/output/headlines.hpp"

#include <fmt/core.h>

#include "host/solve/load_curve.hpp"
#include "host/solve/steel_findings.hpp"

namespace jakago {
namespace {

/// `scripts/mesh_study.py` fails if any of its walls is further from its reference than these say.
constexpr WallErrors studied{
    .sway = {0.3, 1e-3}, .bulge = {0.15}, .settlement = {0.25}, .utilisation = {0.25}, .safety = {0.04}};

void add_wall_headlines(const Model& model, const WallSpec& spec, const Findings& findings,
                        const WallFindings& wall, std::vector<Headline>& all) {
    const WallErrors errors = errors_of(spec, model.solver);
    for (Headline& factor : all) factor.error = errors.safety.of(factor.value);
    const auto add = [&](const char* path, const char* name, double value, const char* unit,
                         const StudiedError* error) {
        all.push_back({path, name, value, unit});
        if (error != nullptr) all.back().error = error->of(value);
    };
    add("wall.sway", "sway", wall.sway, "m", &errors.sway);
    add("wall.bulge", "bulge", wall.bulge, "m", &errors.bulge);
    add("wall.settlement", "settlement", wall.settlement, "m", &errors.settlement);
    add("wall.mesh_utilisation", "mesh utilisation", findings.mesh ? findings.mesh->utilisation : 0, "%",
        &errors.utilisation);
    add("wall.frame_utilisation", "frame utilisation", wall.frame_utilisation, "%", nullptr);
    add("wall.lacing_utilisation", "lacing utilisation", wall.lacing_utilisation, "%", nullptr);
    if (wall.tail_utilisation > 0)
        add("wall.tail_utilisation", "tail utilisation", wall.tail_utilisation, "%", nullptr);
}

/// The summary's own `safety_factor` is that of the last safety stage.
std::vector<Headline> safety_headlines(const Outcome& outcome) {
    std::vector<Headline> all;
    for (std::size_t i = 0; i < outcome.stages.size(); ++i) {
        if (const auto& bracket = outcome.stages[i].safety; bracket && bracket->stands > 0) {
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
    if (model.wall && outcome.findings.wall)
        add_wall_headlines(model, model.wall->spec, outcome.findings, *outcome.findings.wall, all);
    if (model.dam) {
        all.push_back({"frame_dam.shear_resistance", "shear resistance of the fill",
                       simulated_curves(model, outcome).resistance.back(), "N/m"});
    }
    if (const auto& plate = model.plate) {
        const PlateStrength found = plate_strength(model, *plate, outcome);
        all.insert(all.end(), {{"plate.strength_ratio", "strength over the squash load", found.ratio, ""},
                               {"plate.ultimate_stress", "ultimate stress", found.ultimate, "Pa"}});
    }
    if (model.basket) {
        const LoadCurve curve = load_curve(*model.basket, outcome);
        all.insert(all.end(),
                   {{"basket.peak_stress", "peak stress", curve.peak_stress, "Pa"},
                    {"basket.apparent_cohesion", "apparent cohesion", curve.apparent_cohesion, "Pa"},
                    {"basket.apparent_young", "apparent modulus", curve.apparent_young, "Pa"}});
    }
    if (const auto& mesh = outcome.findings.mesh; mesh && !model.wall)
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

WallErrors errors_of(const WallSpec& wall, const SolverSettings& solver) {
    const SolverSettings usual;
    WallErrors errors = studied;
    errors.widening = std::max(wall.element_size / WallSpec::usual_element_size, 1.0) *
                      std::max(usual.ramp / solver.ramp, 1.0) *
                      std::max(std::log10(10 * solver.tolerance / usual.tolerance), 1.0);
    // An even mesh can be wrong many times over, so no simulated check is decided on it.
    for (StudiedError* error :
         {&errors.sway, &errors.bulge, &errors.settlement, &errors.utilisation, &errors.safety})
        *error = {errors.widening * error->share,
                  wall.meshing.even ? unlimited : errors.widening * error->least};
    return errors;
}

std::string accuracy_note(const Model& model, const Outcome& outcome) {
    if (const auto& finer = outcome.refined) {
        return fmt::format(
            "The refined run has {} elements in place of {}, and loads them at half the pace.{}",
            finer->model.element_count(), model.element_count(),
            model.wall ? " Each check takes the worse of the two runs." : "");
    }
    if (!model.wall || outcome.verdict.status != Status::converged) return {};
    if (model.wall->spec.meshing.even) return "The error of the even mesh has no known bound.";
    const double widening = errors_of(model.wall->spec, model.solver).widening;
    return fmt::format(
        "Each error covers the most by which the default settings differed from a fine mesh and a slow ramp, "
        "on 30 ordinary walls.{} It leaves out the error of the soil's and the stone's parameters. --refine "
        "measures it for this wall.",
        widening > 1.001 ? fmt::format(" These settings are rougher, so it is taken to be {:.2g} times as "
                                       "large, which has not been measured.",
                                       widening)
                         : "");
}

}  // namespace jakago
