#include "host/design/wall/tails.hpp"

#include <fmt/core.h>

namespace jakago::design {
namespace {

/// As in the simplified method of FHWA-NHI-10-024, a batter counts from 10°, and a slope by its height at
/// 0.35 H behind the wall. Each depth has the loads where its own slip plane comes out.
double rankine_between(const FreeBody& base, std::size_t course, double from, double to) {
    const WallSpec& wall = base.wall();
    const Planar top = wall.fill_top();
    to = std::min(to, top.y);
    if (to <= from) return 0;
    const Planar at{top.x + 0.35 * wall.height(), (from + to) / 2};
    const double back = wall.courses[course].heel().x;
    const SoilStrength soil =
        soil_of(wall.strata.at({std::max(back, top.x) + 0.01, at.y})).value_or(SoilStrength{});
    const double batter = wall.batter < 10 * degree - 1e-9 ? 0 : wall.batter;
    const double coefficient =
        square(std::cos(soil.friction + batter) / (std::cos(batter) + std::sin(soil.friction))) /
        std::cos(batter);
    const SectionLoads loads(wall, {});
    double vertical = base.combination.weight * loads.soil_over(at, loads.surface_at(at.x));
    const double run = std::tan(std::numbers::pi / 4 - soil.friction / 2);
    for (const WallSpec::Strip& strip : loads.strips())
        vertical -= base.factor_on(strip.action, false) / (run * (to - from)) *
                    loads.of_strip(strip, top.x + run * (top.y - to), top.x + run * (top.y - from)).force.y;
    return std::max(coefficient * vertical - 2 * soil.cohesion * std::sqrt(coefficient), 0.0) * (to - from);
}

double shortest_tail(const WallSpec& section) {
    double shortest = unlimited;
    for (const WallSpec::Course& course : section.courses)
        shortest = course.tail ? std::min(shortest, course.tail->length) : shortest;
    return shortest;
}

}  // namespace

std::string name_of_tail(const WallSpec& section, std::size_t layer) {
    const WallSpec::TailLayer own = section.tail_layers()[layer];
    const WallSpec::Course& course = section.courses[own.course];
    return course.tail.value().count == 1 ? std::to_string(course.number)
                                          : fmt::format("{}.{}", course.number, own.index + 1);
}

TailLoad tail_load(const FreeBody& base, std::size_t layer) {
    const WallSpec& wall = base.wall();
    const std::vector<WallSpec::TailLayer> layers = wall.tail_layers();
    const bool is_highest = layer + 1 == layers.size();
    const auto half_way = [&](std::size_t other) {
        return (layers[other].root.y + layers[layer].root.y) / 2;
    };
    TailLoad load{layer == 0 ? base.thrust.plane.heel.y : half_way(layer - 1),
                  is_highest ? std::max(wall.crest().y, wall.fill_top().y) : half_way(layer + 1), 0, 0,
                  base.anchorage(layers[layer])};
    const auto overlap = [&](double low, double high) {
        return std::max(std::min(high, load.to) - std::max(low, load.from), 0.0);
    };
    const auto share_of = [&](const Diagram& diagram) {
        double sum = 0;
        for (std::size_t i = 0; i < diagram.at.size(); ++i) {
            const double half = (diagram.at[0] - diagram.at[1]) / 2;
            sum += diagram.pressure[i] * overlap(diagram.at[i] - half, diagram.at[i] + half);
        }
        return base.combination.earth * sum;
    };
    load.earth = share_of(base.thrust.diagram);
    for (const Thrust& lesser : base.lesser_thrusts)
        load.earth = std::max(load.earth, share_of(lesser.diagram));
    for (const WallSpec::Course& other : wall.courses) {
        load.other +=
            base.conventions().wall_inertia * base.shake.x * other.parts.infill.unit_weight * other.width *
            overlap(wall.tilted(other.back(), other.bottom).y, wall.tilted(other.back(), other.top()).y);
    }
    const Pattern worst = base.patterns().front();
    for (const BodyForce& force : base.forces) {
        if (is_highest && force.group == ForceGroup::barrier)
            load.other -= worst[static_cast<int>(force.group)].x * force.load.force.x;
    }
    if (base.conventions().rankine_tails > 0)
        load.rankine = rankine_between(base, layers[layer].course, load.from, load.to);
    return load;
}

/// By FHWA 6.2, a lower tier takes 0.6 of both heights where a lone wall takes 0.7 of its own, unless the
/// upper one is behind its wedge, or so near that they are one wall.
Ratio tail_length_of(const WallSpec& section) {
    constexpr double eight_feet = 2.4384;
    double height = section.height();
    if (const auto& above = section.above) {
        const WallSpec::Course& top = section.courses.back();
        const Planar toe = above->origin - section.origin;
        const double offset = toe.x - top.at(top.front, top.top()).x;
        const double both = toe.y + above->height();
        if (offset * std::tan(section.least_friction()) <= height)
            height = std::max(height, offset <= both / 20 ? both : both * 6 / 7);
    }
    return {shortest_tail(section),
            (1 - 1e-9) * std::max(section.required.code->conventions.tail_length * height, eight_feet)};
}

Ratio embedment_of(const WallSpec& section) {
    const double fall =
        section.foundation.greatest_fall() > 0 ? std::tan(steepest_of(section.foundation.surface)) : 0;
    const double parts = fall > 0.5 + 1e-3 ? 5 : fall > 1.0 / 3 + 1e-3 ? 7 : fall > 0 ? 10 : 20;
    return {section.foundation.embedment, (1 - 1e-9) * std::max(section.height() / parts, 0.6)};
}

double tail_spacing_of(const WallSpec& section) {
    double widest = 0;
    double above = section.height() - (section.backfill ? std::max(section.backfill->below_crest, 0.0) : 0);
    const std::vector<WallSpec::TailLayer> layers = section.tail_layers();
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer)
        widest = std::max(widest, std::exchange(above, layer->up) - layer->up);
    return widest;
}

bool is_reinforced_soil(const WallSpec& section) {
    return section.courses[0].tail && tail_spacing_of(section) < 1.001 &&
           shortest_tail(section) >= section.height() / 2;
}

}  // namespace jakago::design
