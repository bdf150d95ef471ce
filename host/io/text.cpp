#include "host/io/text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

/// What NFKC would leave, or would turn into something else: 10³ is not 103, nor 30º 30o.
utf8proc_int32_t plain_sign(utf8proc_int32_t letter, void* last_was_a_digit) {
    constexpr std::u32string_view odd = U"\t−·⋅・･µμº";
    constexpr std::u32string_view plain = U" -****uu°";
    const utf8proc_category_t category = utf8proc_category(letter);
    if (std::exchange(*static_cast<bool*>(last_was_a_digit), category == UTF8PROC_CATEGORY_ND) &&
        category == UTF8PROC_CATEGORY_NO)
        return '^';
    const std::size_t at = odd.find(static_cast<char32_t>(letter));
    return at != odd.npos ? static_cast<utf8proc_int32_t>(plain[at]) : letter;
}

/// Takes a remark or a string from the front of TOML, where it opens with `width` bytes that stand for
/// `mark`.
std::string take_text(std::string_view& text, char mark, std::size_t width) {
    const bool long_form = mark != '#' && text.starts_with(std::string(3, mark));
    const std::string close = mark == '#' ? "\n" : std::string(long_form ? 3 : 1, mark);
    std::string taken(long_form ? 3 : 1, mark);
    text.remove_prefix(long_form ? 3 : width);
    while (!text.empty() && (long_form || text[0] != '\n')) {
        const bool odd_close = width > 1 && mark != '#' &&
                               (text.starts_with("”") || text.starts_with("＂") || text.starts_with("＇"));
        if (odd_close || (text.starts_with(close) && !(long_form && text.starts_with(close + mark)))) {
            text.remove_prefix(odd_close ? 3 : close.size());
            return taken + close;
        }
        const std::string_view piece = text.substr(0, mark == '"' && text[0] == '\\' ? 2 : 1);
        taken += piece;
        text.remove_prefix(piece.size());
    }
    return taken;
}

}  // namespace

std::string plain_ascii(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte >= ' ' && byte < 0x80; }))
        return std::string(text);
    utf8proc_uint8_t* folded = nullptr;
    bool last_was_a_digit = false;
    const utf8proc_ssize_t size = utf8proc_map_custom(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &folded,
        static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT), &plain_sign, &last_was_a_digit);
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(folded, &std::free);
    return size < 0 ? std::string(text) : std::string(folded, folded + size);
}

std::string without_fences(std::string_view text) {
    std::vector<std::array<std::size_t, 2>> fences;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
        end = std::min(text.find('\n', at), text.size());
        const std::string_view line = stripped(text.substr(at, end - at));
        if (line.starts_with("```") || line.starts_with("~~~")) fences.push_back({at, end});
    }
    if (fences.size() == 2 && !stripped(text.substr(fences[0][1], fences[1][0] - fences[0][1])).empty()) {
        fences[0][0] = 0;
        fences[1][1] = text.size();
    }
    std::string kept(text);
    for (const auto [from, to] : fences) {
        for (std::size_t at = from; at < to; ++at) kept[at] = kept[at] == '\n' ? '\n' : ' ';
    }
    return kept;
}

std::string as_strict_toml(std::string_view text, const std::string& file) {
    std::string strict;
    int brackets = 0;
    int dots = 0;
    while (!text.empty()) {
        const std::size_t width = static_cast<unsigned char>(text[0]) < 0xc0   ? 1
                                  : static_cast<unsigned char>(text[0]) < 0xe0 ? 2
                                                                               : 3;
        const std::string_view written = text.substr(0, width);
        const std::string letter = written == "“" || written == "”" ? "\""
                                   : width > 1                      ? plain_ascii(written)
                                                                    : std::string(written);
        if (letter == "#" || letter == "\"" || letter == "'") {
            strict += take_text(text, letter[0], written.size());
            continue;
        }
        brackets += letter == "[" || letter == "{"                     ? 1
                    : (letter == "]" || letter == "}") && brackets > 0 ? -1
                                                                       : 0;
        dots = letter == "." ? dots + 1 : letter.find_first_of(",=\n") == 0 ? 0 : dots;
        if (std::max(brackets, dots) > deepest_nesting)
            throw InputError(fmt::format("{}:{}: this is nested more than {} deep.", file,
                                         1 + std::ranges::count(strict, '\n'), deepest_nesting));
        strict += letter;
        text.remove_prefix(written.size());
    }
    return strict;
}

}  // namespace jakago
