#pragma once

#include <filesystem>
#include <string>

namespace jakago {

/// A file's bytes. Throws `InputError` if it cannot be read, or holds more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes);

/// Text as UTF-8 with plain line ends, however an editor saved it: UTF-8, UTF-16 or UTF-32, with or without
/// a byte-order mark, Shift-JIS or Windows-1252.
std::string decode_text(std::string_view bytes);

/// Replaces full-width forms, odd spaces, superscripts and the minus sign by their ASCII counterparts.
std::string plain_ascii(std::string_view text);

/// Whether a table's row is a remark after `#`. A spreadsheet's error, such as `#N/A`, is data gone wrong.
bool starts_remark(std::string_view row);

/// Blanks out Markdown's fences, and the prose round a pair of them.
std::string without_fences(std::string_view text);

/// Outside a scene's strings and remarks, full-width letters and curly quotes become plain ones. Throws
/// `InputError` if it is nested beyond the limit.
std::string as_strict_toml(std::string_view text, const std::string& file);

inline constexpr int deepest_nesting = 32;

}  // namespace jakago
