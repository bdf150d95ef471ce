#include "host/app/library/typed.hpp"

#include "host/io/json.hpp"
#include "host/report/frames/fields.hpp"
#include "host/report/summary.hpp"

namespace jakago {
namespace {

/// Leaves it as it is, if the field is absent or null.
template <class Value>
void take(const Json& json, const char* name, Value& value) {
    if (json.contains(name) && !json[name].is_null()) json[name].get_to(value);
}

void take(const Json& json, const char* name, std::optional<double>& value) {
    if (json.contains(name) && json[name].is_number()) value = json[name].get<double>();
}

void list_numbers(const Json& json, const std::string& path, std::map<std::string, double>& numbers) {
    if (json.is_number()) numbers[path] = json.get<double>();
    if (!json.is_structured()) return;
    for (const auto& item : json.items())
        list_numbers(item.value(), path.empty() ? item.key() : path + '.' + item.key(), numbers);
}

CheckResult typed_check(const Json& json) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    CheckResult check{json["name"],  json["combination"], json["verdict"], endless,
                      json["limit"], json["usage"],       endless,         json["passes"]};
    take(json, "found", check.found);
    take(json, "error", check.error);
    return check;
}

FieldVisitor filler_of(ResultFrame& frame) {
    return [&frame](const FieldArray& array) {
        const auto fill = [&](auto& to) {
            std::visit([&](auto values) { to.assign(values.begin(), values.end()); }, array.values);
        };
        const std::string_view name = array.name;
        if (array.kind != FieldArray::cells) {
            ResultField& field = frame.fields[array.kind == FieldArray::points ? "points" : array.name];
            field.columns = array.components;
            field.at_nodes = array.kind != FieldArray::cell_data;
            fill(field.values);
        } else if (name == "types") {
            fill(frame.cells.types);
        } else {
            fill(name == "offsets" ? frame.cells.offsets : frame.cells.connectivity);
        }
    };
}

std::map<std::string, double> probes_by_name(const Model& model, const std::vector<double>& values) {
    std::map<std::string, double> probes;
    for (std::size_t i = 0; i < values.size(); ++i) probes[model.probes[i].name] = values[i];
    return probes;
}

}  // namespace

Summary typed_summary(std::string text) {
    const Json json = Json::parse(text);
    Summary summary;
    take(json, "title", summary.title);
    take(json, "reason", summary.reason);
    take(json, "nodes", summary.nodes);
    take(json, "elements", summary.elements);
    take(json, "steps", summary.steps);
    take(json, "safety_factor", summary.safety_factor);
    take(json, "warnings", summary.warnings);
    list_numbers(json, "", summary.numbers);
    // What has overflowed is null.
    const auto number = [&](const std::string& path) {
        return summary.numbers.contains(path) ? summary.numbers[path] : std::nan("");
    };
    summary.seconds = number("seconds");
    summary.residual = number("residual");
    for (std::size_t axis = 0; axis < 3; ++axis) {
        summary.applied[axis] = number("applied." + std::to_string(axis));
        summary.reaction[axis] = number("reaction." + std::to_string(axis));
    }
    if (json.contains("wall"))
        summary.wall = {number("wall.sway"), number("wall.bulge"), number("wall.settlement"),
                        number("wall.mesh_utilisation")};
    if (json.contains("checks")) summary.checks = typed_checks(text_of(json["checks"]));
    summary.json = std::move(text);
    return summary;
}

Checks typed_checks(std::string text) {
    const Json json = Json::parse(text);
    Checks checks;
    take(json, "passes", checks.passes);
    take(json, "verdict", checks.verdict);
    take(json, "governing", checks.governing);
    take(json, "usage", checks.usage);
    take(json, "unchecked", checks.unchecked);
    for (const Json& check : json.value("list", Json::array())) checks.list.push_back(typed_check(check));
    for (const Json& gap : json.value("not_shown", Json::array())) checks.not_shown.push_back(gap["what"]);
    list_numbers(json, "", checks.numbers);
    checks.json = std::move(text);
    return checks;
}

Sizing typed_sizing(std::string text) {
    const Json json = Json::parse(text);
    Sizing sizing;
    take(json, "passes", sizing.passes);
    take(json, "exhaustive", sizing.exhaustive);
    take(json, "widths", sizing.widths);
    take(json, "stone", sizing.stone);
    take(json, "governing", sizing.governing);
    take(json, "usage", sizing.usage);
    take(json, "scene", sizing.scene);
    sizing.json = std::move(text);
    return sizing;
}

ResultFrame typed_mesh(const Model& model) {
    ResultFrame frame;
    for_each_mesh_array(model, filler_of(frame));
    return frame;
}

StageResult typed_stage(const Snapshot& snapshot, const StageOutcome& outcome) {
    StageResult stage{
        {}, outcome.name, name_of(outcome.status), probes_by_name(snapshot.model, outcome.probes), {}};
    if (outcome.safety && outcome.safety->stable > 0) stage.safety_factor = outcome.safety->factor();
    for_each_field(snapshot, filler_of(stage));
    return stage;
}

RunResult typed_run(const Solution& solution) {
    const auto& [model, outcome] = solution;
    RunResult result{{},
                     name_of(outcome.overall_verdict().status),
                     typed_summary(summary_json(model, outcome)),
                     probes_by_name(model, outcome.history.back().probes),
                     {},
                     {}};
    for (const HistoryRow& row : outcome.history) {
        for (const auto& [name, value] : {std::pair{"stage", static_cast<double>(row.stage)},
                                          {"progress", row.progress},
                                          {"time", row.time},
                                          {"steps", static_cast<double>(row.steps)}})
            result.history[name].push_back(value);
        for (const auto& [name, value] : probes_by_name(model, row.probes))
            result.history[name].push_back(value);
    }
    for_each_field(outcome.snapshot(model), filler_of(result));
    return result;
}

}  // namespace jakago
