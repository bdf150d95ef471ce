#include "host/design/sketch.hpp"
#include "host/design/wall/sheet/calculation.hpp"
#include "host/design/wall/sizing/sizing.hpp"

namespace jakago {
namespace {

using design::points_json;

Json wedge_json(const design::Thrust& thrust, const Planar& toe) {
    const Planar heel = toe + thrust.plane.heel;
    const Planar rise = thrust.plane.top - thrust.plane.heel;
    return {{"points", points_json({heel + rise, heel, heel + thrust.wedge.reach})},
            {"at", points_json({heel + thrust.load.height_above(thrust.plane.heel) / std::max(rise.y, tiny) *
                                           rise})[0]},
            {"force", {thrust.load.force.x, thrust.load.force.y}},
            {"words", with_unit(thrust.load.size(), "N/m")}};
}

void add_loads(const WallSpec& wall, const design::SlipSection& ground, Json& sketch) {
    const auto add = [&](const design::Polyline& line, double pressure) {
        if (pressure > 0)
            sketch["loads"].push_back({{"points", points_json(line)},
                                       {"pressure", pressure},
                                       {"words", with_unit(pressure, "Pa")}});
    };
    const WallSpec::Course& top = wall.courses.back();
    add({top.at(top.front, top.top()), wall.crest()}, wall.crest_load);
    if (!wall.backfill) return;
    const double start = wall.fill_top().x;
    for (const WallSpec::Strip& strip : wall.backfill->all_loads())
        add(design::part_of(ground.surfaces.back(), start + strip.from,
                            std::min(start + strip.to, start + strip.from + 20 * wall.height())),
            strip.pressure);
}

}  // namespace

Json sketch_of(const CheckedWall& checked) {
    const design::Design& design = checked.design;
    const WallSpec& wall = design.section;
    Json sketch = design::sketch_of(design.ground, view_of(design), wall.required.notation);
    sketch["baskets"] = Json::array();
    for (const WallSpec::Course& course : wall.courses)
        sketch["baskets"].push_back(
            {{"points", points_json(course.outline())}, {"size", {course.width, course.height}}});
    if (wall.river && wall.river->apron)
        sketch["baskets"].push_back({{"points", points_json(apron_outline(design))}});
    for (int tier = 0; tier < wall.tiers(); ++tier) {
        const std::span courses = wall.courses_of(tier);
        sketch["dimensions"].push_back(points_json({courses[0].heel(), courses[0].toe}));
        sketch["dimensions"].push_back(points_json({courses[0].toe, courses[0].at(0, courses.back().top())}));
        if (wall.backfill && design.refusal.empty())
            sketch["wedges"].push_back(wedge_json(
                (tier == 0 ? design.cases.back() : design.upper_tiers[tier - 1]).thrust, courses[0].toe));
    }
    if (wall.foundation.is_rigid) sketch["rock"] = 0;
    add_loads(wall, design.ground, sketch);
    if (!design.overall.characteristic.empty())
        sketch["slip"] = design::slip_json(design.overall.characteristic.back().slip)["surface"];
    return sketch;
}

Json explain(const design::Check& check, const CheckedWall& checked, report::Page& page) {
    const design::Design& design = checked.design;
    const design::Notation& say = design.section.required.notation;
    for (const design::WorkedCheck& worked : design.workings) {
        if (!design::is_same(worked.check, check)) continue;
        add_workings(page, design, {&worked});
        const design::FreeBody& body = *worked.body;
        const Planar toe = design.section.courses_of(body.wall().courses[0].tier)[0].toe;
        const WallSpec::Course& lowest = body.wall().courses[body.index];
        Json lines{{"joint", points_json({toe + lowest.at(lowest.front, lowest.bottom),
                                          toe + lowest.heel() +
                                              Planar{body.is_block ? lowest.tail.value().length : 0, 0}})}};
        const bool is_of_one = worked.state > design::LimitState::joint_pressure && is_of_wire(check);
        for (const WallSpec::Course& course :
             std::span(body.wall().courses).subspan(body.index, is_of_one ? 1 : std::dynamic_extent))
            lines["body"].push_back(points_json(design::moved(course.outline(), toe)));
        if (design.section.backfill && !is_of_one)
            lines["wedges"] = Json::array({wedge_json(body.thrust, toe)});
        return lines;
    }
    design::explain(check, design.of_site, page, say);
    if (design.settlement && check.name.starts_with("settlement")) design.settlement->add_to(page, say);
    return design::explain(check, design.ground, design.overall, page, say);
}

}  // namespace jakago
