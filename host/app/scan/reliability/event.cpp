#include "host/app/scan/reliability/event.hpp"

#include <fmt/core.h>

#include "host/io/input_error.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {

FailureEvent::FailureEvent(const std::string& text) : text_(text) {
    const std::string plain = plain_ascii(text);
    const std::size_t sign = plain.find_first_of("<>");
    try {
        if (sign == plain.npos || sign == 0)
            throw InputError(
                "write it as RESULT>LIMIT or RESULT<LIMIT, in quotes, such as \"checks.usage>1\".");
        result_ = stripped(plain.substr(0, sign));
        sign_ = plain[sign] == '>' ? 1 : -1;
        const std::string limit(stripped(plain.substr(sign + (plain[sign + 1] == '=' ? 2 : 1))));
        limit_ = parse_amount(limit).value;
    } catch (const InputError& error) {
        throw InputError(fmt::format("--failure {}: {}", text, error.what()));
    }
}

void FailureEvent::require_in(const ScanTable::Row& row) const {
    if (!ScanTable::has_results(std::get<std::string>(row.front().second))) return;
    std::vector<std::string> names;
    for (const auto& [name, value] : row) {
        if (!std::holds_alternative<std::string>(value)) names.push_back(name);
    }
    if (std::ranges::count(names, result_) == 0)
        throw InputError(fmt::format("--failure {}: \"{}\" is not a number in this scan's results. {}", text_,
                                     result_, advice(result_, names)));
}

/// A sample that is invalid or undecided counts as a collapse does, since it is most often the weakest.
/// Near the limit it is half the logarithm of a ratio, which is nearer to linear than a difference is.
double FailureEvent::margin_of(const ScanTable::Row& row) const {
    const auto& status = std::get<std::string>(row.front().second);
    if (!ScanTable::has_results(status)) return -std::numeric_limits<double>::infinity();
    const auto found = std::ranges::find(row, result_, &ScanTable::Row::value_type::first);
    const double* value = found != row.end() ? std::get_if<double>(&found->second) : nullptr;
    if (value == nullptr) return std::nan("");
    return sign_ * (limit_ - *value) / (limit_ != 0 ? std::abs(limit_) + std::abs(*value) : 1);
}

}  // namespace jakago
