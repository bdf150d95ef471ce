#include "host/io/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace jakago {
namespace {

template <class Number>
std::optional<Number> parsed(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    Number value{};
    const auto [end, fault] = std::from_chars(word.begin(), word.end(), value);
    return fault == std::errc() && end == word.end() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::optional<double> to_real(std::string_view word) {
    std::optional<double> value = parsed<double>(word);
    if (const std::size_t letter = value ? word.npos : word.find_first_of("dD"); letter != word.npos) {
        value = parsed<double>(std::string(word).replace(letter, 1, "e"));
    }
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> to_whole(std::string_view word) {
    return parsed<std::int64_t>(word);
}

std::string_view stripped(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string excerpt(std::string_view text) {
    std::string shown(text.substr(0, 40));
    std::ranges::replace_if(
        shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return shown;
}

}  // namespace jakago
