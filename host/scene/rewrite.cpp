#include "host/scene/rewrite.hpp"

#include <fmt/core.h>

#include <sstream>

#include "host/io/words.hpp"
#include "host/scene/edit.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// Files count from the scene's folder, which is about to change.
void anchor_files(const toml::node& node, const std::string& key, const std::filesystem::path& folder,
                  std::vector<Edit>& edits) {  // NOLINT(misc-no-recursion)
    for (std::size_t i = 0; node.is_array() && i < node.as_array()->size(); ++i)
        anchor_files((*node.as_array())[i], fmt::format("{}{}.", key, i), folder, edits);
    if (!node.is_table()) return;
    for (const auto& [name, value] : *node.as_table()) {
        const std::string text = value.value_or(std::string());
        const std::string word = lower_case(name.str());
        if (!text.empty() && (word == "path" || (word == "code" && lower_case(text).ends_with(".toml"))))
            edits.push_back(
                {key + word, on_one_line(toml::value(
                                 std::filesystem::absolute(folder / text).lexically_normal().string()))});
        anchor_files(value, fmt::format("{}{}.", key, name.str()), folder, edits);
    }
}

}  // namespace

std::string with_changes(std::string text, const std::string& file, const std::vector<std::string>& changes) {
    for (const std::string& change : changes) {
        const std::size_t equals = change.find('=');
        try {
            text = edited(text, file,
                          {std::string(stripped(change.substr(0, equals))),
                           std::string(stripped(change.substr(equals + 1)))});
        } catch (const InputError&) {  // it has no place in this layout, so the scene is laid out afresh
            toml::table root = parse_toml(text, file);
            apply_override(root, change);
            std::ostringstream fresh;
            fresh << toml::toml_formatter(root, toml::format_flags::allow_unicode_strings) << '\n';
            text = fresh.str();
        }
    }
    return text;
}

std::string rewritten(const Scene& scene, const std::vector<std::string>& changes) {
    const std::string file = scene.path.string();
    std::string text = with_changes(with_changes(scene.text, file, scene.overrides), file, changes);
    std::vector<Edit> anchors;
    anchor_files(parse_toml(text, file), "", scene.path.parent_path(), anchors);
    for (const Edit& anchor : anchors) text = edited(text, file, anchor);
    return text;
}

}  // namespace jakago
