#include "host/design/wall/gaps.hpp"

#include <fmt/format.h>

#include "host/design/wall/limit_states.hpp"
#include "host/design/wall/site_checks.hpp"
#include "host/design/wall/slip_section.hpp"

namespace jakago::design {
namespace {

void add_ground_of_no_strength(const WallSpec& wall, std::vector<Gap>& gaps) {
    const WallSpec::Foundation& foundation = wall.foundation;
    if (foundation.material && !soil_of(*foundation.material) && !foundation.has_base_friction)
        gaps.push_back({"sliding, on ground that has no friction angle", "摩擦角のない地盤上の滑動",
                        "Give the foundation a base_friction."});
    if (!foundation.material || foundation.bearing_capacity || foundation.allowable_pressure) return;
    std::vector<WallSpec::Layer> strata = layers_under(wall, {1e-3, 0});
    if (strata.empty()) strata.push_back({*foundation.material});
    for (const WallSpec::Layer& layer : strata) {
        if (soil_of(layer.material)) continue;
        gaps.push_back({fmt::format("bearing on \"{}\", which has no strength", layer.material.name),
                        fmt::format("強度のない「{}」の支持力", layer.material.name),
                        "Give it law = \"mohr-coulomb\", or give the foundation a bearing_capacity or an "
                        "allowable_pressure."});
    }
}

void add_undrained_ground(const WallSpec& wall, std::vector<Gap>& gaps) {
    std::set<std::string> names;
    for (const std::size_t zone : wall.strata.zones()) {
        if (is_undrained(wall.strata.soils[zone]) && !wall.strata.soils[zone].undrained_strength)
            names.insert('"' + wall.strata.soils[zone].name + '"');
    }
    if (names.empty() || wall.required.short_term) return;
    gaps.push_back(
        {fmt::format("the long term, for there is no drained strength of {}", fmt::join(names, " or ")),
         fmt::format("排水強度のない {} の長期の安定", fmt::join(names, "、")),
         "Give it the drained friction and cohesion, and cu as its undrained_strength. For the short term "
         "alone, set "
         "checks.short_term = true."});
}

/// An annex, or `[checks.combinations]`, may have left a way of failing with no factor.
void add_missing_factors(const WallSpec& wall, Situation situation, std::vector<Gap>& gaps) {
    using C = Combination;
    struct Needed {
        const char *key, *japanese;
        bool applies;
        double C::*factor;
        double C::*other = nullptr;  ///< which does as well
    };
    const WallSpec::Foundation& foundation = wall.foundation;
    const bool has_stone = std::ranges::any_of(wall.courses, [](const WallSpec::Course& course) {
        return soil_of(course.parts.infill).has_value();
    });
    const bool bears = can_slip(wall) || foundation.bearing_capacity;
    const std::array<Needed, 8> all{{
        {"sliding", "滑動", true, &C::sliding},
        {"overturning", "転倒", true, &C::overturning, &C::eccentricity},
        {"bearing", "支持力", bears, &C::bearing, foundation.allowable_pressure ? &C::allowable : nullptr},
        {"allowable", "地盤反力度",
         !bears && foundation.allowable_pressure && situation == Situation::persistent, &C::allowable},
        {"overall", "全体安定", needs_slip_surfaces(wall), &C::overall},
        {"mesh", "金網", has_stone, &C::mesh},
        {"rupture", "補強材の破断", wall.has_tails(), &C::rupture},
        {"pull_out", "補強材の引抜き", wall.has_tails(), &C::pull_out},
    }};
    for (const Needed& needed : all) {
        if (!needed.applies || std::ranges::any_of(wall.required.code->combinations, [&](const C& c) {
                return c.situation == situation &&
                       (c.*needed.factor > 0 || (needed.other != nullptr && c.*needed.other > 0));
            }))
            continue;
        const auto index = static_cast<int>(situation);
        gaps.push_back({std::string(needed.key) + situation_endings[index],
                        std::string(needed.japanese) + japanese_situation_endings[index],
                        fmt::format("Give `{}` a factor in a {} combination.", needed.key,
                                    std::array{"persistent", "seismic", "accidental"}[index])});
    }
}

}  // namespace

std::string refusal_of(const WallSpec& wall) {
    for (const std::size_t zone : wall.backfill ? wall.backfill->zones : std::vector<std::size_t>()) {
        if (const Material& soil = wall.strata.soils[zone]; !soil_of(soil)) {
            return fmt::format(
                "The backfill \"{}\" has no friction angle, so it has no classical thrust, and the wall "
                "has no classical checks. Give it law = \"mohr-coulomb\".",
                soil.name);
        }
    }
    return {};
}

std::vector<Gap> gaps_of(const WallSpec& wall) {
    std::vector<Gap> gaps = wall.staged.gaps;
    for (int tier = 0; tier < wall.tiers(); ++tier) add_ground_of_no_strength(wall.tier(tier), gaps);
    add_undrained_ground(wall, gaps);
    if (wall.river) std::ranges::move(gaps_of(*wall.river, bank_of(wall)), std::back_inserter(gaps));
    if (wall.required.slip.leaves_any_out() && can_slip(wall)) gaps.push_back(other_surfaces());
    if (wall.required.slip.pore_pressure_ratio > 0)
        gaps.push_back({"the wall under the pore pressure of ru, which only the slices have",
                        "間隙水圧比 ru に対する壁体の安定", "Give the water as model.water instead."});
    add_missing_factors(wall, Situation::persistent, gaps);
    if (wall.earthquake) add_missing_factors(wall, Situation::seismic, gaps);
    if (has_accidental_load(wall)) add_missing_factors(wall, Situation::accidental, gaps);
    return gaps;
}

}  // namespace jakago::design
