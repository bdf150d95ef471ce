// What people type and paste.
#pragma once

#include <string>

namespace jakago {

/// Replaces full-width forms, odd spaces, superscripts and the minus sign by their ASCII counterparts.
std::string plain_ascii(std::string_view text);

/// Blanks out Markdown's fences, and the prose round a pair of them.
std::string without_fences(std::string_view text);

/// Outside a scene's strings and remarks, full-width letters and curly quotes become plain ones. Throws
/// `InputError` if it is nested beyond the limit.
std::string as_strict_toml(std::string_view text, const std::string& file);

inline constexpr int deepest_nesting = 32;

}  // namespace jakago
