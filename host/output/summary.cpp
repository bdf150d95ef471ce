#include "host/output/summary.hpp"

#include <nlohmann/json.hpp>

#include "host/output/assessment.hpp"
#include "host/output/csv.hpp"
#include "host/output/headlines.hpp"
#include "host/output/tables.hpp"
#include "host/solve/load_curve.hpp"
#include "host/solve/steel_findings.hpp"
#include "host/support/memory.hpp"

namespace jakago {
namespace {

using Json = nlohmann::ordered_json;

constexpr int summary_format = 1;

Json probes_json(const Model& model, const std::vector<double>& values) {
    Json probes = Json::object();
    for (std::size_t i = 0; i < values.size(); ++i) probes[model.probes[i].name] = values[i];
    return probes;
}

void add_analyses(Json& json, const StageOutcome& stage) {
    if (const auto& energy = stage.energy) {
        json["energy"] = {{"work", energy->work},
                          {"kinetic", energy->kinetic},
                          {"strain", energy->strain},
                          {"damping", energy->damping},
                          {"dissipated", energy->dissipated()}};
    }
    if (const auto& bracket = stage.safety) {
        const Json stands = bracket->stands > 0 ? Json(bracket->stands) : Json();
        json["safety_factor"] = bracket->stands > 0 ? Json(bracket->factor()) : Json();
        json["safety_bracket"] = {stands, bracket->fails ? Json(*bracket->fails) : Json()};
        json["safety_trials"] = Json::array();
        for (const auto& [factor, status] : bracket->trials)
            json["safety_trials"].push_back({{"factor", factor}, {"status", name_of(status)}});
    }
}

void add_findings(Json& json, const Findings& findings) {
    json["hourglass_share"] = findings.hourglass_share;
    if (const auto& mesh = findings.mesh) {
        Json breaks = Json::array();
        for (const Point& at : mesh->breaks) breaks.push_back(to_fields(at));
        json["mesh"] = {{"utilisation", mesh->utilisation},
                        {"peak_utilisation", mesh->peak_utilisation},
                        {"most_used_at", to_fields(mesh->most_used)},
                        {"broken", mesh->broken},
                        {"broken_at", breaks},
                        {"extrapolated", mesh->extrapolated}};
    }
    if (const auto& wall = findings.wall) {
        json["wall"] = {{"sway", wall->sway},
                        {"bulge", wall->bulge},
                        {"settlement", wall->settlement},
                        {"mesh_utilisation", findings.mesh ? findings.mesh->utilisation : 0},
                        {"frame_utilisation", wall->frame_utilisation},
                        {"lacing_utilisation", wall->lacing_utilisation},
                        {"tail_utilisation", wall->tail_utilisation}};
        for (const auto& [course, from, to, bulge] : wall->baskets)
            json["wall"]["baskets"].push_back(
                {{"course", course}, {"from", from}, {"to", to}, {"bulge", bulge}});
    }
}

Json dam_json(const DamCurves& curves) {
    return {{"shear_resistance", curves.resistance.back()},
            {"displacement", curves.displacement},
            {"filled", curves.filled},
            {"empty", curves.empty},
            {"resistance", curves.resistance}};
}

void add_steel(Json& json, const Model& model, const Outcome& outcome) {
    if (const auto& dam = model.dam) {
        json["frame_dam"] = dam_json(simulated_curves(model, outcome));
        Json& programme = json["frame_dam"]["programme"] = dam_json(programmed_curves(*dam));
        programme["events"] = Json::array();
        for (const auto& [load, displacement, name, yields] : dam->filled.events)
            programme["events"].push_back({{"name", name},
                                           {"event", yields ? "yields" : "unloads"},
                                           {"load", load},
                                           {"displacement", displacement}});
    }
    if (const auto& plate = model.plate) {
        const PlateStrength found = plate_strength(model, *plate, outcome);
        json["plate"] = {{"strength_ratio", found.ratio},
                         {"ultimate_stress", found.ultimate},
                         {"squash_load", plate->area * plate->spec.metal().yield_stress},
                         {"passed_peak", found.passed_peak},
                         {"mode", found.mode},
                         {"plate_slenderness", found.plate_slenderness},
                         {"column_slenderness", found.column_slenderness},
                         {"faulkner", found.faulkner},
                         {"paik", found.paik},
                         {"strain", found.strain},
                         {"stress", found.stress},
                         {"misfit", plate->misfit},
                         {"deflection", Json::array()}};
        for (const auto& [waves, cosine, amplitude] : plate->spec.deflection)
            json["plate"]["deflection"].push_back(
                {{"m", waves[0]}, {"n", waves[1]}, {"amplitude", amplitude}});
    }
}

Json limited(double value) {
    return value < unlimited ? Json(value) : Json();
}

template <class Bed>
Json forces_json(const design::Load& thrust, const Planar& heel, const std::vector<Bed>& beds) {
    Json json{{"thrust", thrust.size()},
              {"level_thrust", -thrust.force.x},
              {"thrust_height", thrust.height_above(heel)}};
    json["joints"] = Json::array();
    for (const Bed& bed : beds) {
        const bool base = &bed == &beds.front();
        Json own{{"normal_force", bed.normal_force},
                 {"shear_force", bed.shear_force},
                 {"eccentricity", bed.eccentricity},
                 {"toe_pressure", limited(bed.pressure_at(0))},
                 {"heel_pressure", limited(bed.pressure_at(bed.width))},
                 {"pressure", limited(bed.mean_pressure())}};
        if constexpr (requires { bed.sliding; }) {
            own["sliding"] = limited(bed.sliding);
            own["overturning"] = limited(bed.overturning);
            own[base ? "bearing_capacity" : "allowed_pressure"] = limited(bed.capacity.value_or(unlimited));
            if (base)
                own["bearing"] =
                    bed.capacity ? limited(*bed.capacity / std::max(bed.mean_pressure(), tiny)) : Json();
        }
        if (base) {
            json.update(own);
        } else {
            own["course"] = bed.course;
            json["joints"].push_back(own);
        }
    }
    return json;
}

/// The last case stands at the top, since it has all the scene's loads.
Json checks_json(const Model& model, const WallLayout& wall, const Outcome& outcome) {
    const design::Design& design = wall.design;
    Json json;
    for (std::size_t i = 0; i < design.cases.size(); ++i) {
        const design::Case& found = design.cases[i];
        Json own = forces_json(found.thrust.load, found.thrust.heel, found.beds);
        own["simulated"] =
            i < outcome.wall_forces.size()
                ? forces_json(outcome.wall_forces[i].thrust, found.thrust.heel, outcome.wall_forces[i].beds)
                : Json();
        if (i > 0) own["without_earthquake"] = json;
        json = own;
    }
    const Assessment found = assess(wall, model, outcome);
    json["stretch"] = {design.from, design.to};
    json["governing"] = design::governing(found.checks).name;
    json["usage"] = std::min(design::governing(found.checks).usage(), unlimited);
    json["passes"] = found.result == Assessment::Result::passes;
    json["verdict"] = name_of(found.result);
    json["unchecked"] = found.unchecked;
    for (const design::Check& check : found.checks)
        json["list"].push_back({{"name", check.name},
                                {"found", limited(check.found)},
                                {"limit", check.limit},
                                {"error", limited(check.error)},
                                {"passes", result_of(check) == Assessment::Result::passes},
                                {"verdict", name_of(result_of(check))}});
    return json;
}

void add_accuracy(Json& json, const Model& model, const Outcome& outcome) {
    if (const auto& finer = outcome.refined) {
        json["refinement"] = Json::object();
        json["refined_run"] = {{"status", name_of(finer->outcome.verdict.status)},
                               {"elements", finer->model.element_count()},
                               {"steps", finer->outcome.steps},
                               {"seconds", finer->outcome.seconds}};
    }
    for (const Headline& result : headlines_of(model, outcome)) {
        if (result.error) json["errors"][result.path] = limited(*result.error);
        if (outcome.refined) {
            json["refinement"][result.path] = {{"value", result.value},
                                               {"refined", result.refined ? Json(*result.refined) : Json()}};
        }
    }
}

}  // namespace

std::string summary_json(const Model& model, const Outcome& outcome) {
    Json json{{"format", summary_format},
              {"title", model.title},
              {"status", name_of(outcome.overall_verdict().status)},
              {"reason", outcome.overall_verdict().reason},
              {"backend", outcome.backend},
              {"nodes", model.node_count()},
              {"elements", model.element_count()},
              {"steps", outcome.steps},
              {"seconds", outcome.seconds},
              {"peak_memory", peak_memory()},
              {"residual", outcome.residual},
              {"state_hash", outcome.findings.state_hash},
              {"applied", to_fields(outcome.applied)},
              {"reaction", to_fields(outcome.reaction)},
              {"probes", probes_json(model, outcome.history.back().probes)}};
    json["method"] = model.solver.newton ? "newton" : "relax";
    if (model.solver.newton)
        json["newton"] = {{"cutbacks", outcome.cutbacks},
                          {"limit_points", outcome.limit_points},
                          {"residuals", outcome.iterations}};
    add_findings(json, outcome.findings);
    add_steel(json, model, outcome);
    if (model.wall) json["checks"] = checks_json(model, *model.wall, outcome);
    if (model.basket) {
        const LoadCurve curve = load_curve(*model.basket, outcome);
        json["basket"] = {{"peak_stress", curve.peak_stress},
                          {"strain_at_peak", curve.strain_at_peak},
                          {"apparent_cohesion", curve.apparent_cohesion},
                          {"apparent_young", curve.apparent_young},
                          {"strain", curve.strain},
                          {"stress", curve.stress}};
    }
    for (const StageOutcome& stage : outcome.stages) {
        json["stages"].push_back({{"name", stage.name},
                                  {"status", name_of(stage.status)},
                                  {"steps", stage.steps},
                                  {"residual", stage.residual},
                                  {"probes", probes_json(model, stage.probes)}});
        add_analyses(json["stages"].back(), stage);
        add_analyses(json, stage);
    }
    for (const Part& part : model.parts) json["parts"].push_back(part.name);
    add_accuracy(json, model, outcome);
    json["warnings"] = all_warnings(model, outcome);
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string history_csv(const Model& model, const Outcome& outcome) {
    Csv csv;
    csv.text("stage").text("increment").text("progress").text("time").text("steps").text("residual");
    for (const Probe& probe : model.probes) csv.text(probe.name);
    csv.end_row();
    for (const HistoryRow& row : outcome.history) {
        csv.text(model.stages[row.stage].name).number(row.increment).number(row.progress).number(row.time);
        csv.number(static_cast<double>(row.steps)).number(row.residual);
        for (const double value : row.probes) csv.number(value);
        csv.end_row();
    }
    return csv.str();
}

std::string energy_csv(const Outcome& outcome) {
    Csv csv;
    csv.text("time").text("work").text("kinetic").text("strain").text("damping").text("dissipated").end_row();
    for (const HistoryRow& row : outcome.history) {
        if (const auto& e = row.energy)
            csv.number(row.time)
                .number(e->work)
                .number(e->kinetic)
                .number(e->strain)
                .number(e->damping)
                .number(e->dissipated())
                .end_row();
    }
    return csv.str();
}

}  // namespace jakago
