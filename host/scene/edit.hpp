// Changes to a scene's text that leave its comments, its order and its layout alone.
#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>

namespace jakago {

struct Edit {
    /// Dotted. A last part of `+` adds to the end of a list, and one such as `+2` before that entry.
    std::string key;
    std::optional<std::string> value;  ///< as for `--set`; with none, the key is removed
};

/// Throws `InputError` if the text is not TOML, or is so laid out that the change has no place in it.
std::string edited(const std::string& text, const std::string& file, const Edit& edit);

/// It is null if there is none. Letter case does not matter.
const toml::node* node_at(const toml::table& root, std::string_view key);

/// As TOML.
std::string on_one_line(const toml::node& value);

}  // namespace jakago
