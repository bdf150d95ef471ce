#include "host/scene/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cstring>
#include <fstream>
#include <optional>

#include "host/scene/input_error.hpp"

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

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored))
        throw InputError(path.string() + ": this is a folder, not a file");
    std::ifstream stream(path, std::ios::binary);
    if (!stream) throw InputError(fmt::format("{}: cannot open it: {}", path.string(), std::strerror(errno)));
    std::string bytes;
    std::array<char, 1 << 16> block{};
    while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
        bytes.append(block.data(), stream.gcount());
        if (bytes.size() > most_bytes) {
            throw InputError(
                fmt::format("{}: it is larger than the limit of {} MB", path.string(), most_bytes >> 20));
        }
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
    return convert({reinterpret_cast<const char*>(letters.data()), wide->size()}, "WCHAR_T").value_or("");
}

}  // namespace jakago
