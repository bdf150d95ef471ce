// The calculation sheet: the parts that every structure's sheet has.
#pragma once

#include <fmt/core.h>

#include "host/design/overall.hpp"
#include "host/page/page.hpp"

namespace jakago::design {

Unit unit_of(const Check& check);

/// Lines of arithmetic, each with its formula, its numbers and its result.
class Working {
public:
    explicit Working(const Notation& notation) : notation_(notation) {}

    /// Each {} in `numbers` takes the next of `values`.
    void add(std::string_view what, std::string_view formula, std::string_view numbers,
             const std::vector<std::pair<double, Unit>>& values, double result, Unit unit);
    /// One that is given, and not worked out.
    void add(std::string_view what, std::string_view symbol, double value, Unit unit) {
        add(what, symbol, "", {}, value, unit);
    }
    /// Sets the last line's result against a check's limit.
    void judge(const Check& check);

    void write(report::Page& page) const;

private:
    const Notation& notation_;
    TextTable rows_;
};

void add_verdict(report::Page& page, const Notation& say, const Assessment& found);
void add_summary(report::Page& page, const Notation& say, const Assessment& found);
/// Only the combinations that some check used.
void add_code(report::Page& page, const Notation& say, const Code& code, const std::vector<Check>& checks,
              bool with_conventions);
void add_soils(report::Page& page, const Notation& say, const SlipSection& section);
void add_overall(report::Page& page, const Notation& say, const SlipSection& section,
                 const OverallStability& overall, bool is_mirrored = false);
void add_signatures(report::Page& page, const Notation& say);

}  // namespace jakago::design
