#include "host/design/wall/slip_section.hpp"

#include "host/design/wall/section_loads.hpp"

namespace jakago::design {
namespace {

void add_layers(SlipSection& section, const Polygon& region, const std::vector<WallSpec::Layer>& layers) {
    double top = unlimited;
    for (const WallSpec::Layer& layer : layers) {
        Polygon part = between_heights(region, layer.base, std::exchange(top, layer.base));
        if (std::abs(area_of(part)) > 1e-9) section.regions.push_back({std::move(part), layer.material});
    }
}

double floor_under(const WallSpec& wall, double usual) {
    const WallSpec::Foundation& foundation = wall.foundation;
    const double heel = wall.tilted(wall.courses[0].back(), 0).y;
    const double floor =
        heel - (foundation.has_firm_base ? foundation.depth : std::max(usual, foundation.depth));
    const std::vector<WallSpec::Layer> soft = foundation.above_firm_base();
    return soft.empty() ? floor : std::max(floor, soft.back().base);
}

/// A pad over soil has no known strength. Circles take it as stone, so that they still reach the soil.
std::vector<WallSpec::Layer> strata_for_circles(const WallSpec::Foundation& foundation) {
    std::vector<WallSpec::Layer> strata = foundation.strata();
    const std::vector<WallSpec::Layer> soft = foundation.above_firm_base();
    for (WallSpec::Layer& layer : strata) {
        if (!soil_of(layer.material) && !soft.empty() && layer.base > soft.back().base)
            layer.material.law = MohrCoulombSpec{{}, 0, friction_of(layer.material)};
    }
    return strata;
}

/// The foundation lies under the base, and against the face up to the ground in front. Without backfill it
/// lies against the back too.
void add_foundation(const WallSpec& wall, double reach, double far, SlipSection& section) {
    const WallSpec::Foundation& foundation = wall.foundation;
    const double level = foundation.embedment;
    const Planar heel = wall.tilted(wall.courses[0].back(), 0);
    const Polyline ahead = envelope(foundation.surface, foundation.surface, true, 0, reach);
    for (auto point = ahead.rbegin(); point != ahead.rend(); ++point)
        section.exits.push_back({-point->x, level + point->y});

    const double bottom = std::min(section.floor, -foundation.greatest_fall()) - 1;
    Polygon under{{-reach, bottom}, {far, bottom}, {far, heel.y}, heel, {0, 0}};
    under.insert(under.end(), section.exits.rbegin(), section.exits.rend());
    Polygon face{{0, wall.height()}, {0, 0}};
    Polygon back{heel, {far, heel.y}, {far, wall.height()}};
    for (const WallSpec::Course& course : wall.courses)
        face.insert(face.end(),
                    {wall.tilted(course.front, course.bottom), wall.tilted(course.front, course.top())});
    for (auto course = wall.courses.rbegin(); course != wall.courses.rend(); ++course)
        back.insert(back.end(), {wall.tilted(course->back(), course->top()),
                                 wall.tilted(course->back(), course->bottom)});
    const std::vector<WallSpec::Layer> strata = strata_for_circles(foundation);
    add_layers(section, under, strata);
    add_layers(section, between_heights(face, -unlimited, level), strata);
    if (!wall.backfill) add_layers(section, between_heights(back, -unlimited, level), strata);
}

void add_backfill(const WallSpec& wall, double rear, double far, SlipSection& section) {
    const WallSpec::Backfill& backfill = wall.backfill.value();
    const Planar top = wall.fill_top();
    Polyline surface = envelope(backfill.surface, backfill.surface, true, 0, far - top.x);
    for (Planar& point : surface) point = point + top;
    section.entries = envelope(surface, surface, true, rear, far);
    Polygon fill = filled_back(wall, 0);
    fill.push_back({far, wall.tilted(wall.courses[0].back(), 0).y});
    fill.insert(fill.end(), surface.rbegin(), surface.rend());
    add_layers(section, fill, backfill.layers);
    for (const WallSpec::Strip& strip : backfill.all_loads()) {
        if (top.x + strip.from >= far) continue;
        const Polyline loaded =
            envelope(surface, surface, true, top.x + strip.from, std::min(top.x + strip.to, far));
        for (std::size_t i = 1; i < loaded.size(); ++i)
            section.loads.push_back({loaded[i - 1],
                                     loaded[i],
                                     {0, -strip.pressure * (loaded[i].x - loaded[i - 1].x)},
                                     strip.action});
    }
}

}  // namespace

bool can_slip(const WallSpec& section) {
    return !section.foundation.above_firm_base().empty();
}

double size_for_circles(const WallSpec& section) {
    return std::max(section.height() + section.foundation.greatest_fall(), section.courses[0].width);
}

SlipSection slip_section_of(const WallSpec& wall, const Window& window) {
    SlipSection section;
    double rear = 0;
    double tips = 0;
    for (const WallSpec::Course& course : wall.courses) {
        section.regions.push_back({wall.outline(course), course.parts.infill, true});
        rear = std::max(rear, wall.tilted(course.back(), course.top()).x);
        if (!course.tail) continue;
        const Planar root = wall.tilted(course.back(), course.bottom);
        section.reinforcement.push_back(
            {root, root + Planar{course.tail->length, 0}, course.tail->strength, course.tail->friction});
        tips = std::max(tips, root.x + course.tail->length);
    }
    const double size = window.scale * size_for_circles(wall);
    const double far = std::max(rear, tips) + 4 * size;
    section.floor = floor_under(wall, 2 * size);
    section.entries = {{rear, wall.foundation.embedment}, {far, wall.foundation.embedment}};
    if (wall.backfill) add_backfill(wall, rear, far, section);
    add_foundation(wall, 3 * size + wall.foundation.surface.back().x, far, section);

    const WallSpec::Course& top = wall.courses.back();
    const Planar front = wall.tilted(top.front, top.top());
    if (wall.crest_load > 0)
        section.loads.push_back(
            {front, wall.crest(), {0, -wall.crest_load * (wall.crest().x - front.x)}, wall.crest_action});
    if (const auto& barrier = wall.barrier) {
        const Planar at = 0.5 * (front + wall.crest()) + Planar{0, barrier->height};
        section.loads.push_back({at, at, {-barrier->force, 0}, barrier->action, false});
    }
    section.water = wall.water && !wall.water->found.empty() ? wall.water->found : wall.water_table();
    section.water_weight = wall.water ? wall.water->unit_weight : 0;
    if (can_slip(wall)) design::apply(wall.required.slip, section);
    if (window.place == Window::under_wall) return section;

    // A shorter arc is only a load's own failure in bearing.
    section.shortest = wall.height();
    if (window.place == Window::behind) section.exits = section.entries;
    if (window.place == Window::in_front) section.entries = section.exits;
    if (!can_slip(wall)) section.floor = wall.tilted(wall.courses[0].back(), 0).y;
    return section;
}

}  // namespace jakago::design
