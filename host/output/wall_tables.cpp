#include <fmt/core.h>

#include "host/output/tables.hpp"

namespace jakago {
namespace {

std::string figure_of(const design::Check& check, double value) {
    if (value >= unlimited) return *check.unit == '\0' ? "nothing drives it" : "without limit";
    return *check.unit == '\0' ? fmt::format("{:.2f}", value) : with_unit(value, check.unit);
}

}  // namespace

std::vector<design::Check> all_checks(const Model& model, const Outcome& outcome) {
    if (!model.wall) return {};
    std::vector<design::Check> checks = model.wall->design.checks;
    const Requirements& required = model.wall->spec.required;
    bool shaken = false;
    for (std::size_t i = 0; i < outcome.stages.size(); ++i) {
        const Stage& stage = model.stages[i];
        const bool shaken_here = stage.seismic ? norm(*stage.seismic) > 0 : shaken;
        if (!stage.finds_safety) shaken = shaken_here;
        if (const auto& bracket = outcome.stages[i].safety; bracket && bracket->stands > 0) {
            checks.push_back({shaken_here ? "strength reduction, in the earthquake" : "strength reduction",
                              bracket->factor(),
                              (shaken_here ? required.earthquake : required.usual).overall});
        }
    }
    const auto& wall = outcome.findings.wall;
    if (!wall || (outcome.verdict.status != Status::converged && !outcome.stages.back().safety))
        return checks;
    if (const auto& mesh = outcome.findings.mesh)
        checks.push_back({"mesh utilisation", mesh->utilisation, 1 / required.wire, "%"});
    if (wall->tail_utilisation > 0)
        checks.push_back({"tail utilisation", wall->tail_utilisation, 1 / required.wire, "%"});
    if (required.sway) checks.push_back({"sway", std::abs(wall->sway), *required.sway, "m"});
    if (required.bulge) checks.push_back({"bulge", wall->bulge, *required.bulge, "m"});
    if (required.settlement) checks.push_back({"settlement", wall->settlement, *required.settlement, "m"});
    return checks;
}

TextTable check_table(const std::vector<design::Check>& checks) {
    TextTable table{{"check", "found", "required", "used", ""}};
    for (const design::Check& check : checks) {
        table.push_back({check.name, figure_of(check, check.found),
                         (*check.unit == '\0' ? "≥ " : "≤ ") + figure_of(check, check.limit),
                         check.usage() < 100 ? fmt::format("{:.0f} %", 100 * check.usage()) : "–",
                         check.usage() > 1 ? "FAILS" : "passes"});
    }
    return table;
}

std::string what_governs(const std::vector<design::Check>& checks) {
    const design::Check& worst = design::governing(checks);
    const auto failed =
        std::ranges::count_if(checks, [](const design::Check& check) { return check.usage() > 1; });
    return fmt::format(
        "{} What governs is {}: {}, where {} {} is required.",
        failed == 0 ? fmt::format("All {} checks pass.", checks.size())
                    : fmt::format("{} of {} checks fail{}.", failed, checks.size(), failed == 1 ? "s" : ""),
        worst.name, figure_of(worst, worst.found), *worst.unit == '\0' ? "at least" : "at most",
        figure_of(worst, worst.limit));
}

TextTable force_table(const design::Case& classical, const WallForces* simulated) {
    const auto column = [&](const design::Load& thrust, const auto& beds) {
        std::vector<std::pair<std::string, std::string>> rows{
            {"thrust", with_unit(thrust.size(), "N/m")},
            {"  its level part", with_unit(-thrust.force.x, "N/m")},
            {"  its height above the heel", with_unit(thrust.height_above(classical.thrust.heel), "m")}};
        for (const design::Bed& bed : beds) {
            const bool base = bed.course == beds.front().course;
            rows.insert(rows.end(), {{base ? "normal force on the base"
                                           : fmt::format("normal force under course {}", bed.course),
                                      with_unit(bed.normal_force, "N/m")},
                                     {"  shear force", with_unit(bed.shear_force, "N/m")},
                                     {"  eccentricity, toward the toe", with_unit(bed.eccentricity, "m")}});
            if (base) {
                rows.insert(rows.end(),
                            {{"  pressure at the toe", with_unit(bed.pressure_at(0), "Pa")},
                             {"  pressure at the heel", with_unit(bed.pressure_at(bed.width), "Pa")}});
            }
        }
        return rows;
    };
    TextTable table{{classical.shaken ? "in the earthquake" : "per metre of wall", "classical"}};
    for (const auto& [name, value] : column(classical.thrust.load, classical.beds))
        table.push_back({name, value});
    if (simulated == nullptr) return table;
    table[0].emplace_back("simulated");
    std::size_t row = 0;
    for (const auto& [name, value] : column(simulated->thrust, simulated->beds))
        table[++row].push_back(value);
    return table;
}

}  // namespace jakago
