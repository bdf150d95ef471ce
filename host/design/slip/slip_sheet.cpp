// The part of a calculation sheet that is about overall stability.
#include <fmt/format.h>

#include "host/design/section_canvas.hpp"
#include "host/design/sheet.hpp"

namespace jakago::design {
namespace {

/// Round the surfaces, the ground above them and any wall.
SectionCanvas canvas_round(const SlipSection& section, const Slip& slip) {
    Slip box;
    box.hold(slip.critical());
    if (slip.bishop < unlimited) box.hold(points_of(slip.bishops_arc, 16));
    const double span = box.high.x - box.low.x;
    box.low = {std::max(box.low.x - 0.25 * span,
                        (section.surfaces.empty() ? section.exits : section.surfaces[0]).front().x),
               std::min(std::max(section.floor, box.low.y - 0.1 * span), box.low.y - 0.02 * span)};
    box.high.x = std::min(box.high.x + 0.25 * span, section.entries.back().x);
    for (const Region& region : section.regions) box.hold(region.is_basket ? region.outline : Polygon{});
    box.hold(part_of(section.entries, box.low.x, box.high.x));
    return {box.low, box.high + Planar{0, 0.1 * span}, 460};
}

/// `bases` are those of the slices that the sheet lists.
std::string slip_drawing(const Notation& say, const SlipSection& section, const Slip& slip,
                         const Polyline& bases) {
    SectionCanvas canvas = canvas_round(section, slip);
    canvas.add_ground(section);
    for (const Planar& at : bases) canvas.path({at, at + canvas.pixels(0, 5)}, "none", "#1c1c1c");
    if (const Planar top{bases.back().x, height_at(section.entries, bases.back().x)}; section.crack.depth > 0)
        canvas.path({bases.back(), top}, "none", "#1c1c1c", R"(stroke-width="2")");
    double row = 0;
    const auto label = [&](const char* name, double factor, const char* colour) {
        canvas.write(Planar{canvas.low().x, canvas.high().y} + canvas.pixels(6, -12 - 18 * row++),
                     name + say.number(factor), "start", colour);
    };
    if (slip.bishop < unlimited) {
        canvas.add_arc(slip.bishops_arc, "#a83200", R"(stroke-width="2")");
        label("— Bishop ", slip.bishop, "#a83200");
    }
    if (slip.spencer < unlimited) {
        canvas.add_arc(slip.spencers_arc, "#0072b2", R"(stroke-width="2" stroke-dasharray="7 5")");
        label("- - Spencer ", slip.spencer, "#0072b2");
    }
    if (slip.any_shape.factor < slip.on_circles()) {
        canvas.path(bases, "none", "#1c1c1c", R"(stroke-width="2")");
        label(say("— any shape ", "— 任意形状 "), slip.any_shape.factor, "#1c1c1c");
    }
    return canvas.svg();
}

void add_bishops_slices(report::Page& page, const Notation& say, const Slip& slip,
                        const std::vector<Slice>& slices, const Check* check) {
    using enum Unit;
    const Circle& circle = slip.bishops_arc.circle;
    TextTable table{{say.heading("x", length), say.heading("b", length), "α, °", say.heading("V", force),
                     say.heading("H", force), say.heading("c", pressure), "tan φ", say.heading("u", pressure),
                     say.heading("M", moment), "m", say.heading("S", force)}};
    double driving = 0;
    double resisting = 0;
    for (const Slice& s : slices) {
        const double factor = std::max(slip.bishop, 1e-6);
        table.push_back(
            {say.number(s.x, length), say.number(s.width, length), say.number(std::asin(s.sine), angle),
             say.number(s.vertical, force), say.number(s.horizontal, force), say.number(s.cohesion, pressure),
             say.number(s.friction), say.number(s.pore_pressure, pressure), say.number(s.moment, moment),
             say.number(s.divisor(factor)), say.number(s.resistance(factor), force)});
        driving += s.moment;
        resisting += s.resistance(factor);
    }
    page.paragraph(fmt::format(
        fmt::runtime(say(
            "Bishop's circle has its centre at ({}, {}), and a radius R of {}. V and H are the "
            "effective forces on a slice, with its loads and any reinforcement, and M is their moment about "
            "the centre. m = cos α + sin α tan φ / F, and S = (c b + (V − u b) tan φ) / m.",
            "Bishop 法の円弧は、中心が ({}, {})、半径 R が {} である。V と H "
            "は荷重と補強材を含む分割片の有効力、"
            "M はその中心まわりのモーメントである。m = cos α + sin α tan φ / F、S = (c b + (V − u b) tan φ) "
            "/ m とする。")),
        say.number(circle.centre.x, length), say.number(circle.centre.y, length),
        say.with_name(circle.radius, length)));
    page.table(table, "dense");
    Working working(say);
    working.add(say("Bishop's factor", "Bishop 法の安全率"), "R ΣS / ΣM", "{} × {} / {}",
                {{circle.radius, length}, {resisting, force}, {driving, moment}}, slip.bishop, none);
    if (slip.spencer < unlimited) {
        working.add(say("Spencer's factor, on its own circle", "Spencer 法の安全率（別の円弧）"), "F",
                    slip.spencer, none);
        working.add(say("inclination of its interslice forces", "その側面力の傾き"), "θ", slip.inclination,
                    angle);
    }
    if (check != nullptr) {
        working.add(say("the lesser factor", "小さい方の安全率"), "F", check->found, none);
        working.judge(*check);
    }
    working.write(page);
}

void add_spencers_slices(report::Page& page, const Notation& say, const Balanced& found,
                         const std::vector<Slice>& slices, const Check* check) {
    using enum Unit;
    TextTable table{{say.heading("x", length), say.heading("b", length), "α, °", say.heading("V", force),
                     say.heading("H", force), say.heading("c", pressure), "tan φ", say.heading("u", pressure),
                     say.heading("Q", force)}};
    for (const Slice& s : slices) {
        table.push_back({say.number(s.x, length), say.number(s.width, length),
                         say.number(std::asin(s.sine), angle), say.number(s.vertical, force),
                         say.number(s.horizontal, force), say.number(s.cohesion, pressure),
                         say.number(s.friction), say.number(s.pore_pressure, pressure),
                         say.number(s.net_force(std::max(found.factor, 1e-6), found.inclination), force)});
    }
    page.paragraph(say(
        "V and H are the effective forces on a slice, with its loads and any reinforcement, and N and T are "
        "their parts across "
        "and along its base, of length l. The net force from its neighbours is Q = ((c l + (N − u l) tan φ) "
        "/ F − T) / (cos(α − θ) + "
        "sin(α − θ) tan φ / F). F and θ make the sum of the Q vanish, and the sum of all moments.",
        "V と H は荷重と補強材を含む分割片の有効力、N と T は長さ l の底面に垂直な成分と平行な成分である。"
        "側面力の合力を Q = ((c l + (N − u l) tan φ) / F − T) / (cos(α − θ) + sin(α − θ) tan φ / F) とし、"
        "Q の和とモーメントの和がともに 0 となる F と θ を求める。"));
    page.table(table, "dense");
    Working working(say);
    working.add(say("inclination of the interslice forces", "側面力の傾き"), "θ", found.inclination, angle);
    working.add(say("Spencer's factor", "Spencer 法の安全率"), "F", found.factor, none);
    if (check != nullptr) working.judge(*check);
    working.write(page);
}

void add_slip_factors(report::Page& page, const Notation& say, const OverallStability& overall) {
    TextTable table{{"", "Bishop", "Spencer", say("any shape", "任意形状")}};
    const auto shown = [&](double factor) { return factor < unlimited ? say.number(factor) : "–"; };
    const auto add = [&](const std::string& name, const Slip& found) {
        if (table.back()[0] == name) {
            table.back()[3] = shown(found.any_shape.factor);
        } else {
            table.push_back({name, shown(found.bishop), shown(found.spencer), shown(found.any_shape.factor)});
        }
    };
    for (const SlipCase& found : overall.characteristic)
        add(table.size() == 1 ? say("characteristic values", "特性値")
                              : say("the same, in the earthquake", "特性値（地震時）"),
            found.slip);
    for (std::size_t i = 0; i < overall.checks.size(); ++i)
        add(overall.checks[i].combination, overall.cases[i].slip);
    page.table(table);
}

}  // namespace

void add_overall(report::Page& page, const Notation& say, const SlipSection& whole,
                 const OverallStability& overall, bool is_mirrored) {
    if (overall.characteristic.empty()) return;
    const Check* check = overall.checks.empty() ? nullptr : &governing(overall.checks);
    const auto& [factors, slip, searched] =
        check == nullptr ? overall.characteristic.back() : overall.cases[check - overall.checks.data()];
    if (slip.least() >= unlimited) return;
    const SlipSection& section = searched ? *searched : whole;
    page.heading(is_mirrored
                     ? say("Overall stability toward +x, with x reversed", "+x 方向の全体安定（x を反転）")
                     : say("Overall stability", "全体安定"));
    add_slip_factors(page, say, overall);
    Slicer slicer(section, factors);
    const bool is_circle = slip.on_circles() <= slip.any_shape.factor;
    const std::vector<Slice>& slices = is_circle ? slicer.slice(slip.bishops_arc) : slicer.slice(slip.shape);
    page.drawing(
        slip_drawing(say, section, slip, slicer.bases()),
        fmt::format(
            fmt::runtime(say(
                "The critical surfaces{}. Weight × {:.3g}, variable loads × {:.3g}, kh {:.3g}, kv {:.3g}.",
                "最小安全率のすべり面{}。自重 × {:.3g}、変動荷重 × {:.3g}、kh {:.3g}、kv {:.3g}。")),
            check == nullptr ? "" : " (" + check->combination + ")", factors.weight, factors.variable,
            factors.horizontal, factors.vertical));
    if (is_circle) {
        add_bishops_slices(page, say, slip, slices, check);
    } else {
        add_spencers_slices(page, say, slip.any_shape, slices, check);
    }
}

}  // namespace jakago::design
