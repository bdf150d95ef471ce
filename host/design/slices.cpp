#include "host/design/slip.hpp"

namespace jakago::design {
namespace {

constexpr int even_slices = 32;
/// Below this, a steep base at the exit takes a normal force that no soil could (Whitman and Bailey).
constexpr double least_divisor = 0.2;

double arc_height(const Circle& circle, double x) {
    return circle.centre.y - std::sqrt(std::max(square(circle.radius) - square(x - circle.centre.x), 0.0));
}

double driving_force(const std::vector<Slice>& slices, double radius) {
    double moment = 0;
    for (const Slice& slice : slices) moment += slice.moment;
    return moment / radius;
}

/// F = Σ (c b + (V − u b) tan φ) / (cos α + sin α tan φ / F) / (M / R)
double solve_bishop(const std::vector<Slice>& slices, double radius) {
    const double driving = driving_force(slices, radius);
    if (driving <= 0) return unlimited;
    double factor = 1;
    for (int round = 0; round < 200; ++round) {
        double resisting = 0;
        double least = 1;
        for (const Slice& slice : slices) {
            if (slice.sine < 0) least = std::min(least, slice.divisor(factor));
            resisting += slice.resistance(factor);
        }
        const double next = least > 0.01 ? resisting / driving : 2 * factor;
        if (next < 1e-6) return 0;
        if (next > 1e6) return unlimited;
        if (std::abs(next - factor) < 1e-6 * factor) return least < least_divisor ? unlimited : next;
        factor = next;
    }
    return unlimited;
}

/// The net forces Q between the slices are all inclined at θ. They must sum to zero, and the shear on the
/// bases must balance the driving moment. Returns by how much each of those misses.
std::optional<Planar> spencers_residual(const std::vector<Slice>& slices, double driving,
                                        const Planar& unknown) {
    const auto [factor, inclination] = unknown;
    const Planar along{std::cos(inclination), std::sin(inclination)};
    Planar sum{0, -driving};
    for (const Slice& s : slices) {
        const Planar relative = turned(Planar{s.cosine, s.sine}, {along.x, -along.y});
        const double normal = s.vertical * s.cosine - s.horizontal * s.sine;
        const double shear = s.vertical * s.sine + s.horizontal * s.cosine;
        const double strength =
            (s.cohesion - s.pore_pressure * s.friction) * s.width / s.cosine + normal * s.friction;
        const double divisor = relative.x + relative.y * s.friction / factor;
        if (divisor < 0.01) return {};
        const double between = (strength / factor - shear) / divisor;
        sum = sum + Planar{between, shear + between * relative.x};
    }
    return (1 / driving) * sum;
}

/// By Newton's method on F and θ, with each step halved until it gains.
std::optional<Planar> solve_spencer(const std::vector<Slice>& slices, double driving, Planar unknown) {
    constexpr double nudge = 1e-6;
    std::optional<Planar> miss = spencers_residual(slices, driving, unknown);
    for (int round = 0; round < 30 && miss; ++round) {
        if (dot(*miss, *miss) < 1e-14) return unknown;
        const auto by_factor = spencers_residual(slices, driving, unknown + Planar{nudge, 0});
        const auto by_angle = spencers_residual(slices, driving, unknown + Planar{0, nudge});
        if (!by_factor || !by_angle) return {};
        const Planar a = *by_factor - *miss;
        const Planar b = *by_angle - *miss;
        Planar step = (-nudge / cross(a, b)) * Planar{cross(*miss, b), cross(a, *miss)};
        const double before = dot(*miss, *miss);
        miss.reset();
        for (int halving = 0; halving < 8 && !miss; ++halving, step = 0.5 * step) {
            const Planar next = unknown + step;
            if (!(next.x > 0 && std::abs(next.y) < 1.4)) continue;
            miss = spencers_residual(slices, driving, next);
            if (miss && dot(*miss, *miss) >= before) miss.reset();
            if (miss) unknown = next;
        }
    }
    return {};
}

}  // namespace

Slicer::Slicer(const SlipSection& section, const SlipFactors& factors)
    : section_(section), factors_(factors) {
    for (const SlipSection::Region& region : section.regions) {
        const Material& material = region.material;
        const SoilStrength soil = soil_of(material).value_or(SoilStrength{});
        const double cohesion = soil.cohesion / (soil.friction < 1e-3 ? factors.undrained : factors.cohesion);
        for (std::size_t i = 0; i < region.outline.size(); ++i) {
            const Planar& a = region.outline[i];
            const Planar& b = region.outline[(i + 1) % region.outline.size()];
            if (std::abs(a.x - b.x) < 1e-9 || std::max(a.y, b.y) <= section.floor) continue;
            const double sign = b.x < a.x ? 1 : -1;
            const Planar& left = b.x < a.x ? b : a;
            edges_.push_back({left.x, std::max(a.x, b.x), left.y, (b.y - a.y) / (b.x - a.x), sign,
                              sign * material.unit_weight, sign * material.porosity, sign * cohesion,
                              sign * std::tan(soil.friction) / factors.friction});
        }
    }
}

/// Moments are about the base.
Slicer::Column Slicer::column_over(const Planar& base) const {
    const double water =
        section_.water.empty() ? 0 : std::max(height_at(section_.water, base.x) - base.y, 0.0);
    Column column;
    for (const Edge& edge : edges_) {
        if (base.x < edge.from || base.x >= edge.to) continue;
        const double depth = edge.height + edge.slope * (base.x - edge.from) - base.y;
        if (depth <= 0) continue;
        const double wet = std::min(depth, water);
        const double in_voids = edge.porosity * section_.water_weight * wet;
        column.weight += edge.weight * depth + in_voids;
        column.weight_moment += (edge.weight * depth * depth + in_voids * wet) / 2;
        column.submerged += edge.sign * wet;
        column.submerged_moment += edge.sign * wet * wet / 2;
        column.cohesion += edge.cohesion;
        column.friction += edge.friction;
    }
    return column;
}

/// At even angles, at every corner, and wherever the arc passes into another soil.
void Slicer::cut(const Arc& arc) {
    const Circle& circle = arc.circle;
    const auto angle_at = [&](double x) {
        return std::asin(std::clamp((x - circle.centre.x) / circle.radius, -1.0, 1.0));
    };
    const double first = angle_at(arc.exit.x);
    const double step = (angle_at(arc.entry.x) - first) / even_slices;
    cuts_ = {arc.exit.x, arc.entry.x};
    const auto add = [&](double x) {
        if (x > arc.exit.x && x < arc.entry.x) cuts_.push_back(x);
    };
    Planar radial{std::cos(first), std::sin(first)};
    const Planar turn{std::cos(step), std::sin(step)};
    for (int i = 1; i < even_slices; ++i)
        add(circle.centre.x + circle.radius * (radial = turned(radial, turn)).y);
    for (const Planar& corner : section_.water) add(corner.x);
    for (const Edge& edge : edges_) {
        if (edge.to < arc.exit.x || edge.from > arc.entry.x) continue;
        if (edge.sign > 0) add(edge.from);
        if (edge.sign > 0) add(edge.to);
        const double offset = edge.height + edge.slope * (circle.centre.x - edge.from) - circle.centre.y;
        const double steep = 1 + square(edge.slope);
        const double reach = square(circle.radius) * steep - square(offset);
        for (const double side : {-1.0, 1.0}) {
            if (reach <= 0 || edge.sign < 0) break;
            const double x = circle.centre.x + (side * std::sqrt(reach) - edge.slope * offset) / steep;
            if (x > edge.from && x < edge.to) add(x);
        }
    }
    std::ranges::sort(cuts_);
    const double thinnest = 1e-5 * (arc.entry.x - arc.exit.x);
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end(), [=](double a, double b) { return b - a < thinnest; }),
                cuts_.end());
}

void Slicer::apply(const Planar& at, const Planar& force, const Planar& centre, Slice& slice) const {
    slice.vertical -= force.y;
    slice.horizontal -= force.x;
    slice.moment -= cross(at - centre, force);
}

void Slicer::add_surface_loads(const Arc& arc) {
    for (const SlipSection::SurfaceLoad& load : section_.loads) {
        const double factor = load.action == Action::permanent  ? factors_.weight
                              : load.action == Action::variable ? factors_.variable
                                                                : factors_.accidental;
        Planar force = factor * load.force;
        if (load.has_mass) force = force + force.y * Planar{factors_.horizontal, -factors_.vertical};
        const Planar span = load.to - load.from;
        for (std::size_t i = 0; i < slices_.size() && factor > 0; ++i) {
            const double from = std::max(cuts_[i], load.from.x);
            const double to = std::min(cuts_[i + 1], load.to.x);
            if (to > from) {
                apply(load.from + (((from + to) / 2 - load.from.x) / span.x) * span,
                      ((to - from) / span.x) * force, arc.circle.centre, slices_[i]);
            } else if (span.x == 0 && from == to && from < cuts_[i + 1] && load.from.y >= arc.exit.y) {
                apply(load.from + 0.5 * span, force, arc.circle.centre, slices_[i]);
            }
        }
    }
}

/// A layer pulls with its strength or with its grip behind the arc, whichever is less.
void Slicer::add_reinforcement(const Arc& arc) {
    const Circle& circle = arc.circle;
    for (const SlipSection::Reinforcement& layer : section_.reinforcement) {
        const double drop = circle.centre.y - layer.root.y;
        if (drop < 0 || drop >= circle.radius) continue;
        const double x = circle.centre.x + std::sqrt(square(circle.radius) - square(drop));
        const double anchored = layer.root.x + layer.length - x;
        if (x < layer.root.x || x >= arc.entry.x || anchored <= 0) continue;
        const Column over = column_over({x + anchored / 2, layer.root.y});
        const double grip = 2 * std::tan(layer.friction) / factors_.friction * anchored *
                            std::max(over.weight - section_.water_weight * over.submerged, 0.0);
        const auto index = std::upper_bound(cuts_.begin() + 1, cuts_.end() - 1, x) - cuts_.begin() - 1;
        apply({x, layer.root.y}, {std::min(layer.strength / factors_.rupture, grip / factors_.pull_out), 0},
              circle.centre, slices_[index]);
    }
}

const std::vector<Slice>& Slicer::slice(const Arc& arc) {
    cut(arc);
    const Circle& circle = arc.circle;
    slices_.clear();
    double left = arc_height(circle, cuts_[0]);
    for (std::size_t i = 1; i < cuts_.size(); ++i) {
        const double right = arc_height(circle, cuts_[i]);
        const double width = cuts_[i] - cuts_[i - 1];
        const double length = std::sqrt(square(width) + square(right - left));
        const Planar base{cuts_[i] - width / 2, (left + right) / 2};
        const Column column = column_over(base);
        const double seepage = section_.water.empty()
                                   ? 0
                                   : section_.water_weight * (height_at(section_.water, cuts_[i]) -
                                                              height_at(section_.water, cuts_[i - 1]));
        const double scale = factors_.weight;
        Slice& slice = slices_.emplace_back(Slice{
            base.x, width, (right - left) / length, width / length, 0, 0, 0, std::max(column.cohesion, 0.0),
            std::max(column.friction, 0.0), scale * section_.pore_pressure_ratio * column.weight});
        apply(base,
              -scale * Planar{factors_.horizontal * width * column.weight + seepage * column.submerged,
                              width * ((1 - factors_.vertical) * column.weight -
                                       section_.water_weight * column.submerged)},
              circle.centre, slice);
        slice.moment -=
            scale * (factors_.horizontal * width * column.weight_moment + seepage * column.submerged_moment);
        left = right;
    }
    add_surface_loads(arc);
    add_reinforcement(arc);
    return slices_;
}

double Slicer::bishop(const Arc& arc) {
    return solve_bishop(slice(arc), arc.circle.radius);
}

double Slicer::spencer(const Arc& arc, double* inclination) {
    const double first = bishop(arc);
    if (first >= unlimited || first <= 0) return first;
    const Planar chord = arc.entry - arc.exit;
    const double driving = driving_force(slices_, arc.circle.radius);
    for (const double fraction : {0.6, 0.1}) {
        const std::optional<Planar> found =
            solve_spencer(slices_, driving, {first, fraction * std::atan2(chord.y, chord.x)});
        if (!found) continue;
        if (inclination != nullptr) *inclination = found->y;
        return found->x;
    }
    return unlimited;
}

}  // namespace jakago::design
