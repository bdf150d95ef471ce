#include <fmt/core.h>
#include <toml++/toml.h>

#include "host/scene/edit.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// A table adds to what is there, unless it is the value of a dotted key in quotes.
void add_changes(const toml::table& set, const std::string& start,
                 std::vector<std::string>& changes) {  // NOLINT(misc-no-recursion)
    for (const auto& [key, value] : set) {
        const std::string path = start + std::string(key.str());
        if (const toml::table* inner = value.as_table();
            inner != nullptr && key.str().find('.') == std::string_view::npos) {
            add_changes(*inner, path + '.', changes);
        } else {
            changes.push_back(path + '=' + on_one_line(value));
        }
    }
}

}  // namespace

std::vector<SituationSpec> take_situations(toml::table& root, const std::string& file) {
    constexpr std::size_t most_situations = 20;
    std::vector<SituationSpec> all{{"as described", {}}};
    const auto entry = std::ranges::find_if(
        root, [](const auto& one) { return lower_case(one.first.str()) == "situations"; });
    if (entry == root.end()) return all;
    toml::table own;
    own.insert("situations", std::move(entry->second));
    root.erase(entry);
    std::vector<std::vector<std::string>> sets;
    toml::array* list = own["situations"].as_array();
    for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) {
        toml::table* table = (*list)[i].as_table();
        const toml::table* set = table != nullptr ? (*table)["set"].as_table() : nullptr;
        sets.emplace_back();
        if (set == nullptr) continue;
        add_changes(*set, "", sets.back());
        table->erase("set");
    }
    Diagnostics diagnostics;
    {
        Table scene(own, key_set("scene"), file, diagnostics);
        std::set<std::string> names;
        std::size_t index = 0;
        for (Table& table : scene.tables("situations")) {
            SituationSpec situation{table.text("name"), sets[index++]};
            if (table.has("set")) table.fail("set", "must be a table of dotted keys.");
            if (!names.insert(situation.name).second) table.fail("name", "is that of another situation.");
            (situation.changes.empty() ? all[0] : all.emplace_back()) = std::move(situation);
        }
        if (index > most_situations)
            scene.fail("situations", fmt::format("pass the limit of {}.", most_situations));
    }
    diagnostics.raise();
    return all;
}

}  // namespace jakago
