#include "host/io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <optional>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
    iconv_t converter = iconv_open(to, from);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
    std::string input(bytes);
    std::string output(4 * input.size(), '\0');
    char* in = input.data();
    char* out = output.data();
    std::size_t in_left = input.size();
    std::size_t out_left = output.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left > 0) return {};
    output.resize(output.size() - out_left);
    return output;
}

/// Wide encodings show themselves by their mark, or by the zero bytes of the first ASCII letter.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.size() < 4) return nullptr;
    if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
    if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
    if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
    return nullptr;
}

/// Western text is often valid Shift-JIS too, so that is believed only if it gives no half-width kana (as
/// ° and ³ would) and has a run of non-ASCII letters (which é before a letter would not give).
bool reads_as_japanese(const std::string& text) {
    if (text.find("\xef\xbd\xb0") != std::string::npos || text.find("\xef\xbd\xb2") != std::string::npos ||
        text.find("\xef\xbd\xb3") != std::string::npos) {
        return false;
    }
    int run = 0;
    for (const char byte : text) {
        run = static_cast<unsigned char>(byte) >= 0x80 ? run + 1 : 0;
        if (run >= 6) return true;
    }
    return text.find("°") != std::string::npos || text.find("度") != std::string::npos;
}

std::string as_utf8(std::string_view bytes) {
    if (const char* wide = wide_encoding(bytes)) {
        if (auto text = convert(bytes, wide)) return *text;
    }
    if (auto text = convert(bytes, "UTF-8")) return *text;
    if (auto text = convert(bytes, "CP932"); text && reads_as_japanese(*text)) return *text;
    if (auto text = convert(bytes, "CP1252")) return *text;
    return convert(bytes, "ISO-8859-1").value_or("");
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

std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
        throw InputError(path.string() + ": this is a folder, not a file");
    const auto too_large = [&] {
        return InputError(
            fmt::format("{}: it is larger than the limit of {} MB", path.string(), most_bytes >> 20));
    };
    if (std::filesystem::is_regular_file(path, ignored) &&
        std::filesystem::file_size(path, ignored) > most_bytes)
        throw too_large();
    std::ifstream stream(path, std::ios::binary);
    if (!stream) throw InputError(fmt::format("{}: cannot open it: {}", path.string(), std::strerror(errno)));
    std::string bytes;
    std::array<char, 1 << 16> block{};
    while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
        bytes.append(block.data(), stream.gcount());
        if (bytes.size() > most_bytes) throw too_large();
    }
    return bytes;
}

std::string decode_text(std::string_view bytes) {
    const std::string decoded = as_utf8(bytes);
    std::string_view rest = decoded;
    while (rest.starts_with("\xef\xbb\xbf")) rest.remove_prefix(3);
    if (rest.ends_with('\x1a')) rest.remove_suffix(1);  // the end mark of DOS editors

    std::string text;
    text.reserve(rest.size());
    for (std::size_t i = 0; i < rest.size(); ++i) {
        if (rest[i] != '\r') {
            text += rest[i];
        } else if (i + 1 == rest.size() || (rest[i + 1] != '\n' && rest[i + 1] != '\r')) {
            text += '\n';
        }
    }
    return text;
}

std::string plain_ascii(std::string_view text) {
    if (std::ranges::all_of(text, [](char letter) { return letter >= ' '; })) return std::string(text);
    const auto wide = convert(text, "UTF-8", "WCHAR_T");
    if (!wide) return std::string(text);
    std::wstring letters(wide->size() / sizeof(wchar_t), 0);
    std::memcpy(letters.data(), wide->data(), wide->size());

    constexpr std::wstring_view odd =
        L"\u3000\u00a0\u2009\u202f\t\u2212\u00b2\u00b3\u00b7\u22c5\u30fb\u00b5\u03bc";
    constexpr std::wstring_view plain = L"     -23***uu";
    for (wchar_t& letter : letters) {
        if (letter >= L'！' && letter <= L'～') letter -= L'！' - L'!';
        if (const std::size_t at = odd.find(letter); at != std::wstring_view::npos) letter = plain[at];
    }
    for (const auto& [sign, spelt] : {std::pair{L'㎜', L"mm"},
                                      {L'㎝', L"cm"},
                                      {L'㎞', L"km"},
                                      {L'㎏', L"kg"},
                                      {L'㎟', L"mm2"},
                                      {L'㎠', L"cm2"},
                                      {L'㎡', L"m2"},
                                      {L'㎥', L"m3"},
                                      {L'㎩', L"Pa"},
                                      {L'㎪', L"kPa"},
                                      {L'㎫', L"MPa"},
                                      {L'㎬', L"GPa"}}) {
        for (std::size_t at = 0; (at = letters.find(sign, at)) != letters.npos;)
            letters.replace(at, 1, spelt);
    }
    return convert({reinterpret_cast<const char*>(letters.data()), letters.size() * sizeof(wchar_t)},
                   "WCHAR_T")
        .value_or("");
}

bool starts_remark(std::string_view row) {
    constexpr std::array errors{"#CALC!", "#DIV/0!", "#ERROR!", "#N/A",    "#NAME?",
                                "#NULL!", "#NUM!",   "#REF!",   "#SPILL!", "#VALUE!"};
    return row.starts_with('#') &&
           std::ranges::none_of(errors, [&](const char* error) { return row.starts_with(error); });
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
