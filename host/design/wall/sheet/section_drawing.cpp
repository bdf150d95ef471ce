#include <fmt/core.h>

#include "host/design/section_canvas.hpp"
#include "host/design/wall/sheet/calculation.hpp"

namespace jakago {
namespace {

using design::Unit;

constexpr const char* rust_red = "#a83200";

std::array<Planar, 2> view_of(const design::Design& design) {
    const WallSpec& wall = design.section;
    const Planar heel = design.cases.back().thrust.plane.heel;
    const double size = std::max(wall.height(), wall.courses[0].width);
    Planar low{-std::min(std::max(0.8 * size, wall.foundation.surface.back().x + 0.2 * size), 2 * size),
               heel.y};
    low.y = std::min(low.y, design::height_at(design.ground.exits, low.x));
    if (!wall.foundation.layers.empty())
        low.y = std::min(low.y, std::max(wall.foundation.layers.back().base, -size));
    low.y -= 0.3 * size;
    Planar high{std::max(wall.crest().x, heel.x) + (wall.backfill ? 1.3 : 0.6) * size, wall.height()};
    for (const auto& tail : design.ground.reinforcement) high.x = std::max(high.x, tail.to.x + 0.2 * size);
    for (const Planar& point :
         design::envelope(design.ground.entries, design.ground.entries, true, 0, high.x))
        high.y = std::max(high.y, point.y);
    high.y = std::max(high.y + 0.25 * size,
                      wall.height() + (wall.barrier ? wall.barrier->height + 0.1 * size : 0));
    return {low, high};
}

class Draughtsman {
public:
    Draughtsman(const design::Design& design, const design::Notation& say)
        : design_(design),
          wall_(design.section),
          say_(say),
          section_loads_(wall_, {}),
          low_(view_of(design)[0]),
          high_(view_of(design)[1]),
          canvas_(low_, high_, 560) {}

    std::string draw() {
        canvas_.add_ground(design_.ground);
        label_soils();
        label_courses();
        label_water();
        add_loads();
        if (wall_.backfill && design_.refusal.empty()) add_thrust();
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
        for (const design::Region& region : design_.ground.regions) {
            const design::Polygon strip =
                design::left_of(canvas_.clipped(region.outline), high_ - canvas_.pixels(20, 0), {0, -1});
            if (region.is_basket || design::area_of(strip) < 200 / square(canvas_.scale())) continue;
            const Material& soil = region.material;
            std::string text = fmt::format("{}: γ {}", soil.name, named(soil.unit_weight, Unit::unit_weight));
            if (soil_of(soil))
                text += fmt::format(", φ {}°, c {}", brief(friction_of(soil), Unit::angle),
                                    named(cohesion_of(soil), Unit::pressure));
            canvas_.write(Planar{high_.x, std::ranges::min(strip, {}, &Planar::y).y} + canvas_.pixels(-8, 10),
                          text, "end");
        }
        if (wall_.foundation.material) return;
        const Planar heel = wall_.tilted(wall_.courses[0].back(), 0);
        canvas_.path({low_, {high_.x, low_.y}, {high_.x, heel.y}, heel, {0, 0}, {low_.x, 0}}, "#dcdcdc",
                     "none");
        canvas_.write(Planar{high_.x, low_.y} + canvas_.pixels(-8, 14), say_("rigid foundation", "剛な基礎"),
                      "end");
    }

    void label_courses() {
        for (const WallSpec::Course& course : wall_.courses) {
            if (canvas_.scale() * course.height > 14) {
                canvas_.write(
                    wall_.tilted(course.front + course.width / 2, course.bottom + course.height / 2),
                    fmt::format("{} × {}", brief(course.width, Unit::length),
                                brief(course.height, Unit::length)));
            }
        }
        for (const auto& tail : design_.ground.reinforcement)
            canvas_.write(tail.to + canvas_.pixels(-2, 9), brief(tail.to.x - tail.from.x, Unit::length),
                          "end", "#00694d");
        const double base = wall_.courses[0].width;
        const double buried = wall_.foundation.embedment;
        canvas_.dimension({0, 0}, wall_.tilted(0, wall_.height()), 70, brief(wall_.height(), Unit::length),
                          "end");
        canvas_.dimension(wall_.tilted(base, 0), {0, 0}, 16, brief(base, Unit::length), "middle");
        if (buried > 0) canvas_.dimension({0, 0}, {0, buried}, 16, brief(buried, Unit::length), "end");
        if (wall_.batter > 0) {
            canvas_.write(wall_.tilted(0, wall_.height()) + canvas_.pixels(-70, 18),
                          fmt::format("{} {}°", say_("batter", "傾斜"), brief(wall_.batter, Unit::angle)));
        }
    }

    void label_water() {
        const design::Polyline& table = design_.ground.water;
        if (table.empty()) return;
        canvas_.write(Planar{low_.x, table[0].y} + canvas_.pixels(4, 9),
                      "▽ " + brief(table[0].y, Unit::length), "start", "#0072b2");
        canvas_.write(Planar{0.3 * table[1].x + 0.7 * high_.x, table[1].y} + canvas_.pixels(0, 9),
                      "▽ " + brief(table[1].y, Unit::length), "middle", "#0072b2");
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
        const double width = wall_.courses.back().width * std::cos(wall_.batter);
        const auto on_lid = [&](double x) { return crest.y + (crest.x - x) * std::tan(wall_.batter); };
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
        const auto on_ground = [&](double x) { return section_loads_.surface_at(x); };
        add_pressure(start, high_.x - 4 / canvas_.scale(), wall_.backfill->surcharge, 18, 0.85, on_ground);
        for (const WallSpec::Strip& strip : wall_.backfill->strips)
            add_pressure(start + strip.from, std::min(start + strip.to, high_.x), strip.pressure, 40, 0.5,
                         on_ground);
    }

    void add_thrust() {
        const design::Thrust& thrust = design_.cases.back().thrust;
        const Planar heel = thrust.plane.heel;
        const Planar slip = thrust.wedge.reach;
        canvas_.path({thrust.plane.top, heel,
                      heel + std::min(1.0, (high_.x - heel.x) / std::max(slip.x, tiny)) * slip},
                     "none", rust_red, R"(stroke-dasharray="6 4")");
        if (thrust.load.size() < 1) return;
        const Planar rise = thrust.plane.top - heel;
        const Planar at = heel + thrust.load.height_above(heel) / rise.y * rise;
        canvas_.arrow(at, thrust.load.force, 70, rust_red);
        canvas_.write(at - 76 / canvas_.scale() / thrust.load.size() * thrust.load.force,
                      say_.with_name(thrust.load.size(), Unit::force), "start", rust_red);
    }

    const design::Design& design_;
    const WallSpec& wall_;
    const design::Notation& say_;
    design::SectionLoads section_loads_;
    Planar low_, high_;
    design::SectionCanvas canvas_;
};

}  // namespace

std::string section_drawing(const design::Design& design, const design::Notation& say) {
    return Draughtsman(design, say).draw();
}

}  // namespace jakago
