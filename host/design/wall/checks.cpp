#include "host/design/wall/checks.hpp"

#include <fmt/core.h>

#include "host/design/wall/tiers.hpp"

namespace jakago::design {
namespace {

/// It has no factors, but takes the code's wall friction, its height of thrust, and its share of the variable
/// loads in an earthquake.
Combination characteristic(const Code& code, bool shaken) {
    Combination plain =
        Combination::unfactored("characteristic", shaken ? Situation::seismic : Situation::persistent);
    const auto like = std::ranges::find(code.combinations, plain.situation, &Combination::situation);
    if (like == code.combinations.end()) return plain;
    plain.wall_friction = like->wall_friction;
    plain.thrust_height = like->thrust_height;
    plain.increment_height = like->increment_height;
    if (shaken) plain.variable = plain.variable_on_wall = like->variable;
    return plain;
}

/// The forces are those of the first body, with every load on it. Loads over a block never help it.
CheckedJoint checked(const std::vector<FreeBody>& bodies) {
    const FreeBody& first = bodies.front();
    const Resultant shown = first.resolve(first.patterns().front());
    CheckedJoint joint{shown.joint};
    joint.capacity = first.is_on_ground() ? shown.capacity : allowed_pressure(first.wall(), first.index);
    for (const FreeBody& body : bodies) {
        Pattern pattern = body.patterns().front();
        for (const double over_block : {1, 0}) {
            pattern[static_cast<int>(ForceGroup::over_block)] = {over_block, over_block};
            const Resultant found = body.resolve(pattern);
            joint.sliding = std::min(joint.sliding, found.sliding.factor());
            joint.overturning = std::min(joint.overturning, found.overturning.factor());
            if (found.capacity)
                joint.bearing =
                    std::min(joint.bearing, factor_of(*found.capacity, found.joint.mean_pressure()));
        }
    }
    return joint;
}

Case case_of(const WallSpec& section, bool shaken, ThrustFinder& finder) {
    const Combination plain = characteristic(*section.required.code, shaken);
    const auto bodies = [&](std::size_t index, bool as_block) {
        std::vector<FreeBody> all;
        for (const std::optional<WallSpec>& one :
             {std::optional(section), with_toe_cut_back(section, index)}) {
            for (const Planar& shake : shaken ? shakes_of(section) : Shakes{{0, 0}}) {
                if (one)
                    all.emplace_back(section_in(plain, shake, *one, finder), plain, shake, index, as_block,
                                     finder);
            }
        }
        return all;
    };
    const std::vector<FreeBody> base = bodies(0, false);
    Case found{shaken, base.front().thrust, base.front().soil, {checked(base)}, {}};
    for (std::size_t i = 1; i < section.courses.size(); ++i)
        found.joints.push_back(checked(bodies(i, false)));
    if (section.courses[0].tail) found.block = checked(bodies(0, true));
    if (is_reinforced_soil(section)) found.joints[0].bearing = unlimited;
    return found;
}

void make_checks(Design& design, ThrustFinder& finder) {
    const WallSpec& section = design.section;
    for (const WallSpec& tier : design.tiers) {
        for (std::size_t i = 0; i < tier.courses.size(); ++i)
            std::ranges::move(check_joint(tier, i, finder), std::back_inserter(design.workings));
    }
    std::ranges::stable_sort(design.workings, {}, [](const WorkedCheck& worked) {
        return std::tuple(worked.state > LimitState::joint_pressure, worked.body->is_block,
                          worked.body->combination.situation);
    });
    for (const WorkedCheck& worked : design.workings) design.checks.push_back(worked.check);
    Circles circles;
    section.required.skips_slip ? void(circles.ground = slip_section_of(section))
                                : void(circles = search_circles(section));
    design.ground = std::move(circles.ground);
    design.overall = std::move(circles.overall);
    design.checks.insert(design.checks.end(), design.overall.checks.begin(), design.overall.checks.end());
    design.of_site = check_site(section);
    for (const ShortCheck& one : design.of_site) design.checks.push_back(one.check);
    design.settlement = settlement_of(section, finder);
    if (design.settlement && section.required.settlement)
        design.checks.push_back({.name = "settlement in one dimension",
                                 .found = design.settlement->total,
                                 .limit = *section.required.settlement,
                                 .unit = "m",
                                 .japanese_name = "一次元の沈下量"});
}

Design check_stretches(const WallSpec& wall) {
    const std::vector<double> changes = wall.changes();
    ThrustFinder finder;
    Design worst;
    std::vector<Stretch> stretches;
    std::vector<Gap> gaps = gaps_of(wall);
    std::map<std::pair<int, int>, Check> known;  // by the lowest course and the highest
    for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
        const double middle = (changes[i] + changes[i + 1]) / 2;
        Design design{changes[i], changes[i + 1], wall.section_at(middle), {}, refusal_of(wall)};
        for (int tier = 0; tier < wall.tiers(); ++tier) design.tiers.push_back(design.section.tier(tier));
        const std::pair courses(design.section.courses.front().number, design.section.courses.back().number);
        if (!known.contains(courses)) {
            if (design.refusal.empty()) {
                make_checks(design, finder);
            } else {
                design.ground = slip_section_of(design.section);
            }
            if (design.checks.empty()) {
                if (i == 0 || design.section.height() > worst.section.height()) worst = std::move(design);
                continue;
            }
            const Check& nearest = known.emplace(courses, governing(design.checks)).first->second;
            if (worst.checks.empty() || nearest.usage() > governing(worst.checks).usage())
                worst = std::move(design);
        }
        stretches.push_back({changes[i], changes[i + 1], known.at(courses), courses});
    }
    worst.stretches = std::move(stretches);
    worst.gaps = std::move(gaps);
    worst.cases.push_back(case_of(worst.tiers[0], false, finder));
    if (wall.earthquake) worst.cases.push_back(case_of(worst.tiers[0], true, finder));
    for (const WallSpec& tier : std::span(worst.tiers).subspan(1))
        worst.upper_tiers.push_back(case_of(tier, wall.earthquake.has_value(), finder));
    return worst;
}

}  // namespace

std::optional<Settlement> settlement_of(const WallSpec& section, ThrustFinder& finder) {
    const Combination plain = characteristic(*section.required.code, false);
    const FreeBody base(section_in(plain, {}, section.tier(0), finder), plain, {}, 0, false, finder);
    return settlement_of(section, base.resolve(base.patterns().front()).joint.normal_force);
}

double yield_coefficient(WallSpec section) {
    const auto slides = [&](double coefficient) {
        section.earthquake = {coefficient, 0};
        ThrustFinder finder;
        double least = unlimited;
        for (int tier = 0; tier < section.tiers(); ++tier) {
            const Case found = case_of(section.tier(tier), true, finder);
            least = std::min({least, std::ranges::min(found.joints, {}, &CheckedJoint::sliding).sliding,
                              found.block.value_or(CheckedJoint{}).sliding});
        }
        return least < 1;
    };
    if (!slides(1)) return unlimited;
    double holds = 0;
    for (double stride = 0.5; stride > 1e-4; stride /= 2) holds += slides(holds + stride) ? 0 : stride;
    return holds;
}

Design check_wall(const WallSpec& wall) {
    Design design = check_stretches(wall.with_staged_loads());
    if (!wall.whole || wall.whole->changes().size() <= 2 || wall.required.only_section) return design;

    const Design whole = check_stretches(wall.whole->with_staged_loads());
    std::set<std::pair<int, int>> seen{{wall.courses.front().number, wall.courses.back().number}};
    for (const auto& [from, to, governing, courses] : whole.stretches) {
        if (!seen.insert(courses).second) continue;
        Check& check = design.checks.emplace_back(governing);
        check.name += ", from " + chainages(from, to);
        check.japanese_name += fmt::format("（{:g}〜{:g} m の区間）", from, to);
    }
    design.stretches = whole.stretches;
    // No run of this bay says anything of them.
    for (Gap gap : whole.gaps) {
        if (std::ranges::count(design.gaps, gap) > 0) continue;
        gap.closer = Gap::nothing;
        gap.remedy += " It is under another stretch, so leave out `section`.";
        design.gaps.push_back(std::move(gap));
    }
    return design;
}

}  // namespace jakago::design
