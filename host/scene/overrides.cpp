#include <fmt/core.h>
#include <toml++/toml.h>

#include <charconv>

#include "host/io/text.hpp"
#include "host/scene/edit.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// A table whose one entry, `value`, is what the text says.
toml::table parse_value(std::string_view text) {
    try {
        toml::table parsed = toml::parse("value = " + as_strict_toml(text, "its value"));
        if (parsed.size() == 1) return parsed;
    } catch (const toml::parse_error& error) {
        if (text.starts_with('[') || text.starts_with('{'))
            throw InputError(std::string(error.description()));
    }
    return toml::table{{"value", std::string(text)}};
}

std::size_t position_in(const toml::array& list, std::string_view word) {
    std::size_t index = 0;
    const auto [end, fault] = std::from_chars(word.begin(), word.end(), index);
    if (fault == std::errc() && end == word.end() && index < list.size()) return index;
    throw InputError(
        fmt::format("\"{}\" is not a position in a list of {}, counted from 0", word, list.size()));
}

void assign(toml::table& root, std::string_view key, const toml::node& value) {
    if (std::ranges::count(key, '.') > deepest_nesting)
        throw InputError(fmt::format("the key is nested more than {} deep", deepest_nesting));
    toml::node* parent = &root;
    while (true) {
        const std::size_t dot = key.find('.');
        const std::string_view word = key.substr(0, dot);
        const bool last = dot == std::string_view::npos;
        if (word.empty()) throw InputError("the key has an empty part");
        if (toml::array* list = parent->as_array()) {
            if (word.starts_with('+') && last)
                return void(list->insert(
                    word == "+"
                        ? list->cend()
                        : list->cbegin() + static_cast<std::ptrdiff_t>(position_in(*list, word.substr(1))),
                    value));
            const std::size_t index = position_in(*list, word);
            if (last) list->replace(list->cbegin() + static_cast<std::ptrdiff_t>(index), value);
            parent = list->get(index);
        } else if (toml::table* table = parent->as_table()) {
            const std::string name = spelling_in(*table, word);
            if (last) table->insert_or_assign(name, value);
            parent = &(key.ends_with(".+") && dot + 2 == key.size() ? table->emplace<toml::array>(name)
                                                                    : table->emplace<toml::table>(name))
                          .first->second;
        } else {
            throw InputError(
                fmt::format("what comes before \"{}\" is a plain value, and has no parts", word));
        }
        if (last) return;
        key.remove_prefix(dot + 1);
    }
}

}  // namespace

std::string spelling_in(const toml::table& table, std::string_view word) {
    for (const auto& [name, value] : table) {
        if (!table.contains(word) && lower_case(name.str()) == lower_case(word))
            return std::string(name.str());
    }
    return std::string(word);
}

std::string value_as_toml(std::string_view text) {
    const toml::table parsed = parse_value(text);
    const bool is_bare = parsed["value"].value_or(std::string()) == text;
    return is_bare || text.find_first_of("#\n") != std::string_view::npos ? on_one_line(*parsed.get("value"))
                                                                          : std::string(text);
}

void apply_override(toml::table& root, std::string_view assignment) {
    try {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string_view::npos) throw InputError("write it as KEY=VALUE");
        std::string_view key = assignment.substr(0, equals);
        std::string_view value = assignment.substr(equals + 1);
        while (key.ends_with(' ')) key.remove_suffix(1);
        while (value.starts_with(' ')) value.remove_prefix(1);
        assign(root, key, *parse_value(value).get("value"));
    } catch (const InputError& error) {
        throw InputError(fmt::format("--set {}: {}.", assignment, error.what()));
    }
}

}  // namespace jakago
