#include "host/io/keys.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <stdexcept>

#include "host/io/words.hpp"

namespace jakago {
namespace {

using KeySets = std::map<std::string, KeySet, std::less<>>;

std::vector<std::string> texts_in(toml::node_view<const toml::node> list) {
    std::vector<std::string> texts;
    if (const toml::array* items = list.as_array()) {
        for (const toml::node& item : *items) texts.push_back(item.value_or(std::string()));
    }
    return texts;
}

Key key_of_type(const std::string& type) {
    using enum Key::Type;
    using namespace dimension;
    static const std::map<std::string_view, Dimension> dimensions{{"number", none},
                                                                  {"length", length},
                                                                  {"time", dimension::time},
                                                                  {"angle", angle},
                                                                  {"mass", mass},
                                                                  {"force", force},
                                                                  {"force per length", line_load},
                                                                  {"stress", stress},
                                                                  {"unit weight", unit_weight},
                                                                  {"density", density},
                                                                  {"mass per area", mass_per_area},
                                                                  {"moment", moment},
                                                                  {"speed", velocity},
                                                                  {"frequency", rate}};
    static const std::map<std::string_view, Key::Type> others{
        {"integer", integer}, {"flag", flag},     {"choice", choice}, {"table", table}, {"points", points},
        {"text", text},       {"material", text}, {"group", text},    {"path", text}};
    Key key;
    key.holds = type;
    if (const auto found = dimensions.find(type); found != dimensions.end()) {
        key.type = quantity;
        key.dimension = found->second;
    } else if (others.contains(type)) {
        key.type = others.at(type);
        if (key.type == points) key.dimension = length;
    } else {
        throw std::logic_error("a key is declared with the unknown type " + type);
    }
    return key;
}

void declare_default(toml::node_view<const toml::node> given, Key& key) {
    if (given.is_boolean()) key.fallback = given.value_or(false);
    if (given.is_number()) key.fallback = given.value_or(0.0);
    if (given.is_string()) key.fallback = given.value_or(std::string());
    if (const toml::array* items = given.as_array()) {
        auto& values = key.fallback.emplace<std::vector<double>>();
        for (const toml::node& item : *items) values.push_back(item.value_or(0.0));
    }
}

Key declared_key(const toml::table& entry, const std::map<std::string, Key>& measures) {
    const std::string type = entry["type"].value_or("text");
    Key key = measures.contains(type) ? measures.at(type) : key_of_type(type);
    Range& range = key.range;
    key.has_own_range = entry.contains("from") || entry.contains("above");
    if (key.has_own_range)
        range = {entry["from"].value_or(entry["above"].value_or(range.low)),
                 entry["to"].value_or(entry["below"].value_or(range.high)), !entry.contains("above"),
                 !entry.contains("below")};
    if (entry.contains("list")) key.count = entry["list"].is_string() ? Key::Count::either : Key::Count::list;
    declare_default(entry["default"], key);
    key.stand_in = entry["stand_in"].value<double>();
    for (const auto& [name, member] : {std::pair{"unit", &Key::unit},
                                       {"otherwise", &Key::otherwise},
                                       {"means", &Key::means},
                                       {"retired", &Key::retired},
                                       {"keys", &Key::keys},
                                       {"each", &Key::each}})
        key.*member = entry[name].value_or(member == &Key::keys ? key.keys : "");
    if (entry.contains("options")) key.options = texts_in(entry["options"]);
    key.words = texts_in(entry["words"]);
    key.or_text = entry["or_text"].value_or(false);
    key.selects = entry["selects"].value_or(false);
    return key;
}

void declare_set(const toml::table& entries, const std::map<std::string, Key>& measures, KeySets& sets,
                 KeySet& set) {
    for (const std::string& other : texts_in(entries["with"])) set.with.push_back(&sets[other]);
    std::map<toml::source_position, std::string_view> in_order;
    for (const auto& [names, entry] : entries) {
        if (entry.is_table()) in_order[entry.source().begin] = names.str();
    }
    for (auto [place, names] : in_order) {
        Key key = declared_key(*entries[names].as_table(), measures);
        for (std::size_t comma = 0; comma != names.npos; names.remove_prefix(comma + 1)) {
            comma = names.find(',');
            key.name = stripped(names.substr(0, comma));
            set.keys.push_back(key);
        }
    }
}

KeySets declared_sets() {
    const std::multimap<std::string_view, std::string_view> texts{
#include "keys.inc"
    };
    std::vector<toml::table> files;
    std::map<std::string, Key> measures;
    for (const auto& [stem, text] : texts) {
        toml::table& file = files.emplace_back(toml::parse(text));
        if (const toml::table* entries = file["measures"].as_table()) {
            for (const auto& [name, entry] : *entries)
                measures.emplace(name.str(), declared_key(*entry.as_table(), {}));
        }
        file.erase("measures");
    }
    KeySets sets;
    for (const toml::table& file : files) {
        for (const auto& [name, entries] : file) {
            KeySet& set = sets[std::string(name.str())];
            set.name = name.str();
            declare_set(*entries.as_table(), measures, sets, set);
        }
    }
    for (auto& [name, set] : sets) {
        for (Key& key : set.keys) {
            for (const auto& [other, keys] : sets) {
                if (key.selects && other.starts_with(key.name + '.'))
                    key.options.push_back(other.substr(key.name.size() + 1));
            }
        }
    }
    return sets;
}

}  // namespace

const Key* KeySet::find(std::string_view key) const {
    if (const auto own = std::ranges::find(keys, key, &Key::name); own != keys.end()) return &*own;
    for (const KeySet* other : with) {
        if (const Key* found = other->find(key)) return found;
    }
    return nullptr;
}

const KeySets& key_sets() {
    static const KeySets sets = declared_sets();
    return sets;
}

const KeySet& key_set(std::string_view name) {
    const auto found = key_sets().find(name);
    if (found == key_sets().end()) throw std::logic_error(fmt::format("no set of keys is named {}", name));
    return found->second;
}

double default_of(std::string_view set, std::string_view key) {
    const Key* found = key_set(set).find(key);
    if (found == nullptr) throw std::logic_error(fmt::format("the key {} of {} is not declared", key, set));
    if (const bool* flag = std::get_if<bool>(&found->fallback)) return *flag ? 1 : 0;
    const double* number = std::get_if<double>(&found->fallback);
    return number != nullptr ? *number : 0;
}

}  // namespace jakago
