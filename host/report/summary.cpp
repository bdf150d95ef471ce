#include "host/report/summary.hpp"

#include "host/fem/model/seepage/seepage.hpp"
#include "host/io/csv.hpp"
#include "host/io/json.hpp"
#include "host/io/memory.hpp"
#include "host/report/headlines.hpp"
#include "host/report/tables.hpp"

namespace jakago {
namespace {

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
                          {"dissipated", energy->dissipated()},
                          {"plastic", energy->plastic},
                          {"friction", energy->friction},
                          {"members", energy->members},
                          {"rezoning", energy->rezoning},
                          {"error", energy->error()}};
    }
    if (const auto& bracket = stage.safety) {
        const Json stable = bracket->stable > 0 ? Json(bracket->stable) : Json();
        json["safety_factor"] = bracket->stable > 0 ? Json(bracket->factor()) : Json();
        json["safety_bracket"] = {stable, bracket->fails ? Json(*bracket->fails) : Json()};
        json["safety_trials"] = Json::array();
        for (const auto& [factor, status, displacement, steps] : bracket->trials) {
            json["safety_trials"].push_back({{"factor", factor},
                                             {"status", name_of(status)},
                                             {"displacement", displacement},
                                             {"steps", steps}});
        }
        json["safety_limit"] = bracket->limit ? Json(*bracket->limit) : Json();
        json["safety_is_limited"] = bracket->is_limited();
    }
}

Json mechanism_json(const Mechanism& mechanism) {
    return {{"at", to_fields(mechanism.at)},
            {"from", to_fields(mechanism.low)},
            {"to", to_fields(mechanism.high)},
            {"local", mechanism.is_local}};
}

void add_seepage(Json& json, const Stage& stage) {
    if (!stage.water || !stage.water->seepage) return;
    json["seepage"] = {{"discharge", stage.water->seepage->discharge}, {"water_table", Json::array()}};
    for (const Planar& point : stage.water->table)
        json["seepage"]["water_table"].push_back({point.x, point.y});
}

void add_motion(Json& json, const Outcome& outcome) {
    if (!outcome.contact_forces.empty()) json["contact"]["penetration"] = outcome.penetration;
    for (const auto& [name, force] : outcome.contact_forces)
        json["contact"]["forces"][name] = to_fields(force);
    if (json.contains("energy")) json.update({{"rezoned", outcome.rezoned}, {"reshaped", outcome.reshaped}});
    for (const Impact& impact : outcome.impacts) {
        json["rockfall"] = {{"peak_force", impact.peak_force},
                            {"penetration", impact.penetration},
                            {"broken", impact.broken},
                            {"movement", impact.movement},
                            {"velocity", to_fields(impact.velocity)}};
        json["stages"][impact.stage]["rockfall"] = Json(json["rockfall"]);
    }
}

void add_results(Json& json, const Results& results) {
    json["hourglass_share"] = results.hourglass_fraction;
    if (const auto& mesh = results.mesh) {
        Json breaks = Json::array();
        for (const Point& at : mesh->breaks) breaks.push_back(to_fields(at));
        json["mesh"] = {{"utilisation", mesh->utilisation},
                        {"peak_utilisation", mesh->peak_utilisation},
                        {"most_used_at", to_fields(mesh->most_used)},
                        {"broken", mesh->broken},
                        {"broken_at", breaks},
                        {"extrapolated", mesh->extrapolated}};
    }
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
              {"nodes", model.whole_node_count()},
              {"elements", model.element_count()},
              {"steps", outcome.steps},
              {"element_steps", outcome.element_steps},
              {"seconds", outcome.seconds},
              {"peak_memory", model.partition.greatest(peak_memory())},
              {"residual", outcome.residual},
              {"state_hash", outcome.results.state_hash},
              {"applied", to_fields(outcome.applied)},
              {"reaction", to_fields(outcome.reaction)},
              {"probes", probes_json(model, outcome.history.back().probes)}};
    json["method"] = model.solver.newton ? "newton" : "relax";
    if (model.solver.newton)
        json["newton"] = {{"cutbacks", outcome.cutbacks},
                          {"limit_points", outcome.limit_points},
                          {"residuals", outcome.iterations}};
    if (const auto& mechanism = outcome.overall_mechanism()) json["mechanism"] = mechanism_json(*mechanism);
    add_results(json, outcome.results);
    structure_of(model).add_to_summary(json, model, outcome);
    for (const StageOutcome& stage : outcome.stages) {
        json["stages"].push_back({{"name", stage.name},
                                  {"status", name_of(stage.status)},
                                  {"steps", stage.steps},
                                  {"residual", stage.residual},
                                  {"probes", probes_json(model, stage.probes)}});
        add_analyses(json["stages"].back(), stage);
        add_analyses(json, stage);
        if (stage.safety && stage.safety->mechanism)
            json["stages"].back()["mechanism"] = mechanism_json(*stage.safety->mechanism);
        const Stage& plan = model.stages[json["stages"].size() - 1];
        add_seepage(json["stages"].back(), plan);
        add_seepage(json, plan);
    }
    add_motion(json, outcome);
    for (const Part& part : model.parts) json["parts"].push_back(part.name);
    add_accuracy(json, model, outcome);
    json["warnings"] = all_warnings(model, outcome);
    return text_of(json);
}

std::string interrupted_summary_json(const std::string& reason) {
    return Json{{"format", summary_format}, {"status", name_of(Status::interrupted)}, {"reason", reason}}
               .dump(2) +
           '\n';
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
    csv.text("time").text("work").text("kinetic").text("strain").text("damping").text("dissipated");
    csv.text("plastic").text("friction").text("members").text("rezoning").text("error").end_row();
    for (const HistoryRow& row : outcome.history) {
        if (const auto& e = row.energy)
            csv.number(row.time)
                .number(e->work)
                .number(e->kinetic)
                .number(e->strain)
                .number(e->damping)
                .number(e->dissipated())
                .number(e->plastic)
                .number(e->friction)
                .number(e->members)
                .number(e->rezoning)
                .number(e->error())
                .end_row();
    }
    return csv.str();
}

}  // namespace jakago
