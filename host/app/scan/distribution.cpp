#include "host/app/scan/distribution.hpp"

#include <fmt/core.h>

#include <map>

#include "host/app/scan/reliability/normal.hpp"
#include "host/io/input_error.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

std::string unquoted(const std::string& text) {
    return text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0]
               ? text.substr(1, text.size() - 2)
               : text;
}

}  // namespace

std::pair<std::string, std::string> key_and_values(const std::string& option) {
    const std::string plain = plain_ascii(option);
    const std::size_t equals = plain.find('=');
    if (equals == plain.npos || equals == 0)
        throw InputError("write it as KEY=A,B,C, as KEY=FROM:TO:COUNT, or as KEY=normal(MEAN,DEVIATION).");
    return {std::string(stripped(plain.substr(0, equals))), std::string(stripped(plain.substr(equals + 1)))};
}

std::vector<std::string> pieces_of(std::string_view text, char separator) {
    std::vector<std::string> pieces(1);
    int depth = 0;
    char quote = 0;
    for (const char letter : text) {
        if (letter == quote) {
            quote = 0;
        } else if (quote == 0) {
            if (letter == '"' || letter == '\'') quote = letter;
            depth += letter == '[' || letter == '{' ? 1 : letter == ']' || letter == '}' ? -1 : 0;
        }
        if (letter == separator && depth == 0 && quote == 0) {
            pieces.emplace_back();
        } else {
            pieces.back() += letter;
        }
    }
    for (std::string& piece : pieces) {
        piece = std::string(stripped(piece));
        if (piece.empty()) throw InputError("one of its values is empty.");
    }
    return pieces;
}

Numbers::Numbers(const std::vector<std::string>& texts) {
    std::vector<Amount> amounts;
    for (const std::string& text : texts) {
        try {
            amounts.push_back(parse_amount(unquoted(text)));
        } catch (const InputError& error) {
            throw InputError(fmt::format("\"{}\" {}", text, error.what()));
        }
        if (unit.empty()) unit = amounts.back().unit;
    }
    const Amount one = parse_amount("1 " + unit);
    for (const Amount& amount : amounts) {
        if (!amount.unit.empty() && amount.powers != one.powers)
            throw InputError(fmt::format("{} and {} are units of different kinds.", unit, amount.unit));
        values.push_back(amount.unit.empty() || amount.unit == unit ? amount.number
                                                                    : amount.value / one.value);
    }
}

std::string Numbers::text_of(double value) const {
    return fmt::format("{:.10g}{}{}", value, unit.empty() ? "" : " ", unit);
}

bool Distribution::is_one(const std::string& text) {
    return text.ends_with(')') && text.find('(') != text.npos &&
           std::isalpha(static_cast<unsigned char>(text[0])) != 0;
}

Distribution::Distribution(const std::string& text)
    : name_(lower_case(stripped(text.substr(0, text.find('('))))),
      numbers_(pieces_of(text.substr(text.find('(') + 1, text.size() - text.find('(') - 2), ',')) {
    const std::map<std::string, const char*> forms{
        {"normal", "normal(MEAN, DEVIATION)"},
        {"lognormal", "lognormal(MEAN, DEVIATION), with a positive mean"},
        {"uniform", "uniform(LOW, HIGH)"},
        {"triangular", "triangular(LOW, PEAK, HIGH)"}};
    if (!forms.contains(name_))
        throw InputError(fmt::format("\"{}\" is not a distribution. {}", name_,
                                     advice(name_, {"normal", "lognormal", "uniform", "triangular"})));
    const std::vector<double>& p = numbers_.values;
    const bool fits = p.size() == (name_ == "triangular" ? 3 : 2) &&
                      (name_.ends_with("normal") ? p[1] >= 0 && (name_ == "normal" || p[0] > 0)
                                                 : std::ranges::is_sorted(p) && p.front() < p.back());
    if (!fits) throw InputError(fmt::format("write it as {}.", forms.at(name_)));
}

double Distribution::quantile(double fraction) const {
    const std::vector<double>& p = numbers_.values;
    if (name_ == "uniform") return std::lerp(p[0], p[1], fraction);
    if (name_ == "normal") return p[0] + p[1] * normal_quantile(fraction);
    if (name_ == "lognormal") {
        const double variance = std::log1p(p[1] * p[1] / (p[0] * p[0]));
        return p[0] * std::exp(std::sqrt(variance) * normal_quantile(fraction) - variance / 2);
    }
    const double span = p[2] - p[0];
    return fraction * span < p[1] - p[0] ? p[0] + std::sqrt(fraction * span * (p[1] - p[0]))
                                         : p[2] - std::sqrt((1 - fraction) * span * (p[2] - p[1]));
}

}  // namespace jakago
