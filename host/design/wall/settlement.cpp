#include "host/design/wall/settlement.hpp"

#include <utility>

#include "host/io/units.hpp"

namespace jakago::design {
namespace {

/// EN 1997-1, 6.6.2.
constexpr double least_stress_ratio = 0.2;
/// Terzaghi's time factor.
constexpr double at_90_percent = 0.848;

struct PlacedLoad {
    double from, to, pressure;
};

/// The effective weight of the soil between two levels.
double weight_between(const WallSpec& wall, double x, double low, double high, bool with_existing) {
    double weight = 0;
    if (high <= low) return 0;
    wall.strata.along({x, low}, {x, high},
                      [&](const Planar& from, const Planar& to, const Strata::Band& band, const Point&) {
                          const Material& soil = wall.strata.soils[band.zone];
                          const double buoyancy =
                              band.is_wet && wall.water ? (1 - soil.porosity) * wall.water->unit_weight : 0;
                          if (with_existing || !wall.strata.is_existing(band.zone))
                              weight += (soil.unit_weight - buoyancy) * std::abs(to.y - from.y);
                      });
    return weight;
}

/// The wall, and all that is placed with it above its base.
std::vector<PlacedLoad> placed_loads(const WallSpec& wall, double pressure) {
    constexpr double far = 1e4;
    const double heel = wall.courses[0].heel().x;
    std::vector<PlacedLoad> loads{{-far, 0, weight_between(wall, -1e-3, 0, wall.foundation.embedment, false)},
                                  {0, heel, pressure}};
    if (!wall.backfill) return loads;
    const Planar top = wall.fill_top();
    for (double from = heel, width = wall.height() / 4; from < far; from += width, width *= 1.5) {
        const double x = from + width / 2;
        loads.push_back({from, from + width,
                         weight_between(wall, x, 0, top.y + wall.backfill->rise_at(x - top.x), false)});
    }
    for (const WallSpec::Strip& strip : wall.backfill->all_loads()) {
        if (strip.action != Action::accidental && top.x + strip.to > heel)
            loads.push_back(
                {std::max(top.x + strip.from, heel), std::min(top.x + strip.to, far), strip.pressure});
    }
    return loads;
}

double stress_under(const std::vector<PlacedLoad>& loads, double x, double depth) {
    const auto to_edge = [&](double edge) {
        const double angle = std::atan2(edge - x, depth);
        return (angle + std::sin(2 * angle) / 2) / std::numbers::pi;
    };
    double sum = 0;
    for (const auto& [from, to, pressure] : loads) sum += pressure * (to_edge(to) - to_edge(from));
    return sum;
}

/// In first loading, at that vertical stress.
double constrained_modulus(const Material& soil, double stress) {
    if (const auto* hardening = std::get_if<HardeningSoilSpec>(&soil.law)) {
        const double shift =
            hardening->strength.cohesion / std::tan(std::max(hardening->strength.friction, degree));
        return hardening->e_oedometer * std::pow((std::max(stress, hardening->least_stress) + shift) /
                                                     (hardening->reference_stress + shift),
                                                 hardening->power);
    }
    const Elastic<double> elastic = elasticity_of(soil).law();
    return elastic.lame + 2 * elastic.shear;
}

Settlement column_at(const WallSpec& wall, const std::vector<PlacedLoad>& loads, double x, double base) {
    const double rock = !wall.bedrock.empty()           ? base - height_at(wall.bedrock, x)
                        : wall.foundation.has_firm_base ? wall.foundation.depth
                                                        : unlimited;
    Settlement found;
    double overburden = 0;
    double slowness = 0;  // the sum of thickness over the root of cv, since the last soil that drains
    const auto drain = [&](double ways) {
        found.time_90 = std::max(found.time_90, at_90_percent * square(std::exchange(slowness, 0) / ways));
    };
    for (const Strata::Layer& layer : wall.strata.under({x, base - 1e-3})) {
        const Material& soil = layer.material;
        const double end = std::min(base - layer.base, rock);
        if (!drains_slowly(soil)) drain(2);
        Settlement::Layer own{soil.name, found.depth, 0, 0};
        while (found.depth < end - 1e-9) {
            const double step = std::min(0.02 * (wall.height() + found.depth), end - found.depth);
            const double weight =
                weight_between(wall, x, base - found.depth - step, base - found.depth, true);
            const double stress = stress_under(loads, x, found.depth + step / 2);
            if (rock >= unlimited &&
                (stress < least_stress_ratio * overburden || found.depth > 50 * wall.height()))
                break;
            const double modulus = constrained_modulus(soil, overburden + (weight + stress) / 2);
            own.settlement += stress * step / modulus;
            if (drains_slowly(soil))
                slowness += step / std::sqrt(soil.permeability.value_or(1) * modulus / (1000 * gravity));
            overburden += weight;
            found.depth += step;
        }
        own.to = found.depth;
        found.total += own.settlement;
        if (own.to > own.from) found.layers.push_back(own);
        if (found.depth < end - 1e-9 || end >= rock) break;
    }
    drain(1);
    return found;
}

}  // namespace

std::optional<Settlement> settlement_of(const WallSpec& section, double force) {
    if (section.foundation.is_rigid || !section.foundation.has_stiffness) return {};
    const Planar heel = section.courses[0].heel();
    const double pressure = std::max(force, 0.0) / heel.x;
    const std::vector<PlacedLoad> loads = placed_loads(section, pressure);
    Settlement most;
    for (const double part : {0.25, 0.5, 0.9})
        most = std::max(most, column_at(section, loads, part * heel.x, part * heel.y),
                        [](const Settlement& a, const Settlement& b) { return a.total < b.total; });
    most.pressure = pressure;
    return most;
}

Json Settlement::json() const {
    return {{"total", total}, {"depth", depth}, {"time_90", time_90 > 0 ? Json(time_90) : Json()}};
}

void Settlement::add_to(report::Page& page, const Notation& say) const {
    using enum Unit;
    page.heading(say("Settlement, in one dimension", "一次元の沈下量"));
    page.paragraph(fmt::format(
        fmt::runtime(
            say("It is the sum of Δσ Δz / Eoed, under Boussinesq's stresses from the fill, its loads and {} "
                "on the base. It goes down to a firm base, or to where Δσ is a fifth of the overburden.",
                "盛土、載荷重および底面の {} による Boussinesq の増加応力から Δσ Δz / Eoed "
                "を合計する。基盤、または Δσ が土被り圧の 1/5 となる深さまでとする。")),
        say.with_name(Settlement::pressure, Unit::pressure)));
    TextTable table{{say("soil", "土層"), say.heading(say("depth", "深さ"), length),
                     say.heading(say("settlement", "沈下量"), fine_length)}};
    const auto rounded = [&](double value) {
        return fmt::format(say.us_units ? fmt::runtime("{:.2f}") : fmt::runtime("{:.1f}"),
                           value / (say.us_units ? 0.0254 : 1e-3));
    };
    for (const Layer& layer : layers)
        table.push_back({layer.soil, say.number(layer.from, length) + " – " + say.number(layer.to, length),
                         rounded(layer.settlement)});
    table.push_back({say("total", "合計"), "", rounded(total)});
    page.table(table);
    if (time_90 > 0)
        page.paragraph(
            fmt::format(fmt::runtime(say("By Terzaghi's theory, 90% of it takes {:.3g} years.",
                                         "Terzaghi の理論では、圧密度 90% に {:.3g} 年を要する。")),
                        time_90 / year));
}

}  // namespace jakago::design
