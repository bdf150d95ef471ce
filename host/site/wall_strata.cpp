// The soils round a wall. The shorthand of backfill and foundation is drawn as zones, like any other ground.
#include <fmt/core.h>

#include "host/site/wall.hpp"

namespace jakago {
namespace {

using design::Polygon;

constexpr double overhead = 1e7;

/// The foundation is the ground itself, and the backfill lies over it, behind the face and above the base.
Ground ground_of_shorthand(const WallSpec& wall) {
    const std::vector<WallSpec::Layer>& layers = wall.foundation.layers;
    Polygon fill;
    for (const WallSpec::Course& course : wall.courses_of(wall.courses[0].tier))
        fill.insert(fill.begin(),
                    {course.at(course.front, course.top()), course.at(course.front, course.bottom)});
    const Planar heel = wall.courses[0].heel();
    const auto [first, last] = std::ranges::minmax(fill, {}, &Planar::x);
    const double end = std::max(last.x, heel.x) + 1;
    fill.insert(fill.end(), {heel, {end + 1, heel.y}, {end + 1, 3 * overhead}, {fill[0].x, 3 * overhead}});

    Ground ground{{{first.x - 1, 0}, {end, 0}},
                  layers.empty() ? wall.courses[0].parts.infill : layers[0].material};
    for (std::size_t i = 1; i < layers.size(); ++i)
        ground.zones.push_back({layers[i].material, {}, {{0, layers[i - 1].base}}});
    double top = unlimited;
    for (const WallSpec::Layer& layer :
         wall.backfill ? wall.backfill->layers : std::vector<WallSpec::Layer>())
        ground.zones.push_back(
            {layer.material, design::between_heights(fill, layer.base, std::exchange(top, layer.base)), {}});
    return ground;
}

/// From the back of a tier to the tips of its tails, and from the lowest of those to the surface.
std::vector<Ground::Zone> reinforced_zones(const WallSpec& wall, const Planar& origin) {
    std::vector<Ground::Zone> zones;
    if (!wall.backfill || !wall.backfill->reinforced) return zones;
    const std::vector<WallSpec::TailLayer> layers = wall.tail_layers();
    for (int tier = wall.courses[0].tier; tier < wall.tiers(); ++tier) {
        Polygon outline;
        Polygon face;
        for (const WallSpec::TailLayer& layer : layers) {
            const WallSpec::Course& course = wall.courses[layer.course];
            if (course.tier != tier) continue;
            if (outline.empty()) {
                outline.push_back(layer.root);
                for (const WallSpec::Course& above :
                     wall.courses_of(tier).subspan(course.number - wall.courses_of(tier).front().number))
                    face.insert(face.begin(),
                                {above.at(above.front, above.top()), above.at(above.front, above.bottom)});
            }
            outline.push_back(layer.tip);
        }
        if (outline.empty()) continue;
        outline.insert(outline.end(), {{outline.back().x, 3 * overhead}, {face[0].x, 3 * overhead}});
        outline.insert(outline.end(), face.begin(), face.end());
        zones.push_back({*wall.backfill->reinforced, design::moved(outline, origin), {}});
    }
    return zones;
}

/// Those that a line passes through.
std::vector<Material> soils_along(const Strata& strata, const Planar& from, const Planar& to) {
    std::vector<Material> soils;
    strata.along(from, to, [&](const Planar& a, const Planar& b, const Strata::Band& band, const Point&) {
        if (std::hypot(b.x - a.x, b.y - a.y) > 0.02)
            soils.push_back(strata.soils[band.zone].at_level(std::max(a.y, b.y)));
    });
    if (soils.empty()) soils.push_back(strata.at(from));
    return soils;
}

/// Undrained ground grips the base by adhesion alone, unless the scene gives it friction.
void find_base(WallSpec& wall) {
    WallSpec::Foundation& foundation = wall.foundation;
    foundation.material.reset();
    if (foundation.is_rigid) return;
    const double pressure = wall.courses[0].parts.infill.unit_weight * wall.height();
    const Planar under{0, -1e-3};
    const Material& soil = foundation.material.emplace(std::ranges::min(
        soils_along(wall.strata, under, wall.courses[0].heel() + under), {},
        [&](const Material& one) { return cohesion_of(one) + pressure * std::tan(friction_of(one)); }));
    if (!foundation.has_base_friction) foundation.base_friction = friction_of(soil);
    if (!foundation.has_adhesion)
        foundation.adhesion = is_undrained(soil) && foundation.base_friction < 1e-3 ? cohesion_of(soil) : 0;
}

/// No wedge that matters is flatter than 30°.
void find_retained(WallSpec& wall) {
    WallSpec::Backfill& backfill = wall.backfill.value();
    const Planar heel = wall.courses[0].heel() + Planar{1e-3, 1e-3};
    const Planar top = wall.fill_top();
    double end = std::max(top.x, heel.x);
    for (const WallSpec::TailLayer& layer : wall.tail_layers()) end = std::max(end, layer.tip.x);
    Polygon wedge = design::moved(design::part_of(backfill.surface, 0, end + 1.75 * wall.height() - top.x),
                                  top - Planar{0, 1e-3});
    wedge.push_back(heel);
    std::map<std::size_t, double> areas;
    wall.strata.for_each_part(wedge, [&](const Polygon& part, const Strata::Band& band) {
        areas[band.zone] -= design::area_of(part);
    });
    backfill.zones.clear();
    for (const auto& [zone, area] : areas) {
        if (area > 1e-4 * square(wall.height())) backfill.zones.push_back(zone);
    }
    if (backfill.zones.empty()) backfill.zones.push_back(wall.strata.zone_at(heel));
    if (!backfill.has_wall_friction) backfill.wall_friction = 2 * wall.least_friction() / 3;
}

std::optional<Clash> tail_in_existing_ground(const WallSpec& wall) {
    std::optional<Clash> found;
    for (const WallSpec::TailLayer& layer : wall.tail_layers()) {
        const Planar over{0, 0.02};
        wall.strata.along(
            layer.root + over, layer.tip + over,
            [&](const Planar& from, const Planar& to, const Strata::Band& band, const Point&) {
                if (found || !wall.strata.is_existing(band.zone) || to.x - from.x < 0.02) return;
                found = {"ground",
                         fmt::format("has existing soil at ({:.3g}, {:.3g}), where the tail of course {} "
                                     "must be laid. Cut it back, or give backfill.reinforced.",
                                     from.x, layer.root.y, wall.courses[layer.course].number)};
            });
    }
    return found;
}

}  // namespace

Strata strata_of(const WallSpec& wall, double tolerance) {
    constexpr std::size_t many_points = 50;
    Ground ground = wall.ground ? Ground{{wall.ground->surface.front(), wall.ground->surface.back()},
                                         wall.ground->material,
                                         wall.ground->zones}
                                : ground_of_shorthand(wall);
    for (Ground::Zone& zone : ground.zones) {
        if (tolerance == 0 || zone.outline.size() + zone.below.size() < many_points) continue;
        if (!zone.below.empty())
            zone.outline = design::under_line(std::exchange(zone.below, {}), ground.surface.front().x - 1,
                                              ground.surface.back().x + 1, -3 * overhead);
        zone.outline = design::smoothed(zone.outline, tolerance);
    }
    const Planar origin = wall.ground ? wall.origin : Planar{};
    Strata strata(ground, reinforced_zones(wall, origin), design::moved(wall.water_table(), origin));
    strata.move(-1 * origin);
    return strata;
}

void read_off_the_strata(WallSpec& wall) {
    find_base(wall);
    if (wall.backfill) find_retained(wall);
    if (auto& water = wall.water; water && !water->given.empty() && !(water->seeps && water->found.empty())) {
        water->front = design::height_at(water->given, 0);
        water->behind = design::height_at(water->given, wall.courses[0].heel().x);
    }
    std::map<std::size_t, double> least;
    for (const WallSpec::TailLayer& layer : wall.tail_layers()) {
        const Planar over{0, 1e-3};
        double& friction = least.try_emplace(layer.course, unlimited).first->second;
        for (const Material& soil : soils_along(wall.strata, layer.root + over, layer.tip + over))
            friction = std::min(friction, friction_of(soil));
        WallSpec::Tail& tail = wall.courses[layer.course].tail.value();
        if (!tail.has_friction) tail.friction = std::atan(0.8 * std::tan(friction));
    }
}

std::optional<Clash> settle(WallSpec& wall) {
    if (std::optional<Clash> clash = wall.keeps_surface ? std::nullopt : fit_to_surface(wall)) return clash;
    if (wall.foundation.is_rigid) wall.bedrock = {{0, 0}, wall.courses[0].heel()};
    wall.strata = strata_of(wall);
    read_off_the_strata(wall);
    return tail_in_existing_ground(wall);
}

}  // namespace jakago
