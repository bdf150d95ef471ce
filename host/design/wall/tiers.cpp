#include "host/design/wall/tiers.hpp"

namespace jakago::design {
namespace {

/// Between two distances behind the upper toe.
using Strips = std::vector<WallSpec::Strip>;

/// The permanent part has no factor. The rest has its factors, over that which a strip of its kind will get.
Strips reaction_of(const FreeBody& base) {
    const Combination& c = base.combination;
    const WallSpec& wall = base.wall();
    const Pattern worst = base.patterns().front();
    Load permanent;
    Load other;
    for (const BodyForce& force : base.forces) {
        const bool stays =
            force.group == ForceGroup::weight || force.group == ForceGroup::earth ||
            (force.group == ForceGroup::crest && wall.crest_action == Action::permanent) ||
            (force.group == ForceGroup::barrier && wall.barrier.value().action == Action::permanent);
        if (stays) permanent = permanent + force.load;
        if (!stays) other = other + force.load.factored(worst[static_cast<int>(force.group)]);
    }
    const Action action = c.variable > 0 ? Action::variable : Action::accidental;
    const double factor = base.factor_on(action, false);
    if (factor == 0) permanent = permanent + (1 / c.earth) * std::exchange(other, {});
    Joint joint = base.joint;
    joint.carry(base.tilt, permanent + (1 / c.earth) * other);
    const double width = std::max(joint.effective_width(), joint.width / 10);
    const double from = joint.eccentricity > 0 ? 0 : joint.width - width;
    const auto strip_of = [&](const Load& load, Action kind) {
        return WallSpec::Strip{from,  from + width, -load.force.y / width, kind, -load.force.x / width,
                               false, true};
    };
    Strips strips{strip_of(permanent, Action::permanent)};
    if (other.size() > 1e-3) strips.push_back(strip_of((1 / factor) * other, action));
    return strips;
}

/// The fill is taken in strips that widen with their distance.
void add_fill_behind(const FreeBody& base, Strips& strips) {
    const WallSpec& wall = base.wall();
    const SectionLoads loads(wall, {});
    const double heel = base.joint.width;
    double from = heel;
    for (double width = wall.height() / 2; from < unlimited; width *= 1.5) {
        const double middle = from + width / 2;
        const double pressure = loads.soil_over({middle, 0}, loads.surface_at(middle));
        const double to = width > 8 * wall.height() ? unlimited : from + width;
        if (from > heel && std::abs(strips.back().pressure - pressure) < 1) {
            strips.back().to = to;
        } else {
            strips.push_back({from, to, pressure, Action::permanent, 0, true, true});
        }
        from = to;
    }
    // The thrust on the upper wall has the shear of those above it.
    for (WallSpec::Strip strip : loads.strips()) {
        strip.from = std::max(strip.from + wall.fill_top().x, base.thrust.plane.top.x);
        strip.to += wall.fill_top().x;
        strip.shear = 0;
        if (strip.to > strip.from) strips.push_back(strip);
    }
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): once for each tier
std::shared_ptr<const WallSpec> section_in(const Combination& combination, const Planar& shake,
                                           const WallSpec& section, ThrustFinder& finder) {
    WallSpec lower = design_section(section, combination);
    if (const auto& upper = section.above) {
        const FreeBody base(section_in(combination, shake, *upper, finder), combination, shake, 0,
                            upper->courses[0].tail.has_value(), finder);
        Strips strips = reaction_of(base);
        add_fill_behind(base, strips);
        const Planar toe = upper->origin - section.origin - section.fill_top();
        WallSpec::Backfill& backfill = lower.backfill.value();
        backfill.surface = part_of(backfill.surface, backfill.surface[0].x, toe.x - 1e-3);
        backfill.surface.push_back(toe);
        for (WallSpec::Strip& strip : strips) {
            strip.from += toe.x;
            strip.to += toe.x;
            backfill.strips.push_back(strip);
        }
    }
    return std::make_shared<const WallSpec>(std::move(lower));
}

}  // namespace jakago::design
