#include "host/io/borehole.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "host/io/dialect.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

struct AgsRow {
    std::map<std::string, std::string> cells, units;  ///< by their headings, in lower case
    std::string place;

    std::string text(const char* heading) const { return cells.contains(heading) ? cells.at(heading) : ""; }

    double length(const char* heading) const {
        const std::string unit = units.contains(heading) ? units.at(heading) : "";
        try {
            return parse_quantity(Notation(true).plain(text(heading)).value_or("") + ' ' + unit,
                                  dimension::length);
        } catch (const InputError& error) {
            throw InputError(
                fmt::format("{}: \"{}\" under {} {}", place, text(heading), heading, error.what()));
        }
    }
};

/// Those of the groups LOCA and GEOL.
std::map<std::string, std::vector<AgsRow>> ags_groups(std::string_view text, const std::string& file) {
    std::map<std::string, std::vector<AgsRow>> groups;
    std::string group;
    std::vector<std::string> headings;
    AgsRow blank;
    const char separator = separator_of(text);
    for (std::size_t line = 1; !text.empty();) {
        const auto [cells, lines, is_open] = take_row(text, separator, most_columns);
        blank.place = fmt::format("{}:{}", file, std::exchange(line, line + lines));
        const std::string kind = lower_case(cells[0]);
        if (is_open) throw InputError(blank.place + ": a quotation mark is never closed.");
        if (kind == "group")
            std::tie(group, blank.units) =
                std::pair(lower_case(cells.size() > 1 ? cells[1] : ""), AgsRow().units);
        if (kind == "heading") headings = cells;
        if ((group != "loca" && group != "geol") || (kind != "unit" && kind != "data")) continue;
        auto& into = kind == "unit" ? blank.units : groups[group].emplace_back(blank).cells;
        for (std::size_t c = 1; c < std::min(cells.size(), headings.size()); ++c)
            into[lower_case(headings[c])] = cells[c];
    }
    return groups;
}

}  // namespace

Borehole parse_borehole(std::string_view ags, const std::string& file, const std::string& id) {
    auto groups = ags_groups(ags, file);
    std::set<std::string> ids;
    for (const AgsRow& row : groups["geol"]) ids.insert(row.text("loca_id"));
    if (ids.empty()) throw InputError(file + ": it has no strata. An AGS4 file has them in the group GEOL.");
    if (id.empty() ? ids.size() > 1 : !ids.contains(id))
        throw InputError(fmt::format("{}: give the id of one of its boreholes. {}", file,
                                     advice(id, {ids.begin(), ids.end()})));
    const std::string chosen = id.empty() ? *ids.begin() : id;

    Borehole hole;
    for (const AgsRow& row : groups["loca"]) {
        if (row.text("loca_id") == chosen && !row.text("loca_gl").empty()) hole.level = row.length("loca_gl");
    }
    for (const AgsRow& row : groups["geol"]) {
        if (row.text("loca_id") != chosen) continue;
        std::vector names{row.text("geol_geo2"), row.text("geol_geol"), row.text("geol_leg"),
                          row.text("geol_desc")};
        std::erase(names, "");
        hole.strata.push_back({row.length("geol_top"), row.length("geol_base"), std::move(names), row.place});
    }
    std::ranges::stable_sort(hole.strata, {}, &Borehole::Stratum::top);
    double depth = hole.strata[0].top;
    for (const Borehole::Stratum& stratum : hole.strata) {
        if (std::abs(stratum.top - depth) > 1e-3 || stratum.base <= stratum.top)
            throw InputError(
                fmt::format("{}: this stratum is from {:g} to {:g} m deep, but must go down from {:g} m.",
                            stratum.place, stratum.top, stratum.base, depth));
        depth = stratum.base;
    }
    return hole;
}

}  // namespace jakago
