#include "host/design/wall/wedge.hpp"

#include <numeric>

namespace jakago::design {
namespace {

constexpr int thrust_slices = 40;

class Wedges {
public:
    Wedges(const SectionLoads& loads, const ThrustPlane& plane)
        : backfill_(loads.wall().backfill.value()),
          loads_(loads),
          plane_(plane),
          push_{std::cos(plane.inclination()), std::sin(plane.inclination())},
          surface_{plane.top} {
        for (const Material& soil : loads.wall().strata.soils)
            strengths_.push_back({cohesion_of(soil), std::tan(friction_of(soil))});
        const Planar start = loads.wall().fill_top();
        for (const Planar& point : backfill_.surface) {
            if (start.x + point.x > plane.top.x + 1e-9) surface_.push_back(start + point);
        }
        surface_.push_back(surface_.back() +
                           Planar{1e4 * (plane.top.y - plane.heel.y + std::abs(surface_.back().y)), 0});
        for (std::size_t i = 1; i + 1 < surface_.size(); ++i)
            surface_sums_.push_back(surface_sums_.back() + sum_along(surface_[i], surface_[i - 1]));
    }

    /// Uneven ground and strips give several peaks, so a sweep comes before the search.
    Wedge worst(const Planar& heel) {
        const bool is_plain = backfill_.strips.empty() && backfill_.zones.size() == 1 && surface_.size() == 2;
        const int sweep = is_plain ? 15 : 60;
        down_the_plane_ = sum_along(plane_.top, heel);
        Wedge best;
        const auto attempt = [&](double angle) {
            const Wedge wedge = trial(heel, angle);
            if (wedge.thrust > best.thrust) best = wedge;
        };
        double step = (plane_.lean() + std::numbers::pi / 2) / sweep;
        for (int i = 1; i < sweep; ++i) attempt(i * step);
        for (int halving = 0; halving < (is_plain ? 12 : 10); ++halving) {
            step /= 2;
            for (const double angle : {best.angle - step, best.angle + step}) attempt(angle);
        }
        return best;
    }

    /// Whether the worst wedge would be longer still, if the ground went on.
    bool is_unbounded(const Wedge& wedge) const {
        return wedge.angle < 1e-3 ||
               (backfill_.is_endless && wedge.reach.x > 0.9 * backfill_.surface.back().x);
    }

    /// Mononobe and Okabe's thrust with its square root left out, for the weakest layer and no cohesion.
    Wedge without_root(const Planar& heel, Wedge wedge) const {
        const double friction = loads_.wall().least_friction();
        const double height = plane_.top.y - heel.y;
        wedge.soil = loads_.on_soil({heel, {heel.x + height, plane_.top.y}, {heel.x, plane_.top.y}}).force;
        const double slope = backfill_.is_endless ? steepest_of(backfill_.surface) : 0;
        const double lean = plane_.lean();
        wedge.loads = std::cos(lean) * std::cos(slope) / std::cos(lean - slope) *
                      loads_.on_surface(plane_.top.x, plane_.top.x + height).force;
        const double tilt = std::atan2(-wedge.soil.x, std::max(-wedge.soil.y, tiny));
        const double coefficient = square(std::cos(friction - tilt - lean) / std::cos(lean)) /
                                   (std::cos(tilt) * std::max(std::cos(plane_.inclination() + tilt), 0.01));
        wedge.thrust = -coefficient * (wedge.soil.y + wedge.loads.y);
        wedge.friction = std::tan(friction);
        wedge.fallback = coefficient;
        return wedge;
    }

private:
    /// Round a polygon, these add up to the force on its soil and to its area.
    Point sum_along(const Planar& start, const Planar& end) const {
        Planar force{};
        loads_.wall().strata.along(start, end,
                                   [&](const auto&... piece) { force = force + loads_.over(piece...); });
        return {force.x, force.y, (start.x - end.x) * (start.y + end.y) / 2};
    }

    /// The cohesion summed along the slip plane, and tan φ averaged over it by depth.
    Planar strength(const Planar& heel, const Planar& outcrop) const {
        const Strata& strata = loads_.wall().strata;
        const Planar span = outcrop - heel;
        const auto depth_at = [&](const Planar& at) { return (outcrop.y - at.y) / span.y; };
        Planar sum{};
        strata.along(
            heel, outcrop, [&](const Planar& from, const Planar& to, const Strata::Band& band, const Point&) {
                const auto [cohesion, friction] = strengths_[band.zone];
                const double gained = strata.soils[band.zone].cohesion_gained_at((from.y + to.y) / 2);
                sum = sum + (depth_at(from) - depth_at(to)) *
                                Planar{(cohesion + gained) * std::sqrt(dot(span, span)),
                                       friction * (depth_at(from) + depth_at(to))};
            });
        return sum;
    }

    Wedge trial(const Planar& heel, double angle) const {
        const Planar along{std::cos(angle), std::sin(angle)};
        const auto side = [&](const Planar& point) { return cross(along, point - heel); };
        const auto past = std::find_if(surface_.begin() + 1, surface_.end(),
                                       [&](const Planar& point) { return side(point) <= 0; });
        if (past == surface_.end() || angle <= 0) return {};
        const Planar outcrop =
            past[-1] + side(past[-1]) / (side(past[-1]) - side(*past)) * (*past - past[-1]);
        const auto [cohesion, friction] = strength(heel, outcrop);
        const Point sums = down_the_plane_ + sum_along(heel, outcrop) + sum_along(outcrop, past[-1]) +
                           surface_sums_[past - surface_.begin() - 1];
        const Planar soil{sums.x, sums.y};
        const Planar loads = loads_.on_surface(plane_.top.x, outcrop.x).force;
        const Planar reaction = Planar{-along.y, along.x} + friction * along;
        const double lever = cross(push_, reaction);
        if (lever <= 1e-3) return {};
        return {-cross(soil + loads + cohesion * along, reaction) / lever,
                angle,
                sums.z,
                soil,
                loads,
                cohesion,
                friction,
                outcrop - heel};
    }

    const WallSpec::Backfill& backfill_;
    const SectionLoads& loads_;
    ThrustPlane plane_;
    Planar push_;  ///< the wall's, on a wedge
    Polyline surface_;
    std::vector<Point> surface_sums_{{}};  ///< from each of its points, back to the first
    Point down_the_plane_{};
    std::vector<Planar> strengths_;  ///< c and tan φ, of each zone
};

/// All that a thrust depends on within one scene, to a micrometre. In level layers, only water ties it to a
/// place.
std::vector<long> key_of(const SectionLoads& loads, const ThrustPlane& plane) {
    const WallSpec& wall = loads.wall();
    const Loading& loading = loads.loading();
    std::vector<long> key;
    const auto add = [&](std::initializer_list<double> values) {
        for (const double value : values) key.push_back(std::lround(1e6 * value));
    };
    add({plane.heel.x - plane.top.x, plane.heel.y - plane.top.y, plane.top.x - wall.fill_top().x,
         plane.friction, loading.shake.x, loading.shake.y});
    for (const WallSpec::Strip& strip : loads.strips()) {
        add({strip.pressure > 0 ? loading.factor_on(strip.action) : 0});
        if (strip.is_of_tier) add({strip.from, strip.pressure / 1e6, strip.shear / 1e6});
    }
    for (const Material& soil : wall.strata.soils)
        add({friction_of(soil), cohesion_of(soil) / 1e6, soil.cohesion_gain / 1e6});
    const WallSpec::Backfill& backfill = wall.backfill.value();
    for (const WallSpec::Layer& layer : backfill.layers) add({std::max(layer.base - plane.top.y, -1e6)});
    if (wall.ground || backfill.reinforced || wall.above || wall.courses[0].tier > 0) {
        add({plane.top.x, plane.top.y, wall.fill_top().y, wall.origin.x, wall.origin.y,
             backfill.surface.back().y});
        for (const WallSpec::TailLayer& layer :
             backfill.reinforced ? wall.tail_layers() : decltype(wall.tail_layers())())
            add({layer.tip.x, layer.tip.y});
        if (wall.water) add({wall.water->front, wall.water->behind, wall.courses[0].heel().x});
        return key;
    }
    const std::vector<Planar> table = wall.water_table();
    if (table.empty() || std::max(table[0].y, table[1].y) <= plane.heel.y) return key;
    add({table[1].y - plane.top.y});
    if (table[0].y != table[1].y && std::min(plane.heel.x, plane.top.x) < table[1].x - 1e-9)
        add({table[0].x - plane.top.x, table[0].y - plane.top.y, table[1].x - plane.top.x});
    return key;
}

/// The fill whose pressure is the least that cohesive fill is given. Its ground is cut down to a slope at
/// which it can stand.
std::optional<WallSpec> without_cohesion(const WallSpec& wall) {
    const double friction = wall.required.code->conventions.least_pressure * degree;
    if (friction == 0 || std::ranges::all_of(wall.backfill.value().zones, [&](std::size_t zone) {
            return cohesion_of(wall.strata.soils[zone]) + wall.strata.soils[zone].cohesion_gain == 0;
        }))
        return {};
    WallSpec loose = wall;
    WallSpec::Backfill& backfill = loose.backfill.value();
    for (Material& soil : loose.strata.soils) {
        soil.law = MohrCoulombSpec{{}, 0, std::max(friction_of(soil), friction)};
        soil.cohesion_gain = 0;
    }
    const double far = 10 * (backfill.surface.back().x + wall.height());
    backfill.surface =
        envelope(backfill.surface, {{0, 0}, {far, far * std::tan(friction / 2)}}, false, 0, far);
    backfill.is_endless = false;
    return loose;
}

/// What rain in a crack puts on one slice of the plane, beside the ground water. Undrained clay stands by
/// itself as deep as it is strong, so the crack goes through all of it.
double force_in_crack(const WallSpec& wall, const ThrustPlane& plane, int slice) {
    const Planar rise = plane.top - plane.heel;
    const double depth = (slice + 0.5) / thrust_slices * rise.y;
    const Crack given = wall.crack.value_or(Crack{});
    double dry = depth <= given.depth && !wall.above ? given.depth - given.water : unlimited;
    const Planar at = plane.top - (depth / rise.y) * rise;
    if (wall.required.code->conventions.wet_crack > 0 &&
        is_undrained(wall.strata.soils[wall.strata.zone_at(at + Planar{1e-3, 0})]))
        dry = 0;
    const double table = wall.water ? plane.top.y - wall.water->behind : unlimited;
    const double head = std::max(std::min(table, depth) - dry, 0.0);
    return (wall.water ? wall.water->unit_weight : 1000 * gravity) * head * std::hypot(rise.x, rise.y) /
           thrust_slices;
}

double sum_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

/// The pressure is the growth of the thrust with depth. Where it would pull, the soil has cracked.
ThrustFinder::Found ThrustFinder::slice(const SectionLoads& loads, const ThrustPlane& plane) {
    Found found;
    Wedges wedges(loads, plane);
    const Wedge deepest = wedges.worst(plane.heel);
    const bool unbounded = deepest.thrust > 0 && wedges.is_unbounded(deepest);
    double above = 0;
    for (int slice = 1; slice <= thrust_slices; ++slice) {
        const Planar foot = plane.top + static_cast<double>(slice) / thrust_slices * (plane.heel - plane.top);
        found.wedge = unbounded ? wedges.without_root(foot, deepest) : wedges.worst(foot);
        found.forces.push_back(std::max(found.wedge.thrust - std::exchange(above, found.wedge.thrust), 0.0));
    }
    return found;
}

const ThrustFinder::Found& ThrustFinder::search(const SectionLoads& loads, const ThrustPlane& plane) {
    const auto [entry, is_new] = known_.try_emplace(key_of(loads, plane));
    Found& found = entry->second;
    if (!is_new) return found;
    found = slice(loads, plane);
    const double own = sum_of(found.forces);
    const std::optional<WallSpec> loose = without_cohesion(loads.wall());
    const std::vector<double> least = loose ? slice(loads.on_section(*loose), plane).forces : found.forces;
    for (int i = 0; i < thrust_slices; ++i)
        found.forces[i] = std::max({found.forces[i], least[i], force_in_crack(loads.wall(), plane, i)});
    found.has_floor = sum_of(found.forces) > own + 1;
    return found;
}

Thrust ThrustFinder::find(const SectionLoads& loads, const ThrustPlane& plane,
                          const Combination& combination) {
    Thrust thrust{{}, {}, plane};
    const Planar rise = plane.top - plane.heel;
    thrust.wedge.reach = rise;
    if (!loads.wall().backfill || rise.y < 1e-6) return thrust;
    const Found& still = search(loads.without_earthquake(), plane);
    const Found& shaken = search(loads, plane);
    thrust.wedge = shaken.wedge;
    thrust.has_floor = shaken.has_floor;
    thrust.without_earthquake = sum_of(still.forces);
    const double increment = sum_of(shaken.forces) - thrust.without_earthquake;
    const Planar push{std::cos(plane.inclination()), std::sin(plane.inclination())};
    for (int slice = 0; slice < thrust_slices; ++slice) {
        const double depth = (slice + 0.5) / thrust_slices;
        const Planar place = plane.top - depth * rise;
        // The increment is spread linearly, with its centre at the height that the code gives.
        const double fraction = 1 + 12 * (combination.increment_height - 0.5) * (0.5 - depth);
        const Planar force = -(still.forces[slice] + increment * fraction / thrust_slices) * push;
        thrust.load = thrust.load + Load::at(place, force);
        thrust.diagram.at.push_back(place.y);
        thrust.diagram.pressure.push_back(-force.x * thrust_slices / rise.y);
    }
    if (combination.thrust_height > 0)
        thrust.load = Load::at(plane.heel + combination.thrust_height * rise, thrust.load.force);
    return thrust;
}

}  // namespace jakago::design
