#include "host/design/wall/sheet/workings.hpp"

namespace jakago::design {
namespace {

void add_design_strengths(Working& working, const Notation& say, const WallSpec& section,
                          const FreeBody& body) {
    using enum Unit;
    const Combination& c = body.combination;
    const auto add_angle = [&](const std::string& what, const char* formula, double given, double design) {
        if (std::abs(design - given) < 1e-9) return;
        working.add(what, formula, "atan(tan {} / {})",
                    {{std::atan(c.friction * std::tan(design)), angle}, {c.friction, none}}, design, angle);
    };
    const auto add_soil = [&](const Material& material) {
        const std::optional<SoilStrength> soil = soil_of(material);
        if (!soil) return;
        add_angle(material.name, "φd = atan(tan φ / γφ)", soil->friction, c.angle_of(soil->friction));
        if (const double by = c.strength_of(soil->friction); by != 1 && soil->cohesion > 0)
            working.add(material.name, "cd = c / γc", "{} / {}", {{soil->cohesion, pressure}, {by, none}},
                        soil->cohesion / by, pressure);
    };
    if (section.backfill) {
        for (const std::size_t zone : section.backfill->zones) add_soil(section.strata.soils[zone]);
        add_angle(say("wall friction", "壁面摩擦角"), "δd = atan(tan δ / γφ)",
                  section.backfill->wall_friction, body.wall().backfill.value().wall_friction);
    }
    for (const Strata::Layer& layer :
         body.is_on_ground() ? layers_under(section, {1e-3, 0}) : std::vector<Strata::Layer>())
        add_soil(layer.material);
    add_angle(say("friction on the joint", "底面の摩擦角"), "δb = atan(tan δ / γφ)",
              std::atan(c.friction * std::tan(body.friction)), body.friction);
}

/// Only where the closed form applies, which is where it gives the wedge's own thrust.
void add_coefficient(Working& working, const Notation& say, const FreeBody& body, const Thrust& thrust,
                     double surcharge) {
    using enum Unit;
    const WallSpec::Backfill& backfill = body.wall().backfill.value();
    const Material soil = body.wall().strata.at(thrust.plane.top + Planar{1e-3, -1e-3});
    const double phi = friction_of(soil);
    const double weight = soil.unit_weight;
    const double delta = thrust.plane.friction;
    const double eta = thrust.plane.lean();
    const double beta = backfill.surface.size() == 2 && backfill.surface[1].x > thrust.wedge.reach.x
                            ? steepest_of(backfill.surface)
                            : 0;
    const double theta = std::atan2(body.shake.x, 1 - body.shake.y);
    const double height = thrust.plane.top.y - thrust.plane.heel.y;
    const double root = std::sqrt(std::sin(phi + delta) * std::sin(phi - theta - beta) /
                                  (std::cos(delta + eta + theta) * std::cos(eta - beta)));
    const double k = square(std::cos(phi - eta - theta) / std::cos(eta) / (1 + root)) /
                     (std::cos(theta) * std::cos(delta + eta + theta));
    const double load = surcharge * std::cos(eta) * std::cos(beta) / std::cos(eta - beta);
    const double closed = k * (1 - body.shake.y) * (weight * height / 2 + load) * height;
    if (!(std::abs(closed / thrust.wedge.thrust - 1) < 1e-3)) return;
    if (theta > 0)
        working.add(say("seismic angle", "地震合成角"), "θ = atan(kh / (1 − kv))", "atan({} / (1 − {}))",
                    {{body.shake.x, none}, {body.shake.y, none}}, theta, angle);
    working.add("", "r = √(sin(φ + δ) sin(φ − θ − β) / (cos(δ + η + θ) cos(η − β)))",
                "√(sin {} × sin {} / (cos {} × cos {}))",
                {{phi + delta, angle},
                 {phi - theta - beta, angle},
                 {delta + eta + theta, angle},
                 {eta - beta, angle}},
                root, none);
    working.add(theta > 0 ? say("Mononobe and Okabe's coefficient", "物部・岡部の土圧係数")
                          : say("Coulomb's coefficient", "クーロンの土圧係数"),
                "K = cos²(φ − η − θ) / (cos θ cos²η cos(δ + η + θ) (1 + r)²)",
                "(cos {})² / (cos {} × (cos {})² × cos {} × (1 + {})²)",
                {{phi - eta - theta, angle},
                 {theta, angle},
                 {eta, angle},
                 {delta + eta + theta, angle},
                 {root, none}},
                k, none);
    working.add(say("the same thrust, from it", "土圧係数による検算"),
                "K (1 − kv) (γ h / 2 + q cos η cos β / cos(η − β)) h", "{} × {} × ({} × {} / 2 + {}) × {}",
                {{k, none},
                 {1 - body.shake.y, none},
                 {weight, unit_weight},
                 {height, length},
                 {load, pressure},
                 {height, length}},
                closed, force);
}

void add_wedge(Working& working, const Notation& say, const Thrust& thrust, const char* name) {
    using enum Unit;
    const Wedge& wedge = thrust.wedge;
    const double phi = std::atan(wedge.friction);
    const Planar pull = -1 * (wedge.soil + wedge.loads);
    if (wedge.fallback) {
        const double theta = std::atan2(-wedge.soil.x, -wedge.soil.y);
        const double eta = thrust.plane.lean();
        working.add(
            say("no wedge is in equilibrium: EN 1998-5, Annex E", "釣り合うくさびがない: EN 1998-5 付属書 E"),
            "K = cos²(φ − η − θ) / (cos θ cos²η cos(δ + η + θ))", "(cos {})² / (cos {} × (cos {})² × cos {})",
            {{phi - eta - theta, angle},
             {theta, angle},
             {eta, angle},
             {thrust.plane.inclination() + theta, angle}},
            *wedge.fallback, none);
        working.add(name, "K (1 − kv) (γ h² / 2 + q h)", "{} × ({} + {})",
                    {{*wedge.fallback, none}, {-wedge.soil.y, force}, {-wedge.loads.y, force}}, wedge.thrust,
                    force);
    } else {
        working.add(say("the worst wedge's slip plane", "最大土圧を与えるすべり角"), "ρ", wedge.angle, angle);
        working.add(say("its area", "くさびの面積"), "A", wedge.area, area);
        working.add(say("its effective weight, and the loads on it", "くさびの有効重量と載荷重"), "V = W + Q",
                    "{} + {}", {{-wedge.soil.y, force}, {-wedge.loads.y, force}}, pull.y, force);
        if (std::abs(pull.x) > 1e-3)
            working.add(say("its inertia and seepage force", "慣性力と浸透力"), "H", pull.x, force);
        if (wedge.cohesion > 0)
            working.add(say("the cohesion along it", "すべり面の粘着力"), "C = Σ c l", wedge.cohesion, force);
        const double relative = wedge.angle - phi;
        working.add(name, "(V sin(ρ − φ) + H cos(ρ − φ) − C cos φ) / cos(ρ − φ − ω)",
                    "({} × sin {} + {} × cos {} − {} × cos {}) / cos {}",
                    {{pull.y, force},
                     {relative, angle},
                     {pull.x, force},
                     {relative, angle},
                     {wedge.cohesion, force},
                     {phi, angle},
                     {relative - thrust.plane.inclination(), angle}},
                    wedge.thrust, force);
    }
    if (const double cracked = thrust.load.size() - wedge.thrust; cracked > 1) {
        working.add(thrust.has_floor
                        ? say("with the least pressure of cohesive fill, and any water in its crack",
                              "最小土圧と亀裂内の水圧を考慮した土圧")
                        : say("with no tension, where the soil cracks", "引張域を除いた土圧"),
                    "P + T", "{} + {}", {{wedge.thrust, force}, {cracked, force}}, thrust.load.size(), force);
    }
}

}  // namespace

void add_thrust_working(report::Page& page, const Notation& say, const WallSpec& section,
                        const FreeBody& body) {
    using enum Unit;
    const ThrustPlane& plane = body.thrust.plane;
    const double height = plane.top.y - plane.heel.y;
    if (!section.backfill || height < 1e-6 || body.thrust.wedge.thrust <= -unlimited) return;
    const WallSpec::Backfill& backfill = *section.backfill;
    Working working(say);
    add_design_strengths(working, say, section, body);
    working.add(say("height of the plane of thrust", "仮想背面の高さ"), "h", height, length);
    working.add(say("its lean from the vertical", "仮想背面の傾き"), "η", plane.lean(), angle);
    working.add(say("the thrust's dip", "土圧の作用角"), "ω = η + δ", "{} + {}",
                {{plane.lean(), angle}, {plane.friction, angle}}, plane.inclination(), angle);
    add_wedge(working, say, body.permanent, say("permanent thrust P", "永続荷重による土圧 P"));
    add_coefficient(working, say, body, body.permanent,
                    backfill.surcharge_action == Action::permanent ? backfill.surcharge : 0);
    if (body.shake.x > 0)
        working.add(say("the part that is there without the earthquake", "うち常時の土圧"), "",
                    body.permanent.without_earthquake, force);
    if (const double added = body.thrust.load.size() - body.permanent.load.size(); added > 1e-3) {
        working.add(say("the other loads go on the wedge, times", "変動荷重の倍率"), "s = γQ / γG",
                    body.load_scale, none);
        add_wedge(working, say, body.thrust, say("thrust with them, P′", "変動荷重を含む土圧 P′"));
        working.add(
            say("their own thrust", "変動荷重による土圧"), "(P′ − P) / s", "({} − {}) / {}",
            {{body.thrust.load.size(), force}, {body.permanent.load.size(), force}, {body.load_scale, none}},
            added / body.load_scale, force);
    }
    working.write(page);
}

}  // namespace jakago::design
