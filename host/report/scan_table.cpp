#include "host/report/scan_table.hpp"

#include <fmt/format.h>

#include <set>

#include "host/io/csv.hpp"
#include "host/io/input_error.hpp"
#include "host/io/json.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

void flatten(const Json& value, const std::string& path, Json& row) {
    if (value.is_object()) {
        for (const auto& [name, part] : value.items())
            flatten(part, std::string(path).append(".").append(name), row);
    } else if (!value.is_array() && !row.contains(path)) {
        row[path] = value;
    }
}

std::string line_of(std::size_t variant, const Json& row) {
    return Json::array({variant, row}).dump(-1, ' ', false, Json::error_handler_t::replace);
}

ScanTable::Value input_value(const std::string& text) {
    if (text.empty()) return {};
    const std::string bare =
        text.size() > 1 && (text[0] == '"' || text[0] == '\'') ? text.substr(1, text.size() - 2) : text;
    try {
        return parse_amount(bare).value;
    } catch (const InputError&) {
        return bare;
    }
}

}  // namespace

std::string scan_row(std::size_t variant, const std::string& summary) {
    const Json all = Json::parse(summary);
    Json row{{"status", all["status"]}};
    for (const auto& [name, value] : all["probes"].items())
        flatten(value, row.contains(name) ? "probes." + name : name, row);
    for (const char* name : {"safety_factor", "wall", "checks", "plate", "frame_dam", "basket", "mesh",
                             "refinement", "steps", "seconds", "reason"}) {
        if (all.contains(name)) flatten(all[name], name, row);
    }
    if (!all["warnings"].empty())
        row["warnings"] = fmt::format("{}", fmt::join(all["warnings"].get<std::vector<std::string>>(), " "));
    return line_of(variant, row);
}

std::string checked_scan_row(std::size_t variant, const Json& checks,
                             const std::vector<std::string>& warnings) {
    Json row{{"status", "checked"}};
    flatten(checks, "checks", row);
    if (!warnings.empty()) row["warnings"] = fmt::format("{}", fmt::join(warnings, " "));
    return line_of(variant, row);
}

std::string invalid_scan_row(std::size_t variant, const std::string& reason) {
    return line_of(variant, {{"status", "invalid"}, {"reason", reason}});
}

bool ScanTable::is_label(const std::string& key) {
    static const std::set<std::string, std::less<>> labels{
        "#",           "case",     "caseid",       "casename", "caseno", "casenumber", "comment", "comments",
        "description", "id",       "index",        "item",     "itemno", "label",      "memo",    "name",
        "no",          "nr",       "number",       "note",     "notes",  "remark",     "remarks", "scenario",
        "serial",      "serialno", "serialnumber", "s/n",      "sn",     "sno",        "slno",    "srno",
        "variant",     "ケース",   "ケース名",     "メモ",     "備考",   "名前",       "名称",    "番号"};
    std::string name = lower_case(key);
    std::erase_if(name, [](char letter) { return letter == '.' || letter == '_' || letter == ' '; });
    return labels.contains(name);
}

std::size_t ScanTable::add(const std::string& row) {
    const Json line = Json::parse(row);
    Row& values = rows[line[0].get<std::size_t>()] = {};
    for (const auto& [name, value] : line[1].items()) {
        values.emplace_back(
            name, value.is_string() ? Value(value.get<std::string>())
                  : value.is_null()
                      ? Value()
                      : Value(value.is_boolean() ? (value.get<bool>() ? 1.0 : 0.0) : value.get<double>()));
    }
    return line[0];
}

std::vector<ScanTable::Column> ScanTable::columns() const {
    std::vector<Column> all;
    std::map<std::string, std::size_t> places;
    for (const std::string& key : keys) all.push_back({key, {}});
    std::size_t number = 0;
    for (const auto& [variant, row] : rows) {
        for (std::size_t k = 0; k < keys.size(); ++k)
            all[k].values.push_back(is_label(keys[k]) ? inputs.at(variant)[k]
                                                      : input_value(inputs.at(variant)[k]));
        for (const auto& [name, value] : row) {
            const auto [place, is_new] = places.try_emplace(name, all.size());
            if (is_new)
                all.push_back({std::ranges::count(keys, name) > 0 ? "result." + name : name,
                               std::vector<Value>(rows.size())});
            all[place->second].values[number] = value;
        }
        ++number;
    }
    if (estimate) all.push_back({"failure_weight", {estimate->weights.begin(), estimate->weights.end()}});
    for (const char* last : {"warnings", "reason"})
        std::stable_partition(all.begin() + std::ssize(keys), all.end(),
                              [=](const Column& column) { return column.name != last; });
    return all;
}

std::string ScanTable::csv() const {
    const std::vector<Column> all = columns();
    Csv csv;
    for (const Column& column : all) csv.text(column.name);
    csv.end_row();
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (const Column& column : all) {
            const Value& value = column.values[row];
            const auto* text = std::get_if<std::string>(&value);
            std::holds_alternative<double>(value) ? csv.number(std::get<double>(value))
                                                  : csv.text(text != nullptr ? *text : "");
        }
        csv.end_row();
    }
    return csv.str();
}

std::string scan_json(const ScanTable& table) {
    const std::vector<ScanTable::Column> columns = table.columns();
    const ScanResults found = examine_scan(table, columns);
    Json json{{"format", 1},
              {"variants", table.inputs.size()},
              {"finished", table.rows.size()},
              {"statuses", found.statuses}};
    for (const auto& [name, chance] :
         {std::pair{"failure", found.failure}, {"failed_checks", found.failed_checks}}) {
        json[name] = chance.of == 0 ? Json()
                                    : Json{{"probability", chance.fraction()},
                                           {"interval", chance.interval()},
                                           {"count", chance.count},
                                           {"of", chance.of}};
    }
    if (const auto& estimate = table.estimate) {
        json["failure"] = {{"probability", estimate->failures > 0 ? Json(estimate->probability) : Json()},
                           {"interval", estimate->interval},
                           {"count", estimate->failures},
                           {"of", estimate->samples},
                           {"unanswered", estimate->unanswered},
                           {"event", table.event.value_or("")}};
    }
    json["influence"] = Json::object();
    json["ranges"] = Json::object();
    for (const auto& [column, influence, range] : found.responses) {
        json["ranges"][columns[column].name] = {{"least", range[0]},
                                                {"p5", range[1]},
                                                {"median", range[2]},
                                                {"p95", range[3]},
                                                {"greatest", range[4]}};
        for (const auto& [key, correlation] : influence)
            json["influence"][columns[column].name][table.keys[key]] = correlation;
    }
    return text_of(json);
}

}  // namespace jakago
