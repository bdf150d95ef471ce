#include "host/design/wall/sheet/workings.hpp"

namespace jakago::design {
namespace {

std::string name_of(const Notation& say, const BodyForce& force) {
    constexpr std::array english{"course {}",
                                 "soil on the wall",
                                 "less the wedge's soil where baskets are",
                                 "water",
                                 "free water in the earthquake",
                                 "permanent thrust",
                                 "thrust of other loads",
                                 "crest load",
                                 "barrier",
                                 "factored loads over it",
                                 "the tier above"};
    constexpr std::array japanese{"{} 段目",
                                  "壁体上の土",
                                  "くさびと重なるかご部分の控除",
                                  "水",
                                  "動水圧",
                                  "永続荷重の土圧",
                                  "変動荷重の土圧",
                                  "天端荷重",
                                  "防護柵",
                                  "上載荷重（係数込み）",
                                  "上段の壁"};
    const auto index = static_cast<int>(force.source);
    return fmt::format(fmt::runtime(say(english[index], japanese[index])), force.course);
}

void add_sliding(Working& working, const Notation& say, const FreeBody& body, const Resultant& found) {
    using enum Unit;
    const Joint& joint = found.joint;
    const double normal = std::max(joint.normal_force, 0.0);
    if (body.adhesion > 0) {
        working.add(say("adhesion", "付着力"), "C = min(ca (B − 2|e|), 3 N)", "min({} × {}, 3 × {})",
                    {{body.adhesion, pressure}, {joint.effective_width(), length}, {normal, force}},
                    found.adhesion, force);
    } else if (found.adhesion > 0) {
        working.add(say("the mesh's apparent cohesion, within the lacing's strength",
                        "金網の見かけの粘着力（結束の強さまで）"),
                    "C", found.adhesion, force);
    }
    const double grip = normal * std::tan(body.friction) + found.adhesion;
    working.add(say("grip", "摩擦抵抗"), "G = N tan δb + C", "{} × tan {} + {}",
                {{normal, force}, {body.friction, angle}, {found.adhesion, force}}, grip, force);
    if (found.grip < grip)
        working.add(
            say("but the undrained ground, or the tail, allows only", "非排水地盤または補強材による上限"),
            "G", found.grip, force);
    working.add(say("resisting", "抵抗力"), "R = G + (ΣV − Pv) sin α + T cos α",
                "{} + {} × sin {} + {} × cos {}",
                {{found.grip, force},
                 {-found.rest.force.y, force},
                 {body.tilt, angle},
                 {(body.tails + body.passive).force.x, force},
                 {body.tilt, angle}},
                found.sliding.resisting, force);
    working.add(say("driving", "滑動力"), "E = ΣH cos α − Pv sin α", "{} × cos {} − {} × sin {}",
                {{-(found.thrust + found.rest).force.x, force},
                 {body.tilt, angle},
                 {-found.thrust.force.y, force},
                 {body.tilt, angle}},
                found.sliding.driving, force);
}

void add_mean_pressure(Working& working, std::string_view what, const Joint& joint) {
    using enum Unit;
    working.add(what, "σ = N / (B − 2|e|)", "{} / ({} − 2 × {})",
                {{joint.normal_force, force}, {joint.width, length}, {std::abs(joint.eccentricity), length}},
                joint.mean_pressure(), pressure);
}

void add_edge_pressure(Working& working, std::string_view what, const Joint& joint) {
    using enum Unit;
    const double offset = std::abs(joint.eccentricity);
    if (offset <= joint.width / 6) {
        working.add(
            what, "N / B (1 + 6|e| / B)", "{} / {} × (1 + 6 × {} / {})",
            {{joint.normal_force, force}, {joint.width, length}, {offset, length}, {joint.width, length}},
            joint.edge_pressure(), pressure);
    } else {
        working.add(what, "2 N / (3 (B / 2 − |e|))", "2 × {} / (3 × ({} / 2 − {}))",
                    {{joint.normal_force, force}, {joint.width, length}, {offset, length}},
                    joint.edge_pressure(), pressure);
    }
}

void add_bearing_factors(Working& working, const Notation& say, const Bearing& b) {
    using enum Unit;
    const double phi = b.soil.friction;
    if (b.is_undrained()) {
        working.add(say("inclination of the load", "荷重の傾斜"), "ic = (1 + √max(1 − H / (B′ cu), 0)) / 2",
                    "(1 + √(max(1 − {} / ({} × {}), 0))) / 2",
                    {{b.shear_force, force}, {b.width, length}, {b.soil.cohesion, pressure}}, b.inclination.x,
                    none);
        working.add(say("tilt of the base", "底面の傾斜"), "bc = 1 − 2 α / (π + 2)", b.base.x, none);
        if (b.ground_slope > 0)
            working.add(say("fall of the ground", "前面の傾斜"), "gc = 1 − 2 β / (π + 2)", b.ground.x, none);
        return;
    }
    working.add(say("bearing factors", "支持力係数"), "Nq = exp(π tan φ) tan²(45° + φ / 2)",
                "exp(π × tan {}) × (tan {})²", {{phi, angle}, {std::numbers::pi / 4 + phi / 2, angle}},
                b.factors.y, none);
    working.add("", "Nc = (Nq − 1) / tan φ", "({} − 1) / tan {}", {{b.factors.y, none}, {phi, angle}},
                b.factors.x, none);
    working.add("", "Nγ = 2 (Nq − 1) tan φ", "2 × ({} − 1) × tan {}", {{b.factors.y, none}, {phi, angle}},
                b.factors.z, none);
    working.add(say("inclination of the load", "荷重の傾斜"),
                "iq = max(1 − H / (N + B′ c / tan φ), 0)², iγ = iq^1.5",
                "(max(1 − {} / ({} + {} × {} / tan {}), 0))²",
                {{b.shear_force, force},
                 {b.normal_force, force},
                 {b.width, length},
                 {b.soil.cohesion, pressure},
                 {phi, angle}},
                b.inclination.y, none);
    if (b.shake > 0) {
        working.add(
            say("the ground's own inertia, by which (i b g) is multiplied", "地盤の慣性力（i b g に乗じる）"),
            "(1 − k / tan φ)^0.35; for c, 1 − 0.32 k", "(max(1 − {} / tan {}, 0))^0.35",
            {{b.shake, none}, {phi, angle}}, b.inertia.y, none);
    }
    if (b.tilt > 0)
        working.add(say("tilt of the base", "底面の傾斜"), "bq = bγ = (1 − α tan φ)²", "(1 − {} × tan {})²",
                    {{b.tilt, none}, {phi, angle}}, b.base.y, none);
    if (b.ground_slope > 0)
        working.add(say("fall of the ground", "前面の傾斜"), "gq = gγ = (1 − tan β)²", "(1 − tan {})²",
                    {{b.ground_slope, angle}}, b.ground.y, none);
}

void add_capacity(Working& working, const Notation& say, const Bearing& b) {
    using enum Unit;
    if (b.capacity == 0 && b.factors.y == 0) return;
    if (b.depth > 0)
        working.add(say("depth of the layer that governs", "支配する地層の深さ"), "z", b.depth, length);
    working.add(say("effective width", "有効載荷幅"), b.depth > 0 ? "B′ = B − 2|e| + z" : "B′ = B − 2|e|",
                b.width, length);
    add_bearing_factors(working, say, b);
    const auto product = [&](int term) {
        return b.inclination[term] * b.base[term] * b.ground[term] * b.inertia[term];
    };
    working.add(say("capacity; each f becomes f − (1 − f) / (Nq − 1) in the first term",
                    "極限支持力度（第 1 項の各係数 f は f − (1 − f) / (Nq − 1)）"),
                "qu = c Nc (i b g)c + q Nq (i b g)q + ½ γ B′ Nγ (i b g)γ",
                "{} × {} × {} + {} × {} × {} + 0.5 × {} × {} × {} × {}",
                {{b.soil.cohesion, pressure},
                 {b.factors.x, none},
                 {product(0), none},
                 {b.overburden, pressure},
                 {b.factors.y, none},
                 {product(1), none},
                 {b.unit_weight, unit_weight},
                 {b.width, length},
                 {b.factors.z, none},
                 {product(2), none}},
                b.capacity, pressure);
    if (b.depth > 0) {
        working.add(say("as a pressure under the wall", "壁体底面での値"), "(qu − σv) B′ / (B′ − z)",
                    "({} − {}) × {} / ({} − {})",
                    {{b.capacity, pressure},
                     {b.cover, pressure},
                     {b.width, length},
                     {b.width, length},
                     {b.depth, length}},
                    b.at_the_base(), pressure);
    }
}

void add_face(Working& working, const Notation& say, const FaceLoad& face, LimitState state) {
    using enum Unit;
    working.add(
        say("the stone's pressure, with K the mean of its K0 and Ka", "中詰材の側圧（K は K0 と Ka の平均）"),
        "p = max(K σ − 2 c √Ka, 0)", "max({} × {} − {}, 0)",
        {{face.coefficient, none}, {face.vertical, pressure}, {face.relief, pressure}}, face.pressure(),
        pressure);
    if (state == LimitState::ties || state == LimitState::frame) return;
    working.add(say("pull on an edge of the face, for a span of s by l", "前面金網の縁の張力（支間 s × l）"),
                "S = p s l / (s + l)", "{} × {} × {} / ({} + {})",
                {{face.pressure(), pressure},
                 {face.height, length},
                 {face.length, length},
                 {face.height, length},
                 {face.length, length}},
                face.on_an_edge(), force);
    if (state == LimitState::mesh) {
        if (face.stiffness > 0)
            working.add(say("the pull that stretches welded mesh into its sag", "溶接金網がたわむときの張力"),
                        "C = ∛(EA S² / 24)", "({} × {}² / 24)^0.33333",
                        {{face.stiffness, force}, {face.on_an_edge(), force}}, face.as_a_cable(), force);
        return working.add(
            say("pull in the mesh, with a = √(h / B), up to √2", "金網の張力（a = √(h / B)、√2 まで）"),
            "max(S, a max(1.5 S, 0.75 C))", "max({}, {} × max(1.5 × {}, 0.75 × {}))",
            {{face.on_an_edge(), force},
             {face.slenderness, none},
             {face.on_an_edge(), force},
             {face.as_a_cable(), force}},
            face.on_the_mesh(), force);
    }
    working.add(
        say("with the shear that friction leaves, over n of lacing", "摩擦を超えるせん断力を結束長 n で分担"),
        "S + ΔE / n", "{} + {} / {}", {{face.on_an_edge(), force}, {face.slip, force}, {face.edges, none}},
        face.on_the_lacing(), force);
}

void add_tail(Working& working, const Notation& say, const TailLoad& tail, LimitState state) {
    using enum Unit;
    const bool is_rankines = tail.rankine > (1 + 1e-3) * tail.earth;
    working.add(
        fmt::format(fmt::runtime(say("its load, from heights {} to {}", "分担する荷重（高さ {} から {}）")),
                    say.number(tail.from, length), say.number(tail.to, length)),
        is_rankines ? say("T = Rankine's Ka σv Sv + inertia and barrier",
                          "T = ランキン土圧 Ka σv Sv + 慣性力と防護柵")
                    : say("T = thrust + inertia and barrier", "T = 土圧 + 慣性力と防護柵"),
        "{} + {}", {{std::max(tail.earth, tail.rankine), force}, {tail.other, force}}, tail.tension(), force);
    const Anchorage& held = tail.anchorage;
    if (state == LimitState::connection && !held.connection.stated)
        working.add(
            say("its grip under the baskets' weight, and the lacing through it",
                "かごの自重による摩擦と結束による連結部の抵抗"),
            "2 W tan δ + L", "2 × {} × tan {} + {}",
            {{held.connection.clamping, force}, {held.friction, angle}, {held.connection.lacing, force}},
            held.connection.strength(), force);
    if (state != LimitState::pull_out) return;
    working.add(
        say("its grip behind the wedge", "すべり面より奥の引抜き抵抗"), "2 α Le σv tan δ",
        "2 × {} × {} × {} × tan {}",
        {{held.scale, none}, {held.length, length}, {held.overburden, pressure}, {held.friction, angle}},
        held.grip(), force);
}

void add_bearing(Working& working, const Notation& say, const FreeBody& body, const Resultant& found) {
    using enum Unit;
    if (found.bearing && body.combination.guards_bearing) {
        working.add(
            say("the friction that its dilation allows (Davis)", "ダイレイタンシーによる摩擦角（Davis）"),
            "tan φ* = sin φ cos ψ / (1 − sin φ sin ψ)", found.bearing->soil.friction, angle);
    }
    if (found.bearing) add_capacity(working, say, *found.bearing);
    add_mean_pressure(working, say("pressure on the ground", "地盤反力度"), found.joint);
}

void add_piping(Working& working, const Notation& say, const Piping& flow) {
    working.add(say("gradient under the wall", "壁体下の動水勾配"), "i = Δh / (B + D)", "{} / {}",
                {{flow.head, Unit::length}, {flow.path, Unit::length}}, flow.head / flow.path, Unit::none);
}

void add_slide(Working& working, const Notation& say, const SurfaceSlide& slide) {
    working.add(say("friction on the surface; in front, Davis's if that governs",
                    "表層の摩擦角（前面は Davis の値も考慮）"),
                "φ", slide.friction, Unit::angle);
    working.add(say("its slope", "のり面の傾き"), "β", slide.slope, Unit::angle);
    working.add(say("the tilt of its effective weight", "見かけの地震合成角"), "θ", slide.tilt, Unit::angle);
}

}  // namespace

void add_forces(report::Page& page, const Notation& say, const FreeBody& body, const Resultant& found,
                Working& working) {
    using enum Unit;
    const Joint& joint = found.joint;
    TextTable table{{"", say.heading("A", area), say.heading("H", force), say.heading("z", length),
                     say.heading("V", force), say.heading("x", length), "γH", "γV", "γH H", "γV V", "γH H z",
                     "γV V x"}};
    const auto row = [&](const std::string& name, const Load& load, const Planar& by, double size) {
        const Load design = load.factored(by);
        const auto unless_zero = [&](double test, double value, Unit unit) {
            return std::abs(test) > 1e-3 ? say.number(value, unit) : "";
        };
        const Planar& f = load.force;
        table.push_back(
            {name, unless_zero(size, size, area), unless_zero(f.x, -f.x, force),
             unless_zero(f.x, load.height_above(joint.toe), length), unless_zero(f.y, -f.y, force),
             unless_zero(f.y, load.distance_behind(joint.toe), length),
             std::abs(f.x) > 1e-3 ? fmt::format("{:.3g}", by.x) : "",
             std::abs(f.y) > 1e-3 ? fmt::format("{:.3g}", by.y) : "",
             unless_zero(f.x, -design.force.x, force), unless_zero(f.y, -design.force.y, force),
             unless_zero(load.horizontal().tipping(joint.toe), design.horizontal().tipping(joint.toe),
                         moment),
             unless_zero(load.vertical().tipping(joint.toe), -design.vertical().tipping(joint.toe), moment)});
    };
    for (const BodyForce& one : body.forces)
        row(name_of(say, one), one.load, found.pattern[static_cast<int>(one.group)], one.area);
    const Load sum = found.thrust + found.rest;
    const double overturning = sum.horizontal().tipping(joint.toe);
    const double restoring = -sum.vertical().tipping(joint.toe);
    table.push_back({"Σ", "", "", "", "", "", "", "", say.number(-sum.force.x, force),
                     say.number(-sum.force.y, force), say.number(overturning, moment),
                     say.number(restoring, moment)});
    if (body.tails.force.x > 0) row(say("tails, T", "補強材 T"), body.tails, {1, 1}, 0);
    if (body.passive.force.x > 0) row(say("passive resistance, T", "受働抵抗 T"), body.passive, {1, 1}, 0);
    page.table(table, "dense");

    const Load& held = found.called_on;
    if (held.force.x > 0) {
        working.add(
            say("the part of T that is called on, to centre the force", "合力を中央に戻すまでに働く T"), "Tc",
            held.force.x, force);
        working.add(say("its height", "その作用高さ"), "zc", held.height_above(joint.toe), length);
    }
    working.add(
        say("normal force", "垂直力"),
        held.force.x > 0 ? "N = ΣV cos α + (ΣH − Tc) sin α" : "N = ΣV cos α + ΣH sin α",
        "{} × cos {} + {} × sin {}",
        {{-sum.force.y, force}, {body.tilt, angle}, {-(sum + held).force.x, force}, {body.tilt, angle}},
        joint.normal_force, force);
    if (joint.normal_force <= 0) return;
    working.add(say("eccentricity, toward the toe", "偏心量（つま先側が正）"),
                held.force.x > 0 ? "e = B / 2 − (ΣVx + Tc zc − ΣHz) / N" : "e = B / 2 − (ΣVx − ΣHz) / N",
                "{} / 2 − ({} − {}) / {}",
                {{joint.width, length},
                 {restoring - held.tipping(joint.toe), moment},
                 {overturning, moment},
                 {joint.normal_force, force}},
                joint.eccentricity, length);
}

void add_check(Working& working, const Notation& say, const WorkedCheck& worked) {
    using enum Unit;
    const Check& check = worked.check;
    const LimitState state = worked.state;
    const FreeBody* body = worked.body.get();
    const Resultant& found = worked.resultant;
    const std::string name = say(check.name.c_str(), check.japanese_name.c_str());
    const auto add_ratio = [&](const char* formula, Unit unit) {
        working.add(name, formula, check.found < unlimited ? "{} / {}" : "{} : {}",
                    {{check.resistance.value_or(0), unit}, {check.effect.value_or(0), unit}}, check.found,
                    none);
    };
    switch (state) {
        case LimitState::sliding:
            add_sliding(working, say, *body, found);
            add_ratio("R / E", force);
            break;
        case LimitState::overturning:
            add_ratio((body->tails + body->passive).force.x > 0 ? "(ΣVx + T z) / ΣHz" : "ΣVx / ΣHz", moment);
            break;
        case LimitState::eccentricity:
            working.add(name, "|e|", check.found, length);
            break;
        case LimitState::bearing:
            add_bearing(working, say, *body, found);
            add_ratio("qu / σ", pressure);
            break;
        case LimitState::joint_pressure:
        case LimitState::allowable:
            state == LimitState::allowable && body->conventions().edge_pressure > 0
                ? add_edge_pressure(working, name, found.joint)
                : add_mean_pressure(working, name, found.joint);
            break;
        case LimitState::mesh:
        case LimitState::lacing:
        case LimitState::ties:
        case LimitState::frame:
            add_face(working, say, face_load(*body, found).value(), state);
            add_ratio(state == LimitState::ties    ? "A fy / (p s l)"
                      : state == LimitState::frame ? "(2 A fy + R (h + b)) / (p h b)"
                                                   : say("strength / pull", "強さ / 張力"),
                      state == LimitState::ties || state == LimitState::frame ? point_force : force);
            break;
        case LimitState::rupture:
        case LimitState::pull_out:
        case LimitState::connection:
            add_tail(working, say, tail_load(*body, worked.part), state);
            add_ratio("R / T", force);
            break;
        case LimitState::tail_length:
        case LimitState::embedment:
            add_ratio(say("given / least allowed", "計画値 / 最小値"), length);
            break;
        case LimitState::tail_spacing:
            add_ratio(say("most allowed / given", "最大値 / 計画値"), length);
            break;
        case LimitState::piping:
            add_piping(working, say, piping_under(body->wall()).value());
            add_ratio(say("allowed / i", "許容値 / i"), none);
            break;
        case LimitState::slenderness:
            add_ratio(say("width / least width for the height retained", "幅 / 背面土高さに必要な幅"),
                      length);
            break;
        case LimitState::slope:
            add_slide(working, say, surface_slide(*body, worked.part == 1).value());
            add_ratio("tan φ / tan(β + θ)", none);
    }
    working.judge(check);
}

}  // namespace jakago::design
