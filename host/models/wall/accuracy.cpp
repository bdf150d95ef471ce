// How far a wall's results can be trusted.
#include <fmt/core.h>

#include "host/models/wall/structure.hpp"
#include "host/report/headlines.hpp"

namespace jakago {
namespace {

/// `studies/mesh_study.py` fails if any of its walls is further from its reference than these say.
constexpr WallErrors studied{
    .sway = {0.3, 3e-3}, .bulge = {0.25}, .settlement = {0.25}, .utilisation = {0.25}, .safety = {0.06}};

}  // namespace

WallErrors errors_of(const WallSpec& wall, const SolverSettings& solver) {
    const SolverSettings usual;
    WallErrors errors = studied;
    errors.widening = std::max(wall.element_size / WallSpec::usual_element_size(), 1.0) *
                      std::max(usual.ramp / solver.ramp, 1.0) *
                      std::max(std::log10(10 * solver.tolerance / usual.tolerance), 1.0);
    for (StudiedError* error :
         {&errors.sway, &errors.bulge, &errors.settlement, &errors.utilisation, &errors.safety})
        *error = {errors.widening * error->fraction, errors.widening * error->least};
    return errors;
}

void Wall::add_headlines(std::vector<Headline>& all, const Model& model, const Outcome& outcome) const {
    // A refined run is of one section, and is set beside that.
    const WallResults wall = results_of(layout_, outcome, !outcome.refined);
    const WallErrors errors = errors_of(layout_.spec, model.solver);
    for (Headline& factor : all) factor.error = errors.safety.of(factor.value);
    const auto add = [&](const char* path, const char* name, double value, const char* unit,
                         const StudiedError* error) {
        all.push_back({path, name, value, unit});
        if (error != nullptr) all.back().error = error->of(value);
    };
    add("wall.sway", "sway", wall.sway, "m", &errors.sway);
    add("wall.bulge", "bulge", wall.bulge, "m", &errors.bulge);
    add("wall.settlement", "settlement", wall.settlement, "m", &errors.settlement);
    add("wall.mesh_utilisation", "mesh utilisation", wall.mesh_utilisation, "%", &errors.utilisation);
    add("wall.frame_utilisation", "frame utilisation", wall.frame_utilisation, "%", nullptr);
    if (wall.tie_utilisation > 0)
        add("wall.tie_utilisation", "tie utilisation", wall.tie_utilisation, "%", nullptr);
    add("wall.lacing_utilisation", "lacing utilisation", wall.lacing_utilisation, "%", nullptr);
    if (wall.tail_utilisation > 0)
        add("wall.tail_utilisation", "tail utilisation", wall.tail_utilisation, "%", nullptr);
}

std::string Wall::accuracy_note(const Model& model, const Outcome& outcome) const {
    if (outcome.refined) return "Each check takes the worse of the two runs.";
    if (outcome.verdict.status != Status::converged) return {};
    if (WallMeasurements::of(outcome).found.lacing_utilisation > 0.99)
        return "The lacing has yielded, so the errors that were measured on other walls do not hold. "
               "--refine "
               "measures them for this wall.";
    const double widening = errors_of(layout_.spec, model.solver).widening;
    return fmt::format(
        "Each error covers the most by which the default settings differed from a fine mesh and a slow ramp, "
        "on 28 ordinary walls.{} It leaves out the error of the soil's and the stone's parameters. --refine "
        "measures it for this wall.",
        widening > 1.001 ? fmt::format(" These settings are rougher, so it is taken to be {:.2g} times as "
                                       "large, which has not been measured.",
                                       widening)
                         : "");
}

}  // namespace jakago
