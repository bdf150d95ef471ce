#include "host/app/open/view.hpp"

#include <fmt/core.h>

#include <regex>

#include "host/app/design_jobs.hpp"
#include "host/design/sketch.hpp"
#include "host/io/words.hpp"
#include "host/models/slope/slope.hpp"
#include "host/scene/edit.hpp"

namespace jakago {
namespace {

/// A table has its `entries` and a list its `items`. Anything else has its `text`, and a quantity its
/// `number`, its `unit` and its value in `si`.
Json tree_of(const toml::node& node) {  // NOLINT(misc-no-recursion): the parser limits the depth
    Json json{{"line", node.source().begin.line}};
    if (const toml::table* table = node.as_table()) {
        json["entries"] = Json::object();
        for (const auto& [key, value] : *table) json["entries"][std::string(key.str())] = tree_of(value);
        return json;
    }
    const std::string text = node.is_string() ? node.value_or(std::string()) : on_one_line(node);
    json["text"] = text;
    if (const toml::array* list = node.as_array()) {
        json["items"] = Json::array();
        for (const toml::node& item : *list) json["items"].push_back(tree_of(item));
    } else if (!text.empty() && text.find_first_of("0123456789") < 3) {
        try {
            const Amount amount = parse_amount(text);
            json.update({{"number", amount.number}, {"unit", amount.unit}, {"si", amount.value}});
        } catch (const InputError&) {
            return json;  // it is only text
        }
    }
    return json;
}

/// Each starts with the file, and most go on with a line and a key.
Json messages_of(const std::vector<std::string>& messages, const std::string& file) {
    static const std::regex start(R"(^(?::(\d+):\d+)?: (?:--set )?([a-z_]+(?:[.\[][^ ]*)?)?)");
    Json list = Json::array();
    for (const std::string& message : messages) {
        const std::string rest = message.starts_with(file) ? message.substr(file.size()) : ": " + message;
        const std::string head = rest.substr(0, 200);
        std::smatch parts;
        const bool has_place = std::regex_search(head, parts, start);
        std::string key = parts[2];
        std::ranges::replace(key, '[', '.');
        std::erase(key, ']');
        list.push_back({{"words", has_place ? rest.substr(rest.find(": ") + 2) : message},
                        {"key", key},
                        {"line", parts[1].matched ? std::stoi(parts[1]) : 0}});
    }
    return list;
}

std::vector<std::string> lines_of(std::string_view text) {
    std::vector<std::string> lines(1);
    for (const char letter : text)
        letter == '\n' ? void(lines.emplace_back()) : lines.back().push_back(letter);
    return lines;
}

void add_checks(const ClassicalChecks& checks, const std::string& chosen, Json& view) {
    const design::Notation& say = checks.notation;
    const std::vector<design::Check>& all = checks.assessment.checks;
    std::vector<std::size_t> order = design::worst_of_each(all);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return all[i].usage(); });
    view["checks"] = Json::array();
    for (const std::size_t i : order) {
        const design::Check& check = all[i];
        view["checks"].push_back(
            {{"id", check.name},
             {"name", say(check.name.c_str(), check.japanese_name.c_str())},
             {"usage", std::min(check.usage(), 99.0)},
             {"found", figure_of(check, check.found)},
             {"limit", (*check.unit == '\0' ? "≥ " : "≤ ") + figure_of(check, check.limit)},
             {"combination", check.combination},
             {"situation", check.situation}});
        if (check.name != chosen) continue;
        report::Page page("");
        view["mechanism"] = checks.explain(check, page);
        view["arithmetic"] = page.fragment();
    }
    view["sketch"] = checks.sketch();
}

void examine(const Job& job, const Json& request, const toml::table& root, Json& view) {
    const Scene scene = job.read({}, Needs::glance);
    if (!scene.kind->has_checks())
        throw InputError(
            fmt::format("The page draws a wall or a slope. A model of the kind \"{}\" can only be edited and "
                        "simulated here.",
                        scene.kind->name));
    const std::string chosen = request.value("chosen", "");
    const bool is_quick = request.value("quick", false);
    if (const auto* slope = described_by<SlopeSpec>(scene); is_quick && slope != nullptr) {
        view["sketch"] = sketch_of(*slope);
    } else if (is_quick) {
        add_checks(check_situations(scene), chosen, view);
    } else {
        Listener silent;
        const Checked checked = check_job(job, silent);
        const design::Assessment& found = checked.checks.value().assessment;
        add_checks(checked.checks.value(), chosen, view);
        view["verdict"] = design::name_of(found.result);
        view["gaps"] = found.objection.empty() ? Json::array() : Json::array({found.objection});
        for (const design::Gap& gap : found.gaps)
            view["gaps"].push_back(checked.checks.value().notation.japanese ? gap.japanese
                                                                            : design::in_words(gap));
        view["warnings"] = messages_of(checked.warnings, job.scene.string());
        view["least_slip"] = checked.json["slip"]["least"];
    }
    add_handles(scene, root, view);
}

}  // namespace

Json view_for(Job job, const Json& request) {
    const std::string file = job.scene.string();
    std::string& text = job.text.emplace(request.at("text").get<std::string>());
    job.output.reset();
    Json view{{"errors", Json::array()}};
    try {
        for (const Json& edit : request.value("edits", Json::array()))
            text = edited(
                text, file,
                {edit.at("key"),
                 edit.contains("value") ? std::optional(edit["value"].get<std::string>()) : std::nullopt});
        const toml::table root = parse_toml(text, file);
        view["tree"] = tree_of(root);
        examine(job, request, root, view);
    } catch (const InputError& error) {
        view["errors"] = messages_of(lines_of(error.what()), file);
    }
    view["text"] = text;
    return view;
}

}  // namespace jakago
