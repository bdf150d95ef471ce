#include "host/design/wall/tails.hpp"

namespace jakago::design {
namespace {

/// As in the simplified method of FHWA-NHI-10-024, a batter counts from 10°, and a slope by its height at
/// 0.35 H behind the wall.
double rankine_between(const FreeBody& base, double from, double to) {
    const WallSpec& wall = base.wall();
    const WallSpec::Backfill& fill = wall.backfill.value();
    to = std::min(to, wall.fill_top().y);
    const Planar at{wall.fill_top().x + 0.35 * wall.height(), (from + to) / 2};
    const SoilStrength soil = soil_of(fill.material_at(at.y)).value_or(SoilStrength{});
    const double batter = wall.batter < 10 * degree - 1e-9 ? 0 : wall.batter;
    const double coefficient =
        square(std::cos(soil.friction + batter) / (std::cos(batter) + std::sin(soil.friction))) /
        std::cos(batter);
    const Combination& c = base.combination;
    const double vertical = c.weight * SectionLoads(wall, {}).overburden(at) +
                            (fill.surcharge_action == Action::permanent  ? c.weight
                             : fill.surcharge_action == Action::variable ? c.variable
                                                                         : 0) *
                                fill.surcharge;
    return std::max(coefficient * vertical - 2 * soil.cohesion * std::sqrt(coefficient), 0.0) *
           std::max(to - from, 0.0);
}

}  // namespace

TailLoad tail_load(const FreeBody& base, std::size_t course) {
    const WallSpec& wall = base.wall();
    TailLoad load{base.thrust.plane.heel.y, wall.crest().y, 0, 0, base.anchorage(course)};
    bool is_highest = true;
    for (std::size_t i = 0; i < wall.courses.size(); ++i) {
        if (!wall.courses[i].tail || i == course) continue;
        const double between =
            (wall.tilted(wall.courses[i].back(), wall.courses[i].bottom).y + load.anchorage.root.y) / 2;
        if (i < course) load.from = std::max(load.from, between);
        if (i > course) load.to = std::min(load.to, between);
        is_highest = is_highest && i < course;
    }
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
    if (base.conventions().rankine_tails > 0) load.rankine = rankine_between(base, load.from, load.to);
    return load;
}

Ratio tail_length_of(const WallSpec& section) {
    constexpr double eight_feet = 2.4384;
    double shortest = unlimited;
    for (const WallSpec::Course& course : section.courses)
        shortest = course.tail ? std::min(shortest, course.tail->length) : shortest;
    return {shortest, (1 - 1e-9) * std::max(section.required.code->conventions.tail_length * section.height(),
                                            eight_feet)};
}

Ratio embedment_of(const WallSpec& section) {
    const double fall =
        section.foundation.greatest_fall() > 0 ? std::tan(steepest_of(section.foundation.surface)) : 0;
    const double parts = fall > 0.5 + 1e-3 ? 5 : fall > 1.0 / 3 + 1e-3 ? 7 : fall > 0 ? 10 : 20;
    return {section.foundation.embedment, (1 - 1e-9) * std::max(section.height() / parts, 0.6)};
}

double tail_spacing_of(const WallSpec& section) {
    double widest = 0;
    double above = section.height() - (section.backfill ? section.backfill->below_crest : 0);
    for (auto course = section.courses.rbegin(); course != section.courses.rend(); ++course) {
        if (course->tail) widest = std::max(widest, std::exchange(above, course->bottom) - course->bottom);
    }
    return widest;
}

}  // namespace jakago::design
