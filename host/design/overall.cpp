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

Json circle_json(const Arc& arc, double sense) {
    return {{"centre", {sense * arc.circle.centre.x, arc.circle.centre.y}},
            {"radius", arc.circle.radius},
            {"exit", {sense * arc.exit.x, arc.exit.y}},
            {"entry", {sense * arc.entry.x, arc.entry.y}}};
}

/// One on circles and one on surfaces of any shape, each in the case that is worst for it.
void add_checks(const std::vector<SlipCase>& cases, const Code& code, const Combination& combination,
                OverallStability& found) {
    const auto situation = static_cast<int>(combination.situation);
    for (const bool is_circle : {true, false}) {
        const auto factor_of = [=](const SlipCase& one) {
            return is_circle ? one.slip.on_circles() : one.slip.any_shape.factor;
        };
        SlipCase worst = std::ranges::min(cases, {}, factor_of);
        if (factor_of(worst) >= unlimited) continue;
        if (is_circle) worst.slip.any_shape = {};
        found.checks.push_back(
            {std::string(is_circle ? "slip circle" : "slip surface") + situation_endings[situation],
             factor_of(worst), code.required_overall(combination), "", 0, combination.name,
             std::string(is_circle ? "円弧すべり" : "任意形状のすべり") +
                 japanese_situation_endings[situation]});
        found.cases.push_back(std::move(worst));
    }
}

bool is_slip_surface(const SlipSection& section, const Polyline& surface) {
    const double margin = 0.01 * (surface.back().x - surface.front().x);
    const auto is_cut = [&](const Planar& corner) {
        return corner.x > surface.front().x && corner.x < surface.back().x &&
               corner.y < height_at(surface, corner.x) - margin;
    };
    const Planar& exit = surface.front();
    const Planar& entry = surface.back();
    return std::min(height_at(section.exits, exit.x - margin), height_at(section.exits, exit.x)) - exit.y <
               margin &&
           height_at(section.entries, entry.x) - entry.y < section.crack.depth + margin &&
           std::ranges::none_of(surface,
                                [&](const Planar& at) { return at.y < section.base_at(at.x) - margin; }) &&
           std::ranges::none_of(section.regions,
                                [&](const Region& region) {
                                    return region.is_basket && std::ranges::any_of(region.outline, is_cut);
                                }) &&
           std::ranges::any_of(Slicer(section, {}).slice(surface),
                               [](const Slice& slice) { return slice.vertical > 0; });
}

}  // namespace

std::vector<SlipFactors> slip_factors(const SlipSection& section, const Code& code, const Combination& c,
                                      const Shakes& shakes) {
    const bool is_accidental = c.situation == Situation::accidental;
    if (c.overall == 0 || (is_accidental && !has_load(section, Action::accidental))) return {};
    const double on_effect = code.conventions.overall_on_effects > 0 ? c.earth : 1;
    const auto divisor = [&](double factor) { return factor > 0 ? code.required(factor) : 1; };
    return variants_of(section,
                       {c.earth / on_effect, c.variable / on_effect,
                        is_accidental ? c.accidental / on_effect : 0, c.friction, c.cohesion, c.undrained,
                        divisor(c.rupture), divisor(c.pull_out) / code.conventions.on_grip(c.is_seismic())},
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
        std::vector<SlipCase> cases;
        for (const SlipFactors& factors : lists[i]) cases.push_back(*find(factors));
        if (i < characteristic) {
            found.characteristic.push_back(
                std::ranges::min(cases, {}, [](const SlipCase& one) { return one.slip.least(); }));
        } else if (!cases.empty()) {
            add_checks(cases, *code, code->combinations[i - characteristic], found);
        }
    }
    return found;
}

bool is_on_an_edge(const Slip& slip, const SlipSection& ground, const SlipSection& wider) {
    const Polyline surface = slip.critical();
    if (surface.empty()) return false;
    const double near = 0.02 * (surface.back().x - surface.front().x);
    return (wider.exits.front().x < ground.exits.front().x &&
            surface.front().x < ground.exits.front().x + near) ||
           (wider.entries.back().x > ground.entries.back().x &&
            surface.back().x > ground.entries.back().x - near) ||
           (wider.floor < ground.floor && std::ranges::min(surface, {}, &Planar::y).y < ground.floor + near);
}

/// By secants on 1 / F, which is all but linear in it.
double critical_acceleration(const SlipSection& section, const SlipCase& at_rest) {
    SlipFactors factors = at_rest.factors;
    Planar last{0, 1 / at_rest.slip.least()};
    if (last.y >= 1) return 0;
    factors.horizontal = 0.5 * (1 - last.y);
    for (int round = 0; round < 8; ++round) {
        const Planar now{factors.horizontal, 1 / find_slip(section, factors).least()};
        if (now.x >= 1 && now.y < 1) return unlimited;
        if (now.y == last.y) break;
        factors.horizontal = std::clamp(std::lerp(last.x, now.x, (1 - last.y) / (now.y - last.y)), 0.0, 1.0);
        if (std::abs(now.y - 1) < 0.004) break;
        last = now;
    }
    return factors.horizontal;
}

Gap other_surfaces() {
    return {"the slip surfaces that [checks.slip] leaves out", "[checks.slip] で除外したすべり面",
            "Leave its limits out, or run a safety stage.", Gap::safety_stage};
}

Json slip_json(const Slip& slip, double sense) {
    Json surface;
    for (const Planar& at : slip.critical()) surface.push_back({sense * at.x, at.y});
    return {{"least", limited(slip.least())},
            {"bishop", limited(slip.bishop)},
            {"spencer", limited(slip.spencer)},
            {"bishop_circle", slip.bishop < unlimited ? circle_json(slip.bishops_arc, sense) : Json()},
            {"spencer_circle", slip.spencer < unlimited ? circle_json(slip.spencers_arc, sense) : Json()},
            {"surface", surface}};
}

TextTable slip_table(const OverallStability& overall, const std::string& heading) {
    TextTable table{{heading, "Bishop", "Spencer", "any shape"}};
    const auto shown = [](double factor) { return factor < unlimited ? fmt::format("{:.3f}", factor) : "–"; };
    for (const auto& [factors, slip, ground] : overall.characteristic) {
        table.push_back({table.size() == 1 ? "factor of safety" : "in the earthquake", shown(slip.bishop),
                         shown(slip.spencer), shown(slip.any_shape.factor)});
    }
    return table;
}

void apply(const SlipSettings& settings, SlipSection& section) {
    section.limits = settings;
    section.pore_pressure_ratio = settings.pore_pressure_ratio;
    if (settings.circle && !arc_of(section, *settings.circle)) {
        throw InputError(
            settings.place +
            " has a circle that is no slip surface. Its lower half must cut the ground twice, stay "
            "above the firm base, and pass under any wall. A wall's or a bank's toe is at [0, 0].");
    }
    if (!settings.surface.empty() && !is_slip_surface(section, settings.surface)) {
        throw InputError(
            settings.place +
            " has a surface that is no slip surface. It must run from the ground to the ground or to a "
            "crack, stay above the firm base, and pass under any wall.");
    }
}

}  // namespace jakago::design
