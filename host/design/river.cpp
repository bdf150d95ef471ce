// The shear of the flow and what stone resists are those of FHWA's HEC-15, and the geotextile's rules those
// of its NHI-10-024, 5.3.3. The rest is Japanese practice for mattresses.
#include "host/design/river.hpp"

#include <fmt/core.h>

namespace jakago::design {
namespace {

constexpr double shields_of_a_face = 0.15, shields_of_a_mattress = 0.10;
constexpr double repose_of_stone = 41 * degree;

ShortCheck stone_check(const char* where, const char* japanese, const Material& stone, double shields,
                       double slope, const River& river, double water) {
    using enum Unit;
    const double solid = stone.unit_weight / (1 - stone.porosity);
    const double on_bank = std::sqrt(std::max(1 - square(std::sin(slope) / std::sin(repose_of_stone)), 0.0));
    const double size = stone.particle_size.value();
    ShortCheck found = ratio_check(fmt::format("stone of the {}, against the flow", where),
                                   fmt::format("{}の中詰材の掃流", japanese), "K F (γs − γw) D50 / (γw d S)",
                                   on_bank * shields * (solid - water) * size,
                                   water * river.depth * river.gradient, pressure);
    found.numbers = fmt::format("{{}} × {{}} × ({{}} − {{}}) × {{}} / ({{}} × {{}} × {:g})", river.gradient);
    found.values = {{on_bank, none}, {shields, none},      {solid, unit_weight}, {water, unit_weight},
                    {size, length},  {water, unit_weight}, {river.depth, length}};
    return found;
}

/// About three stones.
ShortCheck thickness_check(const char* where, const char* japanese, double thickness, const Material& stone) {
    return ratio_check(fmt::format("thickness of the {}, in stones", where),
                       fmt::format("{}の厚さ", japanese), "t / D50", thickness, stone.particle_size.value(),
                       Unit::length, 2.5);
}

void add_filter_checks(const River::Filter& filter, const Material& soil, std::vector<ShortCheck>& checks) {
    const auto add = [&](const char* name, const char* japanese, const char* formula,
                         std::optional<double> given, std::optional<double> needed, double limit) {
        if (!given || !needed) return;
        checks.push_back(ratio_check(fmt::format("{} of the filter, on \"{}\"", name, soil.name),
                                     fmt::format("フィルターの{}（{}）", japanese, soil.name), formula,
                                     *given, *needed, Unit::none, limit));
        checks.back().numbers = fmt::format("{:.3g} / {:.3g}", *given, *needed);
        checks.back().values.clear();
    };
    add("retention", "保持性", "d85 / O95", soil.d85, filter.opening, 1);
    add("permeability", "透水性", "k / k soil", filter.permeability, soil.permeability, 10);
    add("retention", "保持性", "d85 / D15", soil.d85, filter.d15, 1.0 / 5);
    add("permeability", "透水性", "D15 / d15", filter.d15, soil.d15, 5);
    add("grading", "粒度", "d15 / D15", soil.d15, filter.d15, 1.0 / 40);
}

}  // namespace

ShortCheck ratio_check(std::string name, std::string japanese, const char* formula, double given,
                       double needed, Unit unit, double limit) {
    return {{.name = std::move(name),
             .found = factor_of(given, needed),
             .limit = limit,
             .japanese_name = std::move(japanese),
             .effect = needed,
             .resistance = given},
            formula,
            "{} / {}",
            {{given, unit}, {needed, unit}}};
}

void add_short_checks(report::Page& page, const Notation& say, const char* heading,
                      const std::vector<ShortCheck>& checks) {
    if (checks.empty()) return;
    page.heading(heading);
    Working working(say);
    for (const auto& [check, formula, numbers, values] : checks) {
        working.add(say(check.name.c_str(), check.japanese_name.c_str()), formula, numbers, values,
                    check.found, unit_of(check));
        working.judge(check);
    }
    working.write(page);
}

std::vector<ShortCheck> check_river(const River& river, const Bank& bank) {
    std::vector<ShortCheck> checks;
    const double water = bank.water_weight;
    if (bank.face != nullptr)
        checks.push_back(stone_check("face", "前面", *bank.face, shields_of_a_face, 0, river, water));
    if (const auto& apron = river.apron) {
        constexpr double least_berm = 2;
        const double slope = river.scour > 0 ? River::launching_angle : 0;
        checks.push_back(
            stone_check("apron", "根固め", apron->parts.infill, shields_of_a_mattress, slope, river, water));
        checks.push_back(thickness_check("apron", "根固め", apron->thickness, apron->parts.infill));
        checks.push_back(
            ratio_check("length of the apron", "根固めの敷設幅", "L / (2 m + s / sin 30°)", apron->length,
                        least_berm + river.scour / std::sin(River::launching_angle), Unit::length));
    }
    if (const auto& mattress = river.mattress) {
        checks.push_back(stone_check("mattress", "かごマット", mattress->infill, shields_of_a_mattress,
                                     bank.slope, river, water));
        checks.push_back(thickness_check("mattress", "かごマット", mattress->thickness, mattress->infill));
        checks.push_back(ratio_check("run of the bank, over its rise", "法勾配", "1 / tan θ", 1,
                                     std::tan(bank.slope) - 1e-9, Unit::none,
                                     mattress->is_restrained ? 1.5 : 2));
    }
    for (const Material& soil : bank.soils) {
        if (river.filter) add_filter_checks(*river.filter, soil, checks);
    }
    return checks;
}

std::vector<Gap> gaps_of(const River& river, const Bank& bank) {
    std::vector<Gap> gaps;
    for (const Material& soil : bank.soils) {
        const bool is_granular = river.filter && river.filter->d15;
        if (river.filter && soil.d85 && (is_granular ? soil.d15 : soil.permeability)) continue;
        gaps.push_back({fmt::format("the washing of \"{}\" through the stone", soil.name),
                        fmt::format("「{}」の吸出し", soil.name),
                        fmt::format("Give {}the soil its d85 and its {}.",
                                    river.filter ? "" : "the river a filter, and ",
                                    is_granular ? "d15" : "permeability")});
    }
    return gaps;
}

}  // namespace jakago::design
