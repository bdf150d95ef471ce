#include "host/design/wall/sheet/calculation.hpp"

#include <fmt/format.h>

#include "host/design/wall/sheet/workings.hpp"

namespace jakago {
namespace design {
namespace {

std::string tail_in_words(const Notation& say, const WallSpec::Tail& tail) {
    const std::string strength =
        tail.reduction == 1
            ? ""
            : fmt::format("{} / {:.3g} = ", say.number(tail.reduction * tail.strength, Unit::force),
                          tail.reduction);
    return fmt::format("{}{}, {}{}{}", tail.count > 1 ? fmt::format("{} × ", tail.count) : "",
                       say.with_name(tail.length, Unit::length), strength,
                       say.with_name(tail.strength, Unit::force),
                       tail.material ? ", " + tail.material->name : "");
}

void add_courses(report::Page& page, const Notation& say, const WallSpec& wall) {
    using enum Unit;
    TextTable table{{say("course", "段"), say.heading(say("width", "幅"), length),
                     say.heading(say("height", "高さ"), length),
                     say.heading(say("face from the toe", "前面の後退"), length), say("fill", "中詰材"),
                     say("mesh", "金網"), say.heading(say("lacing", "結束の強さ"), force),
                     say("tail", "補強材")}};
    for (auto course = wall.courses.rbegin(); course != wall.courses.rend(); ++course) {
        table.push_back(
            {std::to_string(course->number), say.number(course->width, length),
             say.number(course->height, length), say.number(course->toe.x + course->front, length),
             course->parts.infill.name, course->parts.mesh ? course->parts.mesh->name : "–",
             say.number(course->lacing, force), course->tail ? tail_in_words(say, *course->tail) : "–"});
    }
    page.table(table, "dense");
}

void add_site(report::Page& page, const Notation& say, const WallSpec& wall) {
    using enum Unit;
    TextTable table{{say("site and loads", "地盤条件と荷重"), "", ""}};
    const auto add = [&](const std::string& what, double value, Unit unit,
                         std::optional<Action> action = {}) {
        const std::array kinds{say("permanent", "永続"), say("variable", "変動"), say("accidental", "偶発")};
        if (value != 0)
            table.push_back(
                {what, say.with_name(value, unit), action ? kinds[static_cast<int>(*action)] : ""});
    };
    add(say("batter α", "壁体の傾斜 α"), wall.batter, angle);
    for (int tier = 1; tier < wall.tiers(); ++tier) {
        const WallSpec::Course& base = wall.courses_of(tier)[0];
        const std::string name = fmt::format(fmt::runtime(say("tier {}: ", "第 {} 壁: ")), tier + 1);
        add(name + say("x of its toe", "つま先の x"), base.toe.x, length);
        add(name + say("level of its toe", "つま先の高さ"), base.toe.y, length);
        add(name + say("batter", "傾斜"), base.batter, angle);
    }
    add(say("friction between courses", "段間の摩擦角"), wall.courses.size() > 1 ? wall.joint_friction : 0,
        angle);
    add(say("friction under the base", "底面の摩擦角"), wall.foundation.base_friction, angle);
    add(say("adhesion under the base", "底面の付着力"), wall.foundation.adhesion, pressure);
    add(say("embedment, after any excavation", "根入れ深さ（掘削後）"), wall.foundation.embedment, length);
    add(say("steepest slope in front", "前面の最大傾斜"), steepest_of(wall.foundation.surface), angle);
    add(say("share of the passive resistance that counts", "受働抵抗の考慮率"), wall.required.passive, none);
    add(say("ultimate bearing capacity, as given", "極限支持力度（入力値）"),
        wall.foundation.bearing_capacity.value_or(0), pressure);
    add(say("allowable pressure", "許容支持力度"), wall.foundation.allowable_pressure.value_or(0), pressure);
    if (const auto& backfill = wall.backfill) {
        add(say("wall friction δ", "壁面摩擦角 δ"), backfill->wall_friction, angle);
        add(say("fill below the crest", "天端から背面土までの高さ"), backfill->below_crest, length);
        add(say("steepest slope of the backfill β", "背面の最大傾斜 β"), steepest_of(backfill->surface),
            angle);
        add(say("surcharge q", "載荷重 q"), backfill->surcharge, pressure, backfill->surcharge_action);
        for (const WallSpec::Strip& strip : backfill->strips) {
            add(strip.to >= unlimited
                    ? say("pressure of a stage", "段階の載荷重")
                    : fmt::format(fmt::runtime(say("strip load, from {} to {}", "帯状荷重（{} から {}）")),
                                  say.number(strip.from, length), say.with_name(strip.to, length)),
                strip.pressure, pressure, strip.action);
        }
    }
    add(say("crest load", "天端荷重"), wall.crest_load, pressure, wall.crest_action);
    if (wall.barrier)
        add(say("barrier", "防護柵の水平荷重"), wall.barrier->force, force, wall.barrier->action);
    if (wall.barrier)
        add(say("its height above the crest", "その天端からの高さ"), wall.barrier->height, length);
    if (wall.water)
        add(say("water behind, above the toe", "背面水位（つま先から）"), wall.water->behind, length);
    if (wall.water)
        add(say("water in front, above the toe", "前面水位（つま先から）"), wall.water->front, length);
    if (wall.water && !wall.water->before.empty())
        add(say("water before the drawdown", "水位低下前の水位"), height_at(wall.water->before, 0), length);
    if (wall.river) add(say("depth of the flow", "流れの水深"), wall.river->depth, length);
    if (wall.river) add(say("scour", "洗掘深"), wall.river->scour, length);
    if (wall.earthquake) add(say("earthquake kh", "設計水平震度 kh"), wall.earthquake->x, none);
    if (wall.earthquake) add(say("earthquake ±kv", "設計鉛直震度 ±kv"), std::abs(wall.earthquake->y), none);
    page.table(table);
}

void add_design_life(report::Page& page, const Notation& say, const Corrosion& rust) {
    using enum Unit;
    page.subheading(
        fmt::format(fmt::runtime(say("Corrosion over {:g} years", "{:g} 年間の腐食")), rust.years));
    page.paragraph(
        rust.coating_life
            ? fmt::format(
                  fmt::runtime(say("The coating is taken to last {:g} years †. The steel then loses {:g} µm "
                                   "a year on each side.",
                                   "被覆の耐用年数を {:g} 年とする †。その後、鋼は片側で年 {:g} µm 減る。")),
                  *rust.coating_life, 1e6 * rust.steel_loss)
            : fmt::format(fmt::runtime(say("The coating of {:g} g/m² is {:.1f} µm of zinc. It loses {:g} µm "
                                           "in each of the first two "
                                           "years, and then "
                                           "{:g} µm a year, so it lasts {:.1f} years. The steel then loses "
                                           "{:g} µm a year on each side.",
                                           "めっき付着量 {:g} g/m² は亜鉛厚 {:.1f} µm に相当する。最初の 2 "
                                           "年は年 {:g} µm、その後は年 "
                                           "{:g} µm 減るため、"
                                           "{:.1f} 年で消失する。その後、鋼は片側で年 {:g} µm 減る。")),
                          1e3 * rust.coating, 1e6 * rust.zinc_thickness(), 1e6 * rust.early_zinc_loss,
                          1e6 * rust.zinc_loss, rust.years_of_zinc(), 1e6 * rust.steel_loss));
    Working working(say);
    for (const Corrosion::Thinned& wire : rust.wires)
        working.add(wire.name, "d − 2 Δ", "{} − 2 × {}",
                    {{wire.diameter, fine_length}, {rust.loss(), fine_length}},
                    wire.diameter - 2 * rust.loss(), fine_length);
    working.write(page);
}

void add_stretches(report::Page& page, const Notation& say, const Design& design) {
    if (design.stretches.size() < 2) return;
    TextTable table{{say.heading(say("stretch", "区間"), Unit::length),
                     say("what governs", "支配する照査項目"), say("used", "照査比"), ""}};
    std::set<std::pair<int, int>> seen;
    for (const auto& [from, to, check, courses] : design.stretches) {
        if (!seen.insert(courses).second) continue;
        const auto like = std::ranges::count(design.stretches, courses, &Stretch::courses) - 1;
        table.push_back(
            {say.number(from, Unit::length) + " – " + say.number(to, Unit::length) +
                 (like > 0 ? fmt::format(fmt::runtime(say(", and {} more", "、ほか {} 区間")), like) : ""),
             say(check.name.c_str(), check.japanese_name.c_str()),
             fmt::format("{:.0f} %", 100 * std::min(check.usage(), 99.0)),
             check.usage() <= 1 ? say("passes", "OK") : say("FAILS", "NG")});
    }
    page.table(table);
}

std::string title_of(const Notation& say, const FreeBody& body) {
    const std::string joint =
        body.is_on_ground()
            ? say("the base", "底面")
            : fmt::format(fmt::runtime(say("the joint under course {}", "{} 段目の下面")), body.joint.course);
    const int tier = body.wall().courses[0].tier;
    return (tier > 0 ? fmt::format(fmt::runtime(say("Tier {}. ", "第 {} 壁、")), tier + 1) : "") +
           fmt::format(
               fmt::runtime(body.is_block ? say("The reinforced block on {}: {}{}", "補強領域、{}: {}{}")
                                          : say("The wall on {}: {}{}", "壁体、{}: {}{}")),
               joint + (body.wall().has_toe_cut_back
                            ? say(", without the projecting toe", "（つま先の張出しを除く）")
                            : ""),
               body.combination.name, body.shake.y != 0 ? fmt::format(", kv = {:+g}", body.shake.y) : "");
}

std::vector<const WorkedCheck*> worst_of_each_kind(const Design& design) {
    std::vector<const WorkedCheck*> left;
    for (const WorkedCheck& worked : design.workings) {
        const auto same = std::ranges::find_if(left, [&](const WorkedCheck* other) {
            return other->state == worked.state && other->body->is_block == worked.body->is_block &&
                   (other->body->is_on_ground() == worked.body->is_on_ground() ||
                    worked.state > LimitState::joint_pressure);
        });
        if (same == left.end()) {
            left.push_back(&worked);
        } else if (worked.check.usage() > (*same)->check.usage()) {
            *same = &worked;
        }
    }
    return left;
}

}  // namespace
}  // namespace design

void add_workings(report::Page& page, const design::Design& design,
                  std::vector<const design::WorkedCheck*> left) {
    using design::FreeBody, design::Resultant, design::WorkedCheck, design::Working;
    const design::Notation& say = design.section.required.notation;
    std::ranges::stable_sort(left, {}, [](const WorkedCheck* worked) {
        return std::tuple(worked->body->wall().courses[0].tier, worked->body->is_block, worked->body->index);
    });
    while (!left.empty()) {
        const FreeBody& body = *left.front()->body;
        page.subheading(design::title_of(say, body));
        add_thrust_working(page, say, design.tiers[body.wall().courses[0].tier], body);
        const auto is_of_body = [&](const WorkedCheck* worked) { return worked->body.get() == &body; };
        for (auto next = left.begin(); next != left.end(); next = std::ranges::find_if(left, is_of_body)) {
            const Resultant& resultant = (*next)->resultant;
            Working working(say);
            add_forces(page, say, body, resultant, working);
            const auto shown =
                std::stable_partition(left.begin(), left.end(), [&](const WorkedCheck* worked) {
                    return !is_of_body(worked) ||
                           !std::ranges::equal(
                               worked->resultant.pattern, resultant.pattern,
                               [](const Planar& a, const Planar& b) { return a.x == b.x && a.y == b.y; });
                });
            for (auto worked = shown; worked != left.end(); ++worked) add_check(working, say, **worked);
            left.erase(shown, left.end());
            working.write(page);
        }
    }
}

void add_calculation(report::Page& page, const CheckedWall& checked) {
    using design::Unit;
    const design::Design& design = checked.design;
    const WallSpec& wall = design.section;
    const design::Notation& say = wall.required.notation;
    const Assessment found = assess(checked);
    design::add_verdict(page, say, found);
    page.heading(say("Section and inputs", "断面と設計条件"));
    const std::string where =
        checked.spec.one_bay
            ? ""
            : fmt::format(fmt::runtime(say("From {} to {} along the wall. ", "延長 {} から {} の区間。")),
                          say.number(design.from, Unit::length), say.with_name(design.to, Unit::length));
    page.drawing(
        section_drawing(design, say),
        where + fmt::format(fmt::runtime(say("Dimensions are in {}. The dashed line bounds the active wedge, "
                                             "at characteristic values.",
                                             "寸法の単位は {}。破線は特性値による主働くさびを示す。")),
                            say.name(Unit::length)));
    design::add_stretches(page, say, design);
    design::add_courses(page, say, wall);
    design::add_soils(page, say, design.ground);
    design::add_site(page, say, wall);
    if (wall.corrosion) design::add_design_life(page, say, *wall.corrosion);
    if (found.checks.empty()) return;
    design::add_summary(page, say, found);
    design::add_code(page, say, *wall.required.code, found.checks, true);
    page.heading(say("The wall as a rigid body", "剛体としての安定計算"));
    page.paragraph(fmt::format(
        fmt::runtime(say(
            "Each way of failing is worked where it is worst, for the combination and the choice of factors "
            "that govern it. Forces are in {} and moments in {}. "
            "H is outward and V is downward. The lever arms z and x count from the "
            "toe of the joint, whose width is B and whose "
            "tilt is α. A weight is A γ (1 − kv), and its inertia kh A γ. Pv is the "
            "thrusts' vertical part. A thrust acts at the "
            "centre of its pressure, which is the growth of the worst wedge's "
            "thrust with depth, unless the code fixes its height. "
            "A strip load's thrust is found in the same way. Soil has a negative "
            "area where baskets reach behind the plane of thrust.",
            "各照査項目について、最も厳しい組合せと係数の選び方で計算する。力の単位"
            "は {}、モーメントの単位は {} である。"
            "H は前面向き、V は下向きを正とする。腕の長さ z と x "
            "は照査面のつま先から測り、その幅を B、傾きを α とする。"
            "自重は A γ (1 − kv)、慣性力は kh A γ である。Pv "
            "は土圧の鉛直成分である。土圧は、基準が作用高さを定める場合を除き、"
            "試行くさびの土圧の深さ方向の増分から求めた分布の重心に作用する。かごが"
            "仮想背面より奥に出る部分は負の面積の土とする。")),
        say.name(Unit::force), say.name(Unit::moment)));
    add_workings(page, design, design::worst_of_each_kind(design));
    design::add_overall(page, say, design.ground, design.overall);
    design::add_short_checks(
        page, say,
        wall.river ? say("The river, and durability", "河川と耐久性") : say("Durability", "耐久性"),
        design.of_site);
    if (design.settlement) design.settlement->add_to(page, say);
}

}  // namespace jakago
