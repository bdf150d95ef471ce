#include "host/io/input_error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace jakago {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t cost =
                std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
            diagonal = std::exchange(row[j], cost);
        }
    }
    return row.back();
}

}  // namespace

void Diagnostics::raise() const {
    if (!errors_.empty()) throw InputError(fmt::format("{}", fmt::join(errors_, "\n")));
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lower;
}

std::string closest(std::string_view word, const std::vector<std::string>& candidates) {
    const std::string typed = lower_case(word.substr(0, 100));
    std::string best;
    std::size_t least = (typed.size() + 4) / 4 + 1;
    for (const std::string& candidate : candidates) {
        const std::size_t distance = edit_distance(typed, lower_case(candidate.substr(0, 100)));
        if (distance < std::min(least, typed.size())) {
            least = distance;
            best = candidate;
        }
    }
    return best;
}

std::string advice(std::string_view word, const std::vector<std::string>& candidates) {
    if (candidates.empty()) return "There are none.";
    const std::string best = closest(word, candidates);
    if (!best.empty()) return fmt::format("Did you mean \"{}\"?", best);
    return fmt::format("Choose from: {}.", fmt::join(candidates, ", "));
}

}  // namespace jakago
