#include "host/design/wall/bearing.hpp"

namespace jakago::design {
namespace {

using std::numbers::pi;

/// The steepest sight line from the wall down to the ground in front, within a distance.
double fall_within(const Polyline& front, double reach) {
    double steepest = std::max(std::atan2(-height_at(front, reach), reach), 0.0);
    for (const Planar& point : front) {
        if (point.x > 0 && point.x < reach) steepest = std::max(steepest, std::atan2(-point.y, point.x));
    }
    return steepest;
}

/// How far Prandtl's mechanism reaches beyond a strip.
double mechanism_length(double width, double friction) {
    return width * std::tan(pi / 4 + friction / 2) * std::exp(pi / 2 * std::tan(friction));
}

std::optional<SoilStrength> strength_of(const Material& ground, bool by_dilation) {
    const std::optional<SoilStrength> soil = soil_of(ground);
    if (!soil || !by_dilation || is_undrained(ground)) return soil;
    const double friction = davis_friction(soil->friction, soil->dilation);
    return SoilStrength{soil->cohesion * std::tan(friction) / std::tan(soil->friction), friction};
}

}  // namespace

std::vector<Strata::Layer> layers_under(const WallSpec& wall, const Planar& base) {
    const double rock = wall.bedrock.empty() ? -unlimited : height_at(wall.bedrock, base.x);
    if (!wall.foundation.material || rock > base.y - 2e-3) return {};
    std::vector<Strata::Layer> layers = wall.strata.under(base - Planar{0, 1e-3});
    while (layers.size() > 1 && layers.end()[-2].base <= rock) layers.pop_back();
    while (!layers.empty() && !soil_of(layers.back().material)) layers.pop_back();
    return layers;
}

void Bearing::solve() {
    capacity = 0;
    if (width <= depth || normal_force <= 0) return;
    const double cohesion = soil.cohesion;
    const double friction = std::tan(soil.friction);
    if (is_undrained()) {
        factors = {pi + 2, 1, 0};
        inclination = {(1 + std::sqrt(std::max(1 - shear_force / std::max(width * cohesion, tiny), 0.0))) / 2,
                       1, 1};
        base = {1 - 2 * tilt / (pi + 2), 1, 1};
        ground = {1 - 2 * ground_slope / (pi + 2), square(std::max(1 - std::tan(ground_slope), 0.0)), 1};
    } else {
        const double nq = std::exp(pi * friction) * square(std::tan(pi / 4 + soil.friction / 2));
        const auto triple = [=](double q, double gamma) {
            return Point{std::max(q - (1 - q) / (nq - 1), 0.0), q, gamma};
        };
        const double ratio = std::max(1 - shear_force / (normal_force + width * cohesion / friction), 0.0);
        const double tilted = square(1 - tilt * friction);
        const double falling = square(std::max(1 - std::tan(ground_slope), 0.0));
        factors = {(nq - 1) / friction, nq, 2 * (nq - 1) * friction};
        inclination = triple(square(ratio), ratio * square(ratio));
        base = triple(tilted, tilted);
        ground = triple(falling, falling);
        const double left = std::pow(std::max(1 - shake / friction, 0.0), 0.35);  // Paolucci and Pecker
        inertia = {std::max(1 - 0.32 * shake, 0.0), left, left};
    }
    const Point stresses{cohesion, overburden, unit_weight * width / 2};
    for (int term = 0; term < 3; ++term)
        capacity +=
            stresses[term] * factors[term] * inclination[term] * base[term] * ground[term] * inertia[term];
}

/// Layers may dip, so those under the toe, the middle and the heel are each taken as if they were level.
Footing::Footing(const SectionLoads& loads, const Joint& base, double tilt, bool is_guard)
    : front_(loads.wall().foundation.surface) {
    const WallSpec& wall = loads.wall();
    const double middle = base.width / 2;
    for (const double across : {1e-3, middle, base.width - 1e-3}) {
        const Planar place = base.toe + across * Planar{std::cos(tilt), -std::sin(tilt)};
        double top = 0;
        for (const Strata::Layer& layer : layers_under(wall, place)) {
            const double level = std::exchange(top, std::min(layer.base, 0.0));
            const std::optional<SoilStrength> soil = strength_of(layer.material, is_guard);
            if (!soil) continue;
            const double below =
                -loads.on(column_over({middle, level - base.width}, level), layer.material).force.y /
                column_width;
            const double inertia =
                is_guard ? loads.loading().shake.x * layer.material.unit_weight * base.width : 0;
            layers_.push_back(
                {.soil = *soil,
                 .tilt = level < 0 ? 0 : std::max(tilt, 0.0),
                 .overburden = loads.soil_over({ahead_of(wall), level}, wall.foundation.embedment),
                 .unit_weight = std::max(below, 0.0) / base.width,
                 .shake = inertia / std::max(below, tiny),
                 .depth = -level,
                 .cover = loads.soil_over({middle, level}, 0)});
        }
        if (!wall.ground && wall.courses[0].tier == 0) break;
    }
}

std::optional<Bearing> Footing::bearing(const Joint& base) const {
    std::optional<Bearing> least;
    for (Bearing layer : layers_) {
        layer.width = base.effective_width() + layer.depth;
        layer.normal_force = base.normal_force + layer.cover * layer.width;
        layer.shear_force = std::abs(base.shear_force);
        if (front_.size() > 1)
            layer.ground_slope =
                fall_within(front_, mechanism_length(layer.width, layer.soil.friction) + layer.depth / 2);
        layer.solve();
        if (!least || layer.at_the_base() < least->at_the_base()) least = layer;
    }
    return least;
}

Load passive_above(const SectionLoads& loads, const Planar& toe, bool is_guard) {
    constexpr int strips = 20;
    const WallSpec::Foundation& foundation = loads.wall().foundation;
    const double depth = foundation.embedment - toe.y;
    Load load;
    if (!foundation.material || depth <= 0 || loads.wall().required.passive == 0) return load;
    for (int i = 0; i < strips; ++i) {
        const Planar at{ahead_of(loads.wall()), toe.y + (i + 0.5) * depth / strips};
        const std::optional<SoilStrength> soil = strength_of(loads.wall().strata.at(at), is_guard);
        if (!soil) continue;
        const double phi = soil->friction;
        const double fall = fall_within(foundation.surface, 3 * depth * std::tan(pi / 4 + phi / 2));
        const Planar pull = loads.on_soil(column_over(at, foundation.embedment)).force;
        const double tilt = std::min(std::atan2(-pull.x, std::max(-pull.y, tiny)), std::numbers::pi / 3);
        const double root = std::cos(phi - std::min(tilt, phi)) / std::cos(std::min(tilt, phi)) /
                            (1 - std::sqrt(std::sin(phi) * std::sin(std::max(phi - fall - tilt, 0.0)) /
                                           (std::cos(fall) * std::cos(tilt))));
        const double pressure = root * root * loads.soil_over(at, foundation.embedment) +
                                2 * root * soil->cohesion * (1 - std::sin(fall));
        load = load + Load::at(at, {loads.wall().required.passive * pressure * depth / strips, 0});
    }
    return load;
}

}  // namespace jakago::design
