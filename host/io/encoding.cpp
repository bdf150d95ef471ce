#include "host/io/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <map>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

struct Converted {
    std::string text;  ///< as far as it fits
    bool fits;
};

/// Text has no zero byte, but for padding at its end.
Converted convert(std::string_view bytes, const std::string& from) {
    iconv_t converter = iconv_open("UTF-8", from.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1 || from.find('/') != std::string::npos)
        throw InputError(
            fmt::format("--encoding: \"{}\" is not known. `iconv -l` lists the names.", excerpt(from)));
    std::string text((from == "UTF-8" ? 1 : 3) * bytes.size(), '\0');
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    text.resize(text.find_last_not_of(std::string_view("\0\x1a", 2)) + 1);  // and the end mark of DOS editors
    const std::size_t zero = text.find('\0');
    text.resize(std::min(zero, text.size()));
    return {std::move(text), in_left == 0 && zero == std::string::npos};
}

std::string with_plain_lines(std::string_view rest) {
    while (rest.starts_with("\xef\xbb\xbf")) rest.remove_prefix(3);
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

}  // namespace

Encoding::Encoding(const std::string& name) : name_(name) {
    // What Windows saves as Shift-JIS has more letters than the standard, and a backslash in place of the yen
    // sign.
    static const std::map<std::string, std::string> aliases{
        {"shiftjis", "CP932"},   {"sjis", "CP932"},       {"latin1", "LATIN1"}, {"utf8sig", "UTF-8"},
        {"utf16le", "UTF-16LE"}, {"utf16be", "UTF-16BE"}, {"eucjp", "EUC-JP"}};
    std::string bare = lower_case(name);
    std::erase_if(bare, [](char letter) { return letter == '-' || letter == '_'; });
    if (aliases.contains(bare)) name_ = aliases.at(bare);
    if (!name_.empty()) convert({}, name_);
}

std::string Encoding::decode(std::string_view bytes, const std::string& file) const {
    Converted found = convert(bytes, "UTF-8");
    // ISO 2022 has only bytes that UTF-8 has too, and shifts by an escape.
    if (!name_.empty() && (!found.fits || bytes.find('\x1b') != bytes.npos)) found = convert(bytes, name_);
    std::string text = with_plain_lines(found.text);
    if (found.fits) return text;
    const std::string_view line = std::string_view(text).substr(text.rfind('\n') + 1);
    throw InputError(
        fmt::format("{}:{}:{}: this is not {} text. Save the file as UTF-8, or name its encoding, as in "
                    "--encoding shift_jis, "
                    "cp1252 or utf-16.",
                    file, 1 + std::ranges::count(text, '\n'),
                    1 + std::ranges::count_if(line, [](char byte) { return (byte & 0xc0) != 0x80; }),
                    name_.empty() ? "UTF-8" : name_));
}

std::string Encoding::read(const std::filesystem::path& path, std::size_t most_bytes) const {
    return decode(read_bytes(path, most_bytes), path.string());
}

namespace {
std::filesystem::path readable_folder;
}  // namespace

void confine_reading(const std::filesystem::path& folder) {
    readable_folder = folder;
}

bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder) {
    std::error_code fault;
    const std::filesystem::path way =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path), fault)
            .lexically_relative(std::filesystem::weakly_canonical(folder));
    return !fault && !way.empty() && *way.begin() != "..";
}

void require_readable(const std::filesystem::path& path) {
    if (!readable_folder.empty() && !is_within(path, readable_folder))
        throw InputError(path.string() +
                         ": the page reads no file outside the scene's folder. Copy it there.");
}

std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
    require_readable(path);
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

}  // namespace jakago
