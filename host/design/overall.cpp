#include "host/design/overall.hpp"

#include <fmt/core.h>

namespace jakago::design {
namespace {

bool has_load(const SlipSection& section, Action action) {
    return std::ranges::count(section.loads, action, &SlipSection::SurfaceLoad::action) > 0;
}

/// Factors that the section has no use for are left at 1, so that like cases are searched only once.
std::vector<SlipFactors> variants_of(const SlipSection& section, SlipFactors factors, const Shakes& shakes) {
    if (section.reinforcement.empty()) factors.rupture = factors.pull_out = 1;
    if (!has_load(section, Action::variable)) factors.variable = 0;
    std::vector<SlipFactors> all;
    for (const Planar& shake : shakes) {
        std::tie(factors.horizontal, factors.vertical) = std::pair(shake.x, shake.y);
        all.push_back(factors);
        if (factors.variable > 0) all.emplace_back(factors).variable = 0;
    }
    return all;
}

Json circle_json(const Arc& arc) {
    return {{"centre", {arc.circle.centre.x, arc.circle.centre.y}},
            {"radius", arc.circle.radius},
            {"exit", {arc.exit.x, arc.exit.y}},
            {"entry", {arc.entry.x, arc.entry.y}}};
}

}  // namespace

std::vector<SlipFactors> slip_factors(const SlipSection& section, const Code& code, const Combination& c,
                                      const Shakes& shakes) {
    const bool is_accidental = c.situation == Situation::accidental;
    if (c.overall == 0 || (is_accidental && !has_load(section, Action::accidental))) return {};
    const double on_effect = code.conventions.overall_on_effects > 0 ? c.earth : 1;
    const auto divisor = [&](double factor) { return factor > 0 ? code.required(factor) : 1; };
    return variants_of(
        section,
        {c.earth / on_effect, c.variable / on_effect, is_accidental ? c.accidental / on_effect : 0,
         c.friction, c.cohesion, c.undrained, divisor(c.rupture), divisor(c.pull_out)},
        c.is_seismic() ? shakes : Shakes{{0, 0}});
}

OverallStability check_overall(const SlipSection& section, const Code* code, const Shakes& shakes) {
    std::vector<std::vector<SlipFactors>> lists{variants_of(section, {}, {{0, 0}})};
    if (!shakes.empty()) lists.push_back(variants_of(section, {}, shakes));
    const std::size_t characteristic = lists.size();
    for (std::size_t i = 0; code != nullptr && i < code->combinations.size(); ++i)
        lists.push_back(slip_factors(section, *code, code->combinations[i], shakes));

    std::vector<SlipCase> searched;
    const auto find = [&](const SlipFactors& factors) {
        return std::ranges::find(searched, factors, &SlipCase::factors);
    };
    for (const std::vector<SlipFactors>& list : lists) {
        for (const SlipFactors& factors : list) {
            if (find(factors) == searched.end()) searched.push_back({factors, {}});
        }
    }
#pragma omp parallel for schedule(dynamic) if (searched.size() > 2)
    for (SlipCase& one : searched) one.slip = find_slip(section, one.factors);

    OverallStability found;
    for (std::size_t i = 0; i < lists.size(); ++i) {
        if (lists[i].empty()) continue;
        const SlipCase& worst = *find(std::ranges::min(
            lists[i], {}, [&](const SlipFactors& factors) { return find(factors)->slip.least(); }));
        if (i < characteristic) {
            found.characteristic.push_back(worst);
            continue;
        }
        const Combination& combination = code->combinations[i - characteristic];
        const auto situation = static_cast<int>(combination.situation);
        if (worst.slip.least() >= unlimited) continue;
        found.checks.push_back({std::string("slip circle") + situation_endings[situation], worst.slip.least(),
                                code->required_overall(combination), "", 0, combination.name,
                                std::string("円弧すべり") + japanese_situation_endings[situation]});
        found.cases.push_back(worst);
    }
    return found;
}

Gap other_circles() {
    return {"any slip circle but the one given", "指定した円弧以外の円弧すべり",
            "Leave out the circle of [checks.slip], or run a safety stage.", Gap::safety_stage};
}

Json slip_json(const Slip& slip) {
    return {{"bishop", limited(slip.bishop)},
            {"spencer", limited(slip.spencer)},
            {"bishop_circle", slip.bishop < unlimited ? circle_json(slip.bishops_arc) : Json()},
            {"spencer_circle", slip.spencer < unlimited ? circle_json(slip.spencers_arc) : Json()}};
}

TextTable slip_table(const OverallStability& overall) {
    TextTable table{{"slip circle, at characteristic values", "Bishop", "Spencer"}};
    const auto shown = [](double factor) {
        return factor < unlimited ? fmt::format("{:.3f}", factor) : "no solution";
    };
    for (const SlipCase& found : overall.characteristic) {
        table.push_back({table.size() == 1 ? "factor of safety" : "in the earthquake",
                         shown(found.slip.bishop), shown(found.slip.spencer)});
    }
    return table;
}

void apply(const SlipSettings& settings, SlipSection& section) {
    const auto& [circle, pore_pressure_ratio, place] = settings;
    section.only_circle = circle;
    section.pore_pressure_ratio = pore_pressure_ratio;
    if (circle && !arc_of(section, *circle)) {
        throw InputError(
            place +
            " has a circle that is no slip surface. Its lower half must cut the ground twice, stay "
            "above the firm base, and pass under any wall. Its centre counts from the toe.");
    }
}

}  // namespace jakago::design
