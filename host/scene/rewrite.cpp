#include "host/scene/rewrite.hpp"

#include <toml++/toml.h>

#include <sstream>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// Files count from the scene's folder, which is about to change.
void anchor_files(toml::node& node, const std::filesystem::path& folder) {
    if (toml::array* list = node.as_array()) {
        for (toml::node& item : *list) anchor_files(item, folder);
    }
    toml::table* table = node.as_table();
    if (table == nullptr) return;
    for (auto&& [key, value] : *table) {
        auto* text = value.as_string();
        if (text != nullptr &&
            (key == "path" || (key == "code" && lower_case(text->get()).ends_with(".toml"))))
            *text = std::filesystem::absolute(folder / text->get()).lexically_normal().string();
        anchor_files(value, folder);
    }
}

/// Columns count code points, from 1.
std::size_t offset_of(std::string_view text, const toml::source_position& at) {
    std::size_t offset = 0;
    for (std::size_t line = 1; line < at.line; ++line) offset = text.find('\n', offset) + 1;
    for (std::size_t column = 1; column < at.column && offset < text.size(); ++column) {
        ++offset;
        while (offset < text.size() && (static_cast<unsigned char>(text[offset]) & 0xC0) == 0x80) ++offset;
    }
    return offset;
}

std::string as_toml(const toml::node& node) {
    std::ostringstream out;
    out << toml::toml_formatter(node, toml::format_flags::allow_unicode_strings);
    return out.str();
}

using Splices = std::map<toml::source_position, std::pair<toml::source_position, std::string>>;

void put_on_one_line(toml::node& node) {
    if (toml::array* list = node.as_array()) std::ranges::for_each(*list, &put_on_one_line);
    toml::table* table = node.as_table();
    if (table == nullptr) return;
    table->is_inline(true);
    for (auto&& [key, value] : *table) put_on_one_line(value);
}

/// After the last of the table's own values, or else after its heading.
void add_new_keys(const toml::table& old, const toml::table& wanted, Splices& splices) {
    toml::source_position last = old.source().begin;
    std::string text;
    for (const auto& [key, value] : old) {
        const bool has_heading =
            (value.is_table() && !value.as_table()->is_inline()) ||
            (value.is_array_of_tables() && !value.as_array()->front().as_table()->is_inline());
        if (!has_heading) last = std::max(last, value.source().end);
    }
    for (const auto& [key, value] : wanted) {
        if (old.contains(key)) continue;
        toml::table entry{{key.str(), value}};
        put_on_one_line(*entry.get(key));
        text += old.is_inline() ? ", " + as_toml(entry) : as_toml(entry) + '\n';
    }
    if (!old.is_inline()) last = {last.line + 1, 1};
    if (!text.empty()) splices.try_emplace(last, last, "").first->second.second += text;
}

void find_splices(const toml::node& old, const toml::node& wanted, Splices& splices) {
    if (old.is_table() && wanted.is_table()) {
        for (const auto& [key, value] : *old.as_table()) {
            if (const toml::node* other = wanted.as_table()->get(key)) find_splices(value, *other, splices);
        }
        add_new_keys(*old.as_table(), *wanted.as_table(), splices);
    } else if (old.is_array() && wanted.is_array()) {
        for (std::size_t i = 0; i < std::min(old.as_array()->size(), wanted.as_array()->size()); ++i)
            find_splices((*old.as_array())[i], (*wanted.as_array())[i], splices);
    } else if (old.is_value() && wanted.is_value() && as_toml(old) != as_toml(wanted)) {
        splices[old.source().begin] = {old.source().end, as_toml(wanted)};
    }
}

}  // namespace

std::string on_one_line(const toml::node& value) {
    toml::array copy;
    copy.push_back(value);
    put_on_one_line(copy);
    return as_toml(copy[0]);
}

std::string rewritten(const Scene& scene, const std::vector<std::string>& changes) {
    const std::string file = scene.path.string();
    const toml::table old = parse_toml(scene.text, file);
    toml::table wanted = old;
    for (const auto* list : {&scene.overrides, &changes}) {
        for (const std::string& assignment : *list) apply_override(wanted, assignment);
    }
    anchor_files(wanted, scene.path.parent_path());

    Splices splices;
    find_splices(old, wanted, splices);
    std::string text = scene.text.ends_with('\n') ? scene.text : scene.text + '\n';
    for (auto splice = splices.rbegin(); splice != splices.rend(); ++splice) {
        const std::size_t from = offset_of(text, splice->first);
        text.replace(from, offset_of(text, splice->second.first) - from, splice->second.second);
    }
    try {
        return parse_toml(text, file) == wanted ? text : as_toml(wanted) + '\n';
    } catch (const InputError&) {
        return as_toml(wanted) + '\n';
    }
}

}  // namespace jakago
