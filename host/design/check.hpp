// A design check, and the verdict on a list of them.
#pragma once

#include <functional>
#include <optional>

#include "host/io/json.hpp"
#include "host/io/text_table.hpp"
#include "host/site/requirements.hpp"

namespace jakago {

/// Whether a structure meets its design checks.
struct Judgement {
    enum class Result {
        passes,
        too_close,  ///< none clearly fails, but some are within their error of the limit
        fails,
        not_shown  ///< the simulation gave nothing to rely on
    };

    Result result;
    std::string clause;  ///< that follows "Converged" at the head of the report
    std::vector<std::string> sentences;
    TextTable checks;
};

}  // namespace jakago

namespace jakago::design {

/// One figure beside its limit.
struct Check {
    std::string name;
    double found, limit;
    const char* unit =
        "";  ///< with none it is a factor, which must reach the limit; otherwise it must not pass it
    double error = 0;  ///< by how much `found` may be wrong, if it was simulated
    std::string combination = "characteristic";
    std::string japanese_name = {};
    /// The two sides of a factor, with the combination's factors on actions and materials.
    std::optional<double> effect = {}, resistance = {};
    std::string situation = {};  ///< empty if the scene has but one

    /// Over 1 it fails.
    double usage() const {
        return *unit == '\0' ? limit / std::max(found, tiny) : found / std::max(limit, tiny);
    }
};

/// It is `unlimited` if nothing drives the failure.
double factor_of(double resisting, double driving);

/// The check that is nearest to failing, or fails by most. There must be one.
const Check& governing(const std::vector<Check>& checks);

/// For each name, the combination that comes nearest to failing.
std::vector<std::size_t> worst_of_each(const std::vector<Check>& checks);

struct Assessment {
    using Result = Judgement::Result;

    Result result = Result::not_shown;
    std::vector<Check> checks;
    std::vector<Gap> gaps;
    std::vector<std::string> unchecked;  ///< what cannot bring the structure down
    std::vector<std::string> sentences;  ///< the verdict, what governs it, and what it leaves out
    bool names_combinations = false;
    std::string objection = {};

    /// `noun` is what was checked, such as "wall".
    Judgement judgement(std::string_view noun) const;
    TextTable table() const;
    void add_to(Json& json) const;
};

/// `objection` says why the checks cannot be relied on, if they cannot.
Assessment conclude(std::vector<Check> checks, std::vector<Gap> gaps, std::vector<std::string> unchecked,
                    const std::string& objection, bool names_combinations);

const char* name_of(Assessment::Result result);
Assessment::Result result_of(const Check& check);

std::string in_words(const Gap& gap);

/// A check's value or its limit, with its unit.
std::string figure_of(const Check& check, double value);

/// Its name, its figure and its limit, as the end of a sentence.
std::string in_words(const Check& check, bool names_combination);

}  // namespace jakago::design

namespace jakago {

namespace report {
class Page;
}

/// The classical checks of a scene, in each form that a command gives them.
struct ClassicalChecks {
    Json json;                              ///< shaped as a summary's `checks`
    std::function<std::string()> in_words;  ///< for a terminal
    std::function<void(report::Page&)> add_to_sheet;
    design::Assessment assessment;
    design::Notation notation;
    std::function<Json()> sketch = {};  ///< see `sketch_of`
    /// Adds one check's arithmetic to a page, and returns the lines that show its mechanism.
    std::function<Json(const design::Check&, report::Page&)> explain = {};
    std::function<void(report::Page&)> add_drawings = {};
    std::function<std::map<std::string, std::string>()> files = {};  ///< for a contractor, by their names

    /// The whole of `calculation.html`.
    std::string sheet(const std::string& title) const;
};

}  // namespace jakago
