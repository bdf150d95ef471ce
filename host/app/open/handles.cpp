#include <fmt/core.h>

#include "host/app/open/view.hpp"
#include "host/design/sketch.hpp"
#include "host/models/slope/slope.hpp"
#include "host/scene/edit.hpp"
#include "host/site/wall.hpp"

namespace jakago {
namespace {

constexpr double one_foot = 0.3048;

/// Its `rate` is how much the key grows for each metre that the handle moves.
Json way(const std::string& key, const char* unit, double value, const Planar& rate, double step,
         double least = -unlimited, double most = unlimited) {
    return {{"key", key},   {"unit", unit},   {"value", value}, {"rate", {rate.x, rate.y}},
            {"step", step}, {"least", least}, {"most", most}};
}

class Handles {
public:
    Handles(const Scene& scene, const toml::table& root, Json& view)
        : root_(root),
          view_(view),
          is_us_(scene.has_us_units),
          step_(is_us_ ? one_foot / 4 : 0.1),
          unit_(is_us_ ? "ft" : "m") {
        view["handles"] = view["additions"] = Json::array();
    }

    void add_wall(const WallSpec& wall) {
        for (const WallSpec::Course& course : wall.courses) add_course(wall, course);
        const WallSpec::Course& top = wall.courses_of(0).back();
        add("batter", top.at(top.front, top.top()),
            way("model.batter", "deg", wall.batter / degree, {1 / (top.top() * degree), 0}, 1, -15, 30));
        for (int tier = 1; tier < wall.tiers(); ++tier)
            add_point("toe", fmt::format("model.tiers.{}.toe", tier - 1));
        const std::string courses = courses_key(wall.courses.back());
        const std::string last = key_of(wall, wall.courses.back());
        offer("course", courses + ".+",
              fmt::format("{{ width = {}, height = {} }}", written(last + ".width"),
                          written(last + ".height")));
        if (wall.courses_of(wall.tiers() - 1).size() > 1)
            view_["additions"].push_back({{"name", "no course"}, {"edits", {{{"key", last}}}}});
        if (wall.backfill) offer_tail(wall);
        if (!wall.ground) add_shorthand(wall);
    }

    void add_bank(const SlopeSpec::Bank& bank) {
        Json ways = Json::array({way("model.height", unit_, bank.height, {0, 1}, step_, step_)});
        if (node_at(root_, "model.run") != nullptr)
            ways.push_back(way("model.run", unit_, bank.run, {1, 0}, step_, 0));
        add("ground", {bank.run, bank.height}, ways);
    }

    void add_ground(const Ground& ground) {
        add_line("ground", "model.ground.surface");
        add_line("water", "model.ground.water_table");
        const auto [low, high] = std::ranges::minmax(ground.surface, {}, &Planar::y);
        const double end = ground.surface.back().x;
        if (const auto level = number_at("model.ground.water_table"))
            add("water", {(ground.surface[0].x + end) / 2, *level},
                length("model.ground.water_table", *level, {0, 1}));
        if (ground.water.empty())
            offer("water", "model.ground.water_table",
                  fmt::format("[[{}, {}], [{}, {}]]", quoted(low.x), quoted(low.y - 0.5), quoted(end),
                              quoted(low.y)));
        for (std::size_t i = 0; i < ground.loads.size(); ++i) {
            for (const char* name : {"from", "to", "at"}) {
                const std::string key = fmt::format("model.ground.loads.{}.{}", i, name);
                if (const auto x = number_at(key))
                    add("load", {*x, design::height_at(ground.surface, *x)}, length(key, *x, {1, 0}));
            }
        }
        offer("load", "model.ground.loads.+",
              fmt::format("{{ from = {}, to = {}, pressure = {} }}", quoted(high.x + 1), quoted(high.x + 4),
                          usual_pressure()));
    }

private:
    std::optional<double> number_at(const std::string& key) const {
        const toml::node* node = node_at(root_, key);
        if (node == nullptr || !node->is_value()) return {};
        return node->is_string() ? parse_amount(node->value_or(std::string())).value : node->value<double>();
    }
    std::string written(const std::string& key) const { return on_one_line(*node_at(root_, key)); }
    std::string quoted(double metres) const {
        return fmt::format("\"{:g} {}\"", std::round(metres / step_) * (is_us_ ? 0.25 : step_), unit_);
    }
    const char* usual_pressure() const { return is_us_ ? "\"250 psf\"" : "\"10 kPa\""; }
    Json length(const std::string& key, double value, const Planar& rate, double least = -unlimited) const {
        return way(key, unit_, value, rate, step_, least);
    }

    void add(const char* name, const Planar& at, const Json& ways) {
        view_["handles"].push_back(
            {{"name", name}, {"at", {at.x, at.y}}, {"ways", ways.is_array() ? ways : Json::array({ways})}});
    }
    void offer(const char* name, const std::string& key, const std::string& value) {
        view_["additions"].push_back({{"name", name}, {"edits", {{{"key", key}, {"value", value}}}}});
    }

    std::optional<Planar> add_point(const char* name, const std::string& key) {
        const std::optional<double> x = number_at(key + ".0");
        const std::optional<double> y = number_at(key + ".1");
        if (!x || !y) return {};
        add(name, {*x, *y}, {length(key + ".0", *x, {1, 0}), length(key + ".1", *y, {0, 1})});
        return Planar{*x, *y};
    }

    /// A point is added in the middle of its longest piece. A survey has too many to drag.
    void add_line(const char* name, const std::string& key) {
        constexpr std::size_t most_points = 40;
        const toml::node* list = node_at(root_, key);
        if (list == nullptr || !list->is_array() || list->as_array()->size() > most_points) return;
        design::Polyline line;
        std::size_t longest = 1;
        while (const auto point = add_point(name, fmt::format("{}.{}", key, line.size()))) {
            line.push_back(*point);
            if (line.size() > 2 &&
                std::abs(point->x - line.end()[-2].x) > std::abs(line[longest].x - line[longest - 1].x))
                longest = line.size() - 1;
        }
        if (line.size() < 2 || std::string_view(name) != "ground") return;
        const Planar middle = 0.5 * (line[longest - 1] + line[longest]);
        offer("point", fmt::format("{}.+{}", key, longest),
              fmt::format("[{}, {}]", quoted(middle.x), quoted(middle.y)));
    }

    static std::string courses_key(const WallSpec::Course& course) {
        return course.tier == 0 ? "model.courses" : fmt::format("model.tiers.{}.courses", course.tier - 1);
    }
    static std::string key_of(const WallSpec& wall, const WallSpec::Course& course) {
        return fmt::format("{}.{}", courses_key(course),
                           course.number - (course.tier == 0 ? 1 : wall.courses_of(course.tier)[0].number));
    }

    /// Its width is dragged by the side that moves.
    void add_course(const WallSpec& wall, const WallSpec::Course& course) {
        const std::string key = key_of(wall, course);
        const Planar across = course.at(1, 0) - course.toe;
        const bool by_back = course.setback || course.bottom == 0;
        Json width = length(key + ".width", course.width, by_back ? across : -1 * across);
        for (const auto& [stock, baskets] :
             course_widths(wall.stock, std::max(2 * wall.height(), 2 * course.width + 2)))
            width["stock"].push_back(stock);
        add("width", course.at(by_back ? course.back() : course.front, course.bottom + course.height / 2),
            width);
        Json height = length(key + ".height", course.height, {-across.y, across.x});
        height["stock"] = is_us_ ? Json{one_foot, 1.5 * one_foot, 3 * one_foot} : Json{0.3, 0.5, 1.0};
        add("height", course.at(course.back() - std::min(course.width / 2, 0.5), course.top()), height);
        if (course.tail)
            add("tail", course.heel() + Planar{course.tail->length, 0},
                length(key + ".tail.length", course.tail->length, {1, 0}, 5 * step_));
    }

    void offer_tail(const WallSpec& wall) {
        const auto bare =
            std::ranges::find_if(wall.courses, [](const WallSpec::Course& course) { return !course.tail; });
        if (bare == wall.courses.end()) return;
        offer("tail", key_of(wall, *bare) + ".tail",
              fmt::format("{{ length = {}, strength = {}, stiffness = {} }}",
                          quoted(std::max(0.7 * wall.height(), 2.5)),
                          is_us_ ? "\"2000 lbf/ft\"" : "\"30 kN/m\"",
                          is_us_ ? "\"40000 lbf/ft\"" : "\"600 kN/m\""));
    }

    /// The shorthand's points are two lists, of distances and of rises.
    void add_surface(const std::string& table, const design::Polyline& surface, const Planar& start,
                     double sense) {
        const std::string key = table + ".surface";
        const bool has_points = node_at(root_, key) != nullptr;
        for (std::size_t i = 0; const auto distance = number_at(fmt::format("{}.distance.{}", key, i)); ++i) {
            const double rise = number_at(fmt::format("{}.rise.{}", key, i)).value_or(0);
            add("ground", start + Planar{sense * *distance, rise},
                {length(fmt::format("{}.distance.{}", key, i), *distance, {sense, 0}, step_),
                 length(fmt::format("{}.rise.{}", key, i), rise, {0, 1})});
        }
        const double angle = design::steepest_of(surface);
        const double berm = number_at(table + ".berm").value_or(0);
        const double run = std::min(2.0, number_at(table + ".slope_length").value_or(2));
        if (!has_points)
            add("slope", start + Planar{sense * (berm + run), sense * run * std::tan(angle)},
                way(table + ".slope", "deg", angle / degree,
                    {0, sense * square(std::cos(angle)) / (run * degree)}, 1, 0, 45));
        if (sense < 0) return;
        const Planar next =
            angle > 0 && !has_points ? Planar{run, run * std::tan(angle)} : surface.back() + Planar{1.5, 0};
        view_["additions"].push_back({{"name", "point"},
                                      {"edits",
                                       {{{"key", table + ".slope"}},
                                        {{"key", table + ".slope_length"}},
                                        {{"key", key + ".distance.+"}, {"value", quoted(next.x)}},
                                        {{"key", key + ".rise.+"}, {"value", quoted(next.y)}}}}});
    }

    void add_shorthand(const WallSpec& wall) {
        const double height = wall.height();
        const double buried = wall.foundation.embedment;
        if (!wall.foundation.is_rigid) {
            add("embedment", {-0.5, buried},
                length("model.foundation.embedment", number_at("model.foundation.embedment").value_or(0),
                       {0, 1}, 0));
            if (!wall.river) add_surface("model.foundation", wall.foundation.surface, {0, buried}, -1);
        }
        if (const auto level = number_at("model.water.level"); level && wall.water) {
            add("water", {wall.crest().x + 0.9 * height, *level},
                length("model.water.level", *level, {0, 1}));
            add("water", {-0.45 * height, wall.water->front},
                length("model.water.front", wall.water->front, {0, 1}));
        } else {
            offer("water", "model.water", fmt::format("{{ level = {} }}", quoted(height / 6)));
        }
        if (!wall.backfill) return;
        const WallSpec::Backfill& fill = *wall.backfill;
        const auto on_fill = [&](double distance) {
            return wall.fill_top() + Planar{distance, fill.rise_at(distance)};
        };
        add_surface("model.backfill", fill.surface, wall.fill_top(), 1);
        const double per_metre = view_["sketch"]["pressure_per_metre"] = 1.2e5 / height;
        add("surcharge", on_fill(height) + Planar{0, 0.04 * height + fill.surcharge / per_metre},
            way("model.backfill.surcharge", is_us_ ? "psf" : "kPa", fill.surcharge, {0, per_metre},
                parse_amount(is_us_ ? "25 psf" : "1 kPa").value, 0));
        for (std::size_t i = 0;
             const auto distance = number_at(fmt::format("model.backfill.loads.{}.distance", i)); ++i) {
            const std::string key = fmt::format("model.backfill.loads.{}.", i);
            add("load", on_fill(*distance), length(key + "distance", *distance, {1, 0}, 0));
            if (const auto width = number_at(key + "width"))
                add("load", on_fill(*distance + *width), length(key + "width", *width, {1, 0}, step_));
        }
        offer("load", "model.backfill.loads.+",
              fmt::format("{{ distance = {}, width = {}, pressure = {} }}", quoted(0.5), quoted(height / 3),
                          usual_pressure()));
    }

    const toml::table& root_;
    Json& view_;
    bool is_us_;
    double step_;
    const char* unit_;
};

}  // namespace

void add_handles(const Scene& scene, const toml::table& root, Json& view) {
    Handles handles(scene, root, view);
    if (const auto* slope = described_by<SlopeSpec>(scene))
        return slope->bank ? handles.add_bank(*slope->bank) : handles.add_ground(slope->ground);
    const WallSpec& wall = *described_by<WallSpec>(scene);
    if (wall.changes().size() > 2) return;  // the section that is drawn may be any of its stretches
    handles.add_wall(wall);
    if (wall.ground) handles.add_ground(*wall.ground);
}

}  // namespace jakago
