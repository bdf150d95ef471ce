#include "host/scene/schema.hpp"

#include <fmt/format.h>

#include "host/io/json.hpp"
#include "host/io/keys.hpp"
#include "host/io/overloaded.hpp"

namespace jakago {
namespace {

Json reference_to(const std::string& name) {
    return {{"$ref", "#/definitions/" + name}};
}

/// In the unit in which the key is shown, which is named if `named`.
std::string amount_of(const Key& key, double value, bool named = true) {
    const std::string usual = key.holds == "length" ? key.dimension.bare : key.dimension.example;
    if (key.dimension.powers == dimension::none.powers || value == 0) return fmt::format("{:.7g}", value);
    const std::string& unit = key.unit.empty() ? usual : key.unit;
    const double number = value / parse_quantity("1 " + unit, key.dimension);
    return fmt::format("{:.3g}{}", number, !named ? "" : unit == "deg" ? "°" : " " + unit);
}

std::string default_in_words(const Key& key) {
    if (!key.otherwise.empty()) return key.otherwise;
    return std::visit(
        Overloaded{
            [](std::monostate) { return std::string(); }, [&](double value) { return amount_of(key, value); },
            [](bool value) { return fmt::format("{}", value); },
            [](const std::string& value) { return '`' + value + '`'; },
            [](const std::vector<double>& values) { return fmt::format("`[{}]`", fmt::join(values, ", ")); }},
        key.fallback);
}

/// Limits that only keep the arithmetic within range are not worth a reader's time.
std::string value_in_words(const Key& key) {
    constexpr double widest_worth_showing = 1000;
    if (key.type == Key::Type::choice && key.holds == "choice" && key.options.size() < 10)
        return fmt::format("`{}`", fmt::join(key.options, "`, `"));
    std::string words = key.count == Key::Count::list ? key.holds + " list" : key.holds;
    if (key.type == Key::Type::choice && key.options.size() < 10)
        words = fmt::format("`{}`", fmt::join(key.options, "`, `"));
    if (key.has_own_range && key.range.high < widest_worth_showing && key.unit.empty())
        words = fmt::format("{} to {}", amount_of(key, key.range.low, false), amount_of(key, key.range.high));
    if (key.otherwise == "none" && key.words == std::vector<std::string>{"none"}) return words;
    for (const std::string& word : key.words) words += ", `" + word + '`';
    return words;
}

Json number_schema(const Key& key) {
    Json schema{{"type", {key.type == Key::Type::integer ? "integer" : "number", "string"}}};
    schema[key.range.low_allowed ? "minimum" : "exclusiveMinimum"] = key.range.low;
    schema[key.range.high_allowed ? "maximum" : "exclusiveMaximum"] = key.range.high;
    if (!key.or_text) schema["pattern"] = "[0-9]";
    return schema;
}

Json with_words(const Key& key, Json schema) {
    if (key.words.empty()) return schema;
    return {{"anyOf", {std::move(schema), Json{{"enum", key.words}}}}};
}

Json item_schema(const Key& key) {
    switch (key.type) {
        case Key::Type::quantity:
        case Key::Type::integer:
            return number_schema(key);
        case Key::Type::flag:
            return {{"type", "boolean"}};
        case Key::Type::choice:
            if (key.or_text) return {{"anyOf", {Json{{"enum", key.options}}, Json{{"pattern", "\\.toml$"}}}}};
            return {{"enum", key.options}};
        case Key::Type::points: {
            const Json pair{
                {"type", "array"}, {"items", number_schema(key)}, {"minItems", 2}, {"maxItems", 2}};
            return {{"anyOf",
                     {number_schema(key), Json{{"type", "array"}, {"items", pair}},
                      reference_to(key.keys + "-table")}}};
        }
        case Key::Type::table:
            if (key.each.empty() && key.keys.empty()) return {{"type", "object"}};
            if (key.each.empty()) return {{"allOf", Json::array({reference_to(key.keys + "-table")})}};
            return {{"type", "object"},
                    {"additionalProperties", with_words(key, reference_to(key.each + "-table"))}};
        case Key::Type::text:
            break;
    }
    return {{"type", "string"}};
}

Json key_schema(const Key& key) {
    if (!key.retired.empty()) return {{"deprecated", true}, {"description", "It " + key.retired}};
    Json schema = item_schema(key);
    const Json list{{"type", "array"}, {"items", schema}};
    if (key.count == Key::Count::list) schema = list;
    if (key.count == Key::Count::either) schema = {{"anyOf", {schema, list}}};
    if (key.each.empty()) schema = with_words(key, std::move(schema));
    const std::string fallback = default_in_words(key);
    schema["description"] =
        fmt::format("{} [{}{}{}{}{}]", key.means, key.holds, *key.dimension.bare != '\0' ? ", in " : "",
                    key.dimension.bare, fallback.empty() ? "" : "; by default ", fallback);
    std::visit(Overloaded{[](std::monostate) {}, [&](const auto& value) { schema["default"] = value; }},
               key.fallback);
    schema["x-manual"] = {value_in_words(key), fallback, key.means};
    return schema;
}

/// That of a bare number, and then the usual ones in SI and in US units, each with its size.
Json units_of(const Key& key) {
    static const std::map<std::string_view, std::array<const char*, 2>> usual{
        {"m", {"m", "ft"}},          {"Pa", {"kPa", "psf"}},     {"N", {"kN", "kip"}},
        {"N/m", {"kN/m", "lbf/ft"}}, {"N/m3", {"kN/m3", "pcf"}}, {"s", {"days", "days"}}};
    const std::string bare = key.dimension.bare;
    std::array<std::string, 2> names{bare, bare};
    if (const auto found = usual.find(bare); found != usual.end())
        names = {found->second[0], found->second[1]};
    const auto is_named = [&](std::initializer_list<const char*> words) {
        return std::ranges::any_of(
            words, [&](const char* word) { return key.name.find(word) != std::string::npos; });
    };
    if (bare == "m" &&
        is_named({"diameter", "opening", "particle", "sway", "bulge", "settlement", "d15", "d85", "drain"}))
        names = {"mm", "in"};
    if (bare == "Pa" && is_named({"young", "e50", "e_", "yield"})) names = {"MPa", "ksi"};
    if (!key.unit.empty()) names = {key.unit, key.unit};
    Json units = Json::array();
    for (const std::string& name : {bare, names[0], names[1]})
        units.push_back({name, parse_amount("1 " + name).value});
    return units;
}

/// The set, and all that it has with it.
void gather_sets(const KeySet& set, std::vector<const KeySet*>& sets) {
    sets.push_back(&set);
    for (const KeySet* other : set.with) gather_sets(*other, sets);
}

/// A table that has these keys and no others. What a set shares with others may be left out of any.
Json closed_table(const std::vector<const KeySet*>& own) {
    std::vector<const KeySet*> sets;
    Json schema{{"type", "object"}};
    for (const KeySet* set : own) {
        gather_sets(*set, sets);
        for (const Key& key : set->keys) {
            if (key.is_required() && !key.stand_in) schema["required"].push_back(key.name);
        }
    }
    for (const KeySet* set : sets) {
        schema["allOf"].push_back(reference_to(set->name));
        for (const Key& key : set->keys) schema["propertyNames"]["enum"].push_back(key.name);
    }
    return schema;
}

Json table_schema(const KeySet& set) {
    const auto selector = std::ranges::find(set.keys, true, &Key::selects);
    if (selector == set.keys.end()) return closed_table({&set});
    Json schema{{"type", "object"}, {"required", Json::array({selector->name})}};
    schema["allOf"].push_back(reference_to(set.name));
    for (const std::string& option : selector->options) {
        Json chosen{{"required", Json::array({selector->name})}};
        chosen["properties"][selector->name]["const"] = option;
        schema["allOf"].push_back(
            {{"if", chosen}, {"then", closed_table({&set, &key_set(selector->name + '.' + option)})}});
    }
    return schema;
}

}  // namespace

Json form_keys() {
    constexpr std::array types{"quantity", "integer", "flag", "text", "choice", "points", "table"};
    Json all;
    for (const auto& [name, set] : key_sets()) {
        std::vector<const KeySet*> sets;
        gather_sets(set, sets);
        all[name] = Json::array();
        for (const KeySet* one : sets) {
            for (const Key& key : one->keys) {
                if (!key.retired.empty()) continue;
                all[name].push_back({{"name", key.name},
                                     {"type", types[static_cast<int>(key.type)]},
                                     {"holds", key.holds},
                                     {"is_list", key.count != Key::Count::one},
                                     {"options", key.options},
                                     {"words", key.words},
                                     {"keys", key.keys},
                                     {"each", key.each},
                                     {"selects", key.selects},
                                     {"means", key.means},
                                     {"usual", default_in_words(key)},
                                     {"is_required", key.is_required() && one == &set},
                                     {"units", units_of(key)}});
            }
        }
    }
    return all;
}

std::string scene_schema() {
    Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                {"title", "A jakago scene"},
                {"allOf", Json::array({reference_to("scene-table")})}};
    Json definitions;
    for (const auto& [name, set] : key_sets()) {
        definitions[name]["properties"] = Json::object();
        for (const Key& key : set.keys) {
            definitions[name]["properties"][key.name] = key_schema(key);
            const std::string& inner = key.keys.empty() ? key.each : key.keys;
            if (!inner.empty()) definitions[inner + "-table"] = table_schema(key_set(inner));
        }
    }
    definitions["scene-table"] = table_schema(key_set("scene"));
    schema["definitions"] = std::move(definitions);
    return text_of(schema);
}

}  // namespace jakago
