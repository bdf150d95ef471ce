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
        const Planar start = loads.wall().fill_top();
        for (const Planar& point : backfill_.surface) {
            if (start.x + point.x > plane.top.x + 1e-9) surface_.push_back(start + point);
        }
        surface_.push_back(surface_.back() +
                           Planar{1e4 * (plane.top.y - plane.heel.y + std::abs(surface_.back().y)), 0});
    }

    /// Uneven ground and strips give several peaks, so a sweep comes before the search.
    Wedge worst(const Planar& heel) {
        const bool is_plain =
            backfill_.strips.empty() && backfill_.layers.size() == 1 && surface_.size() == 2;
        const int sweep = is_plain ? 15 : 60;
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
        double friction = unlimited;
        for (const WallSpec::Layer& layer : backfill_.layers)
            friction = std::min(friction, friction_of(layer.material));
        const double height = plane_.top.y - heel.y;
        wedge.soil =
            loads_.on_backfill({heel, {heel.x + height, plane_.top.y}, {heel.x, plane_.top.y}}).force;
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
    /// The cohesion summed along the slip plane, and tan φ averaged over it by depth.
    Planar strength(const Planar& heel, const Planar& outcrop) const {
        const Planar span = outcrop - heel;
        const auto share_at = [&](double height) {
            return std::clamp((outcrop.y - height) / span.y, 0.0, 1.0);
        };
        Planar sum{};
        double from = 0;
        for (const WallSpec::Layer& layer : backfill_.layers) {
            const double to = share_at(layer.base);
            sum = sum + Planar{cohesion_of(layer.material) * (to - from) * std::sqrt(dot(span, span)),
                               std::tan(friction_of(layer.material)) * (to * to - from * from)};
            from = to;
        }
        return sum;
    }

    Wedge trial(const Planar& heel, double angle) {
        const Planar along{std::cos(angle), std::sin(angle)};
        const auto side = [&](const Planar& point) { return cross(along, point - heel); };
        const auto past = std::find_if(surface_.begin() + 1, surface_.end(),
                                       [&](const Planar& point) { return side(point) <= 0; });
        if (past == surface_.end() || angle <= 0) return {};
        const Planar outcrop =
            past[-1] + side(past[-1]) / (side(past[-1]) - side(*past)) * (*past - past[-1]);
        outline_ = {heel, outcrop};
        outline_.insert(outline_.end(), std::make_reverse_iterator(past), surface_.rend());

        const auto [cohesion, friction] = strength(heel, outcrop);
        const Planar soil = loads_.on_backfill(outline_).force;
        const Planar loads = loads_.on_surface(plane_.top.x, outcrop.x).force;
        const Planar reaction = Planar{-along.y, along.x} + friction * along;
        const double lever = cross(push_, reaction);
        if (lever <= 1e-3) return {};
        return {-cross(soil + loads + cohesion * along, reaction) / lever,
                angle,
                area_of(outline_),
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
    Polygon outline_;
};

/// All that a thrust depends on within one scene, to a micrometre. Only water ties it to a place.
std::vector<long> key_of(const SectionLoads& loads, const ThrustPlane& plane) {
    const WallSpec& wall = loads.wall();
    const Loading& loading = loads.loading();
    std::vector<long> key;
    const auto add = [&](std::initializer_list<double> values) {
        for (const double value : values) key.push_back(std::lround(1e6 * value));
    };
    add({plane.heel.x - plane.top.x, plane.heel.y - plane.top.y, plane.top.x - wall.fill_top().x,
         plane.friction, loading.shake.x, loading.shake.y});
    for (const WallSpec::Strip& strip : loads.strips())
        add({strip.pressure > 0 ? loading.factor_on(strip.action) : 0});
    for (const WallSpec::Layer& layer : wall.backfill.value().layers)
        add({friction_of(layer.material), cohesion_of(layer.material) / 1e6,
             std::max(layer.base - plane.top.y, -1e6)});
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
    if (friction == 0 || std::ranges::all_of(wall.backfill.value().layers, [](const WallSpec::Layer& layer) {
            return cohesion_of(layer.material) == 0;
        }))
        return {};
    WallSpec loose = wall;
    WallSpec::Backfill& backfill = loose.backfill.value();
    for (WallSpec::Layer& layer : backfill.layers)
        layer.material.law = MohrCoulombSpec{{}, 0, std::max(friction_of(layer.material), friction)};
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
    if (wall.required.code->conventions.wet_crack == 0 ||
        !is_undrained(wall.backfill.value().material_at(plane.top.y - depth)))
        return 0;
    const double head = wall.water ? std::clamp(plane.top.y - wall.water->behind, 0.0, depth) : depth;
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
