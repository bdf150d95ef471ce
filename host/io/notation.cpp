#include "host/io/notation.hpp"

#include <algorithm>

namespace jakago {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

/// The digits and marks at the start of a cell.
struct Numeral {
    std::string_view sign, body, rest;

    explicit Numeral(std::string_view cell) {
        if (!starts_with_number(cell)) return;
        const std::size_t first = cell.find_first_not_of("+-");
        std::size_t end = first;
        const auto is_group = [&](std::size_t at) {
            return std::min(cell.find_first_not_of(decimal_digits, at + 1), cell.size()) == at + 4;
        };
        while (end < cell.size() && (std::string_view("0123456789.,").find(cell[end]) != cell.npos ||
                                     ((cell[end] == ' ' || cell[end] == '\'') && is_group(end))))
            ++end;
        sign = cell.substr(0, first);
        body = cell.substr(first, end - first);
        rest = cell.substr(end);
    }

    /// Whether it is a well-formed number with this decimal mark, and any other marks part its thousands.
    bool reads_with(char decimal) const {
        const std::string_view whole = body.substr(0, body.find(decimal));
        if (body.empty() || body.find_first_not_of(decimal_digits, whole.size() + 1) != body.npos)
            return false;
        const std::size_t lead = whole.find_first_not_of(decimal_digits);
        if (lead == whole.npos) return true;
        if (lead < 1 || lead > 3 || whole[0] == '0' || (whole.size() - lead) % 4 != 0 || has_exponent())
            return false;
        for (std::size_t at = lead; at < whole.size(); ++at) {
            const bool is_digit = decimal_digits.find(whole[at]) != whole.npos;
            if ((at - lead) % 4 == 0 ? whole[at] != whole[lead] : !is_digit) return false;
        }
        return true;
    }

    bool has_exponent() const {
        return (rest.starts_with('e') || rest.starts_with('E')) && starts_with_number(rest.substr(1));
    }

    bool has_mark() const { return body.find_first_of(".,") != body.npos; }

    std::string written_with(char decimal) const {
        std::string text(sign);
        for (const char letter : body) {
            if (letter == decimal) text += '.';
            if (decimal_digits.find(letter) != body.npos) text += letter;
        }
        return text.append(rest);
    }
};

}  // namespace

bool starts_with_number(std::string_view cell) {
    const std::size_t digit = cell.find_first_not_of("+-.,");
    return digit != cell.npos && cell[digit] >= '0' && cell[digit] <= '9';
}

void Notation::observe(std::string_view cell) {
    const Numeral numeral(cell);
    const bool with_point = numeral.reads_with('.');
    if (with_point != numeral.reads_with(',')) (with_point ? points_ : commas_) = true;
    has_comma_ = has_comma_ || (with_point && numeral.body.find(',') != cell.npos);
}

std::optional<std::string> Notation::plain(std::string_view cell) const {
    const Numeral numeral(cell);
    const bool with_point = numeral.reads_with('.');
    const bool with_comma = numeral.reads_with(',');
    if (!with_point && !with_comma) return std::string(cell);
    if (with_point != with_comma || !numeral.has_mark()) return numeral.written_with(with_point ? '.' : ',');
    if (points_ != commas_) return numeral.written_with(points_ ? '.' : ',');
    const bool has_comma = numeral.body.find(',') != cell.npos;
    if (points_ || (has_comma && !commas_are_usual_)) return {};
    return numeral.written_with(has_comma || (commas_are_usual_ && has_comma_) ? ',' : '.');
}

bool Notation::is_guess(std::string_view cell) const {
    const Numeral numeral(cell);
    return commas_are_usual_ && !points_ && !commas_ && !has_comma_ && numeral.body.find('.') != cell.npos &&
           numeral.reads_with('.') && numeral.reads_with(',');
}

}  // namespace jakago
