#include <fmt/core.h>

#include "host/design/section_canvas.hpp"
#include "host/design/wall/sheet/calculation.hpp"

namespace jakago {
namespace {

using design::Unit;

constexpr const char* rust_red = "#a83200";

class Draughtsman {
public:
    Draughtsman(const design::Design& design, const design::Notation& say)
        : design_(design),
          wall_(design.section),
          say_(say),
          low_(view_of(design)[0]),
          high_(view_of(design)[1]),
          canvas_(low_, high_, 560) {}

    std::string draw() {
        canvas_.add_ground(design_.ground);
        label_soils();
        if (wall_.river && wall_.river->apron)
            canvas_.path(canvas_.clipped(apron_outline(design_)), "#c4c9cf", "#1c1c1c");
        label_courses();
        label_water();
        add_loads();
        if (!wall_.backfill || !design_.refusal.empty()) return canvas_.svg();
        add_thrust(design_.cases.back().thrust, {});
        for (int i = 1; i < wall_.tiers(); ++i)
            add_thrust(design_.upper_tiers[i - 1].thrust, wall_.courses_of(i)[0].toe);
        return canvas_.svg();
    }

private:
    std::string brief(double value, Unit unit) const {
        std::string text = say_.number(value, unit);
        text.erase(text.find_last_not_of('0') + 1);
        if (text.ends_with('.')) text.pop_back();
        return text;
    }
    std::string named(double value, Unit unit) const { return brief(value, unit) + ' ' + say_.name(unit); }

    void label_soils() {
        if (!wall_.foundation.material) {
            const Planar heel = wall_.tilted(wall_.courses[0].back(), 0);
            canvas_.path({low_, {high_.x, low_.y}, {high_.x, heel.y}, heel, {0, 0}, {low_.x, 0}}, "#dcdcdc",
                         "none");
            canvas_.write(low_ + canvas_.pixels(8, 14), say_("rigid foundation", "剛な基礎"), "start");
        }
        canvas_.add_legend([&](const Material& soil) {
            std::string text = fmt::format("{}: γ {}", soil.name, named(soil.unit_weight, Unit::unit_weight));
            if (soil_of(soil))
                text += fmt::format(", φ {}°, c {}", brief(friction_of(soil), Unit::angle),
                                    named(cohesion_of(soil), Unit::pressure));
            return text;
        });
    }

    void label_courses() {
        for (const WallSpec::Course& course : wall_.courses) {
            if (canvas_.scale() * course.height > 14) {
                canvas_.write(course.at(course.front + course.width / 2, course.bottom + course.height / 2),
                              fmt::format("{} × {}", brief(course.width, Unit::length),
                                          brief(course.height, Unit::length)));
            }
        }
        for (const WallSpec::TailLayer& layer : wall_.tail_layers()) {
            if (layer.index == 0)
                canvas_.write(layer.tip + canvas_.pixels(4, 0),
                              brief(layer.tip.x - layer.root.x, Unit::length), "start", "#00694d");
        }
        for (int i = 0; i < wall_.tiers(); ++i)
            label_tier(wall_.courses_of(i), design_.tiers[i].foundation.embedment);
    }

    void label_tier(std::span<const WallSpec::Course> tier, double buried) {
        const WallSpec::Course& base = tier[0];
        const double height = tier.back().top();
        const double offset = base.tier == 0 ? 70 : 16;
        canvas_.dimension(base.toe, base.at(0, height), offset, brief(height, Unit::length), "end");
        canvas_.dimension(base.heel(), base.toe, 16, brief(base.width, Unit::length), "middle");
        if (buried > 0 && base.tier == 0)
            canvas_.dimension({0, 0}, {0, buried}, 16, brief(buried, Unit::length), "end");
        if (base.batter != 0) {
            canvas_.write(base.at(0, height) + canvas_.pixels(-offset, 18),
                          fmt::format("{} {}°", say_("batter", "傾斜"), brief(base.batter, Unit::angle)));
        }
    }

    void label_water() {
        const design::Polyline& table = design_.ground.water;
        if (table.empty()) return;
        for (const double x : {low_.x + 4 / canvas_.scale(), std::lerp(wall_.crest().x, high_.x, 0.6)}) {
            const double level = design::height_at(table, x);
            canvas_.write(Planar{x, level} + canvas_.pixels(0, 9), "▽ " + brief(level, Unit::length), "start",
                          "#0072b2");
        }
    }

    template <class Level>
    void add_pressure(double from, double to, double pressure, double length, double label_at,
                      const Level& level) {
        if (pressure <= 0 || from >= to) return;
        const auto at = [&](double fraction) {
            return Planar{std::lerp(from, to, fraction), level(std::lerp(from, to, fraction))};
        };
        const int count = 1 + static_cast<int>(canvas_.scale() * (to - from) / 28);
        for (int i = 0; i <= count; ++i)
            canvas_.arrow(at(static_cast<double>(i) / count), {0, -1}, length, "#555");
        canvas_.write(at(label_at) + canvas_.pixels(0, length + 12), named(pressure, Unit::pressure));
    }

    void add_loads() {
        const Planar crest = wall_.crest();
        const double batter = wall_.courses.back().batter;
        const double width = wall_.courses.back().width * std::cos(batter);
        const auto on_lid = [&](double x) { return crest.y + (crest.x - x) * std::tan(batter); };
        add_pressure(crest.x - width, crest.x, wall_.crest_load, 22, 0.5, on_lid);
        if (const auto& barrier = wall_.barrier) {
            const Planar foot{crest.x - width / 2, on_lid(crest.x - width / 2)};
            const Planar head = foot + Planar{0, barrier->height};
            canvas_.path({foot, head}, "none", "#1c1c1c", R"(stroke-width="3")");
            canvas_.arrow(head, {-1, 0}, 40, "#555");
            canvas_.write(head + canvas_.pixels(46, 0), named(barrier->force, Unit::force), "start");
        }
        if (const auto& quake = wall_.earthquake) {
            const Planar at = Planar{low_.x, high_.y} + canvas_.pixels(4, -16);
            canvas_.arrow(at, {-1, 0}, 40, rust_red);
            canvas_.write(at + canvas_.pixels(46, 0),
                          fmt::format("kh {:g}, kv ±{:g}", quake->x, std::abs(quake->y)), "start", rust_red);
        }
        if (!wall_.backfill) return;
        const double start = wall_.fill_top().x;
        const auto on_ground = [&](double x) {
            const auto& surfaces = design_.ground.surfaces;
            return design::height_at(
                *std::find_if(surfaces.begin(), surfaces.end() - 1,
                              [=](const design::Polyline& one) { return x <= one.back().x; }),
                x);
        };
        add_pressure(start, high_.x - 4 / canvas_.scale(), wall_.backfill->surcharge, 18, 0.85, on_ground);
        for (const WallSpec::Strip& strip : wall_.backfill->strips)
            add_pressure(std::max(start + strip.from, low_.x), std::min(start + strip.to, high_.x),
                         strip.pressure, 40, 0.5, on_ground);
    }

    void add_thrust(const design::Thrust& thrust, const Planar& toe) {
        const Planar heel = toe + thrust.plane.heel;
        const Planar slip = thrust.wedge.reach;
        canvas_.path({toe + thrust.plane.top, heel,
                      heel + std::min(1.0, (high_.x - heel.x) / std::max(slip.x, tiny)) * slip},
                     "none", rust_red, R"(stroke-dasharray="6 4")");
        if (thrust.load.size() < 1) return;
        const Planar rise = thrust.plane.top - thrust.plane.heel;
        const Planar at = heel + thrust.load.height_above(thrust.plane.heel) / rise.y * rise;
        canvas_.arrow(at, thrust.load.force, 70, rust_red);
        canvas_.write(at - 76 / canvas_.scale() / thrust.load.size() * thrust.load.force,
                      say_.with_name(thrust.load.size(), Unit::force), "start", rust_red);
    }

    const design::Design& design_;
    const WallSpec& wall_;
    const design::Notation& say_;
    Planar low_, high_;
    design::SectionCanvas canvas_;
};

}  // namespace

std::array<Planar, 2> view_of(const design::Design& design) {
    const WallSpec& wall = design.section;
    const Planar heel = design.cases.back().thrust.plane.heel;
    const double size = std::max(wall.height(), wall.courses[0].width);
    Planar low{-std::min(std::max(0.8 * size, wall.foundation.surface.back().x + 0.2 * size), 2 * size),
               heel.y};
    low.y = std::min(low.y, design::height_at(design.ground.exits, low.x));
    if (const std::vector<Strata::Layer> layers = wall.strata.under({-0.01, -1e-3}); layers.size() > 1)
        low.y = std::min(low.y, std::max(layers.end()[-2].base, -size));
    low.y -= 0.3 * size;
    Planar high{std::max(wall.crest().x, heel.x) + (wall.backfill ? 1.3 : 0.6) * size, wall.height()};
    for (const auto& tail : design.ground.reinforcement) high.x = std::max(high.x, tail.to.x + 0.2 * size);
    for (const Planar& point : design::part_of(design.ground.entries, 0, high.x))
        high.y = std::max(high.y, point.y);
    high.y = std::max(high.y + 0.25 * size,
                      wall.height() + (wall.barrier ? wall.barrier->height + 0.1 * size : 0));
    return {low, high};
}

design::Polygon apron_outline(const design::Design& design) {
    const River& river = design.section.river.value();
    const River::Apron& apron = river.apron.value();
    const design::Polyline hole = river.hole();
    design::Polygon outline =
        design::part_of(design.ground.exits, -(hole.size() > 1 ? hole.back().x : apron.length), -1e-3);
    for (const Planar& at : design::Polygon(outline.rbegin(), outline.rend()))
        outline.push_back(at + Planar{0, apron.thickness});
    return outline;
}

std::string section_drawing(const design::Design& design, const design::Notation& say) {
    return Draughtsman(design, say).draw();
}

}  // namespace jakago
