#include "host/design/check.hpp"

#include <fmt/format.h>

namespace jakago::design {

using Result = Assessment::Result;

double factor_of(double resisting, double driving) {
    return driving > 1e-9 * std::abs(resisting) ? std::max(resisting / driving, 0.0) : unlimited;
}

const Check& governing(const std::vector<Check>& checks) {
    return *std::ranges::max_element(checks, {}, &Check::usage);
}

std::vector<std::size_t> worst_of_each(const std::vector<Check>& checks) {
    std::vector<std::size_t> worst;
    for (std::size_t i = 0; i < checks.size(); ++i) {
        const auto same = std::ranges::find_if(worst, [&](std::size_t other) {
            return checks[other].name == checks[i].name &&
                   (checks[other].combination != checks[i].combination ||
                    checks[other].situation != checks[i].situation);
        });
        if (same == worst.end()) {
            worst.push_back(i);
        } else if (checks[i].usage() > checks[*same].usage()) {
            *same = i;
        }
    }
    return worst;
}

const char* name_of(Result result) {
    constexpr std::array names{"passes", "too close to call", "fails", "not shown"};
    return names[static_cast<int>(result)];
}

Result result_of(const Check& check) {
    if (std::abs(check.found - check.limit) < check.error) return Result::too_close;
    return check.usage() <= 1 ? Result::passes : Result::fails;
}

std::string figure_of(const Check& check, double value) {
    if (value >= unlimited) return *check.unit == '\0' ? "nothing drives it" : "without limit";
    return *check.unit == '\0' ? fmt::format("{:.2f}", value) : with_unit(value, check.unit);
}

std::string in_words(const Check& check, bool names_combination) {
    const bool uncertain = result_of(check) == Result::too_close;
    return fmt::format(
        "{}{}{}: {}, where {} {} is required.", check.name,
        names_combination ? " (" + check.combination + ")" : "",
        check.situation.empty() ? "" : ", in the situation \"" + check.situation + '"',
        uncertain ? with_error(check.found, check.error, check.unit) : figure_of(check, check.found),
        *check.unit == '\0' ? "at least" : "at most", figure_of(check, check.limit));
}

std::string in_words(const Gap& gap) {
    return fmt::format("Not shown: {}. {}", gap.what, gap.remedy);
}

Assessment conclude(std::vector<Check> checks, std::vector<Gap> gaps, std::vector<std::string> unchecked,
                    const std::string& objection, bool names_combinations) {
    const auto failed = std::ranges::count(checks, Result::fails, result_of);
    const auto close = std::ranges::count(checks, Result::too_close, result_of);
    const std::size_t count = checks.size();
    const bool is_open = !objection.empty() || !gaps.empty();
    const Result result = failed > 0              ? Result::fails
                          : is_open || count == 0 ? Result::not_shown
                          : close > 0             ? Result::too_close
                                                  : Result::passes;
    std::vector<std::string> sentences;
    if (!objection.empty()) sentences.push_back(objection);
    for (const Gap& gap : gaps) sentences.push_back(in_words(gap));
    if (count > 0) {
        const Check& worst = governing(checks);
        sentences.push_back(
            (failed > 0  ? fmt::format("{} of {} checks fail{}. What governs is ", failed, count,
                                      failed == 1 ? "s" : "")
             : is_open   ? fmt::format("Of the {} checks that were made, the nearest to its limit is ", count)
             : close > 0 ? fmt::format("{} of {} checks {} too close to call. What governs is ", close, count,
                                       close == 1 ? "is" : "are")
             : count > 1 ? fmt::format("All {} checks pass. What governs is ", count)
                         : std::string("The one check passes. It is ")) +
            in_words(worst, names_combinations));
        for (const Check& check : checks) {
            if (&check != &worst && result_of(check) == Result::too_close)
                sentences.push_back("The margin is inside the error for " +
                                    in_words(check, names_combinations));
        }
    }
    if (!unchecked.empty()) sentences.push_back(fmt::format("Not checked: {}.", fmt::join(unchecked, ", ")));
    return {result,
            std::move(checks),
            std::move(gaps),
            std::move(unchecked),
            std::move(sentences),
            names_combinations,
            objection};
}

TextTable Assessment::table() const {
    TextTable rows{{"check", "found", "required", "used", ""}};
    if (names_combinations) rows[0].insert(rows[0].begin() + 1, "worst combination");
    const bool names_situations = !checks.empty() && !checks[0].situation.empty();
    if (names_situations) rows[0].insert(rows[0].begin() + 1, "worst situation");
    for (const std::size_t index : worst_of_each(checks)) {
        const Check& check = checks[index];
        std::vector<std::string>& row = rows.emplace_back();
        row = {check.name, figure_of(check, check.found),
               (*check.unit == '\0' ? "≥ " : "≤ ") + figure_of(check, check.limit),
               check.usage() < 100 ? fmt::format("{:.0f} %", 100 * check.usage()) : "–",
               result_of(check) == Result::fails ? "FAILS" : name_of(result_of(check))};
        if (names_combinations) row.insert(row.begin() + 1, check.combination);
        if (names_situations) row.insert(row.begin() + 1, check.situation);
    }
    return rows;
}

Judgement Assessment::judgement(std::string_view noun) const {
    constexpr std::array clauses{", and the {} passes its checks",
                                 ", but the {}'s checks are too close to call",
                                 ", but the {} fails its checks", ", but the {} is not shown to be safe"};
    return {result, fmt::format(fmt::runtime(clauses[static_cast<int>(result)]), noun), sentences, table()};
}

void Assessment::add_to(Json& json) const {
    json["governing"] = checks.empty() ? Json() : Json(governing(checks).name);
    json["usage"] = checks.empty() ? Json() : Json(std::min(governing(checks).usage(), unlimited));
    json["passes"] = result == Result::passes;
    json["verdict"] = name_of(result);
    json["unchecked"] = unchecked;
    json["not_shown"] = Json::array();
    for (const Gap& gap : gaps) json["not_shown"].push_back({{"what", gap.what}, {"remedy", gap.remedy}});
    json["list"] = Json::array();
    for (const Check& check : checks) {
        json["list"].push_back({{"name", check.name},
                                {"found", limited(check.found)},
                                {"limit", check.limit},
                                {"error", limited(check.error)},
                                {"passes", result_of(check) == Result::passes},
                                {"verdict", name_of(result_of(check))},
                                {"usage", std::min(check.usage(), unlimited)},
                                {"combination", check.combination},
                                {"situation", check.situation.empty() ? "as described" : check.situation},
                                {"effect", limited(check.effect.value_or(unlimited))},
                                {"resistance", limited(check.resistance.value_or(unlimited))}});
    }
}

}  // namespace jakago::design
