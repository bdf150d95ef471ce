#include "host/materials/wire/leg_paths.hpp"

#include <omp.h>

#include <random>
#include <stdexcept>

#include "host/materials/wire/quarter_wire.hpp"

namespace jakago {
namespace {

constexpr double widest_turn = 0.55;
constexpr int steps_per_stretch = 12;

/// The standard's distributions differ between libraries, but its generators do not.
class Dice {
public:
    explicit Dice(std::uint32_t seed) : generator_(seed) {}
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(generator_()), -32);
    }

private:
    std::mt19937 generator_;
};

void move_or_throw(QuarterWire& wire, const Vec2<double>& pose) {
    if (!wire.move_to(pose)) throw std::runtime_error("the analysis of the mesh's wire found no equilibrium");
}

}  // namespace

LegLimits find_limits(const Weave& weave) {
    LegLimits limits{.slack = (std::numbers::pi - 2) * weave.eccentricity() / weave.leg_length(),
                     .turn = widest_turn};
    const double step = (limits.slack + weave.wire.elongation) / 60;

    QuarterWire pulled(weave);
    while (pulled.elongation() < weave.wire.elongation) {
        const LegSample last{pulled.pose(), pulled.force()};
        const double last_elongation = pulled.elongation();
        move_or_throw(pulled, {last.pose.x + step, 0});
        const double fraction =
            (weave.wire.elongation - last_elongation) / (pulled.elongation() - last_elongation);
        limits.breaking_strain = last.pose.x + fraction * step;
        limits.breaking_force = last.force.x + fraction * (pulled.force().x - last.force.x);
    }

    QuarterWire pushed(weave);
    for (int i = 1; i <= 16 && pushed.move_to({-step * i * i / 32, 0}); ++i) {
        limits.compression = std::max(limits.compression, -0.3 * pushed.force().x);
    }
    return limits;
}

LegPath follow(const Weave& weave, const LegLimits& limits, const std::vector<Vec2<double>>& corners,
               int steps) {
    QuarterWire wire(weave);
    LegPath path;
    for (const Vec2<double>& corner : corners) {
        const Vec2<double> start = wire.pose();
        for (int i = 1; i <= steps; ++i) {
            const double t = static_cast<double>(i) / steps;
            const Vec2<double> pose = start + (t * (0.1 + 0.9 * t)) * (corner - start);
            QuarterWire next = wire;
            if (!next.move_to(pose)) return path;
            if (next.force().x < -limits.compression && pose.x < wire.pose().x) break;
            wire = std::move(next);
            path.push_back({pose, wire.force()});
        }
    }
    return path;
}

std::vector<LegPath> random_paths(const Weave& weave, const LegLimits& limits, PathKind kind, int count,
                                  std::uint32_t seed, const StopRequest& wants_stop) {
    Dice dice(seed);
    std::vector<std::vector<Vec2<double>>> plans(count);
    for (int i = 0; i < count; ++i) {
        // Sizes are spread evenly over the paths, and crowded toward the small ones that walls mostly see.
        const double size = (i + dice.between(0, 1)) / count;
        const double reach = limits.breaking_strain * (0.03 + size * std::sqrt(size));
        const double sweep = limits.turn * std::pow(dice.between(0.1, 1), 2);
        Vec2<double> at{reach, (i % 2 == 0 ? sweep : -sweep)};
        for (int stretch = 0; stretch < (kind == PathKind::monotonic ? 1 : 4); ++stretch) {
            plans[i].push_back(at);
            const double back = at.x - std::min(reach, 0.15 * limits.breaking_strain) * dice.between(0.2, 1);
            const double on = std::min(reach * dice.between(0.9, 1.5), 1.03 * limits.breaking_strain);
            const double strain = stretch % 2 == 0 ? back : on;
            const double drift = square(dice.between(0, 1)) * (sweep * dice.between(-1, 1) - at.y);
            const double in_line = plans[i][0].y * strain / reach;
            at = {strain, kind == PathKind::wandering ? at.y + drift : saturate(in_line, limits.turn)};
        }
    }

    std::vector<LegPath> paths(count);
    for (int first = 0, batch = 8 * omp_get_max_threads(); first < count; first += batch) {
        stop_if_asked(wants_stop);
#pragma omp parallel for schedule(dynamic)
        for (int i = first; i < std::min(first + batch, count); ++i)
            paths[i] = follow(weave, limits, plans[i], steps_per_stretch);
    }
    return paths;
}

}  // namespace jakago
