#include <fmt/format.h>

#include "host/design/wall/sheet/works.hpp"
#include "host/design/wall/slip_section.hpp"

namespace jakago {
namespace {

constexpr Drawing::Layer baskets_layer{"BASKETS", 7, "#1c1c1c"}, ground_layer{"GROUND", 32, "#8a6a2a"},
    water_layer{"WATER", 5, "#0072b2"}, geogrid_layer{"GEOGRID", 3, "#00694d"},
    geotextile_layer{"GEOTEXTILE", 6, "#b0388f"}, drain_layer{"DRAIN", 4, "#00858f"},
    apron_layer{"APRON", 7, "#1c1c1c"}, levels_layer{"LEVELS", 1, "#a83200"},
    text_layer{"TEXT", 7, "#1c1c1c"};

std::string name_of_type(std::size_t index) {
    return index < 26 ? std::string(1, static_cast<char>('A' + index)) : std::to_string(index + 1);
}

/// A triangle on the point, and its level beside that.
void mark_level(Drawing& drawing, const Planar& at, std::string words, bool is_above, int side) {
    const Planar tip = drawing.lettering * Planar{0.4, is_above ? 0.7 : -0.7};
    drawing.lines.push_back({&levels_layer, {at, at + tip, at + Planar{-tip.x, tip.y}}, true});
    drawing.texts.push_back(
        {&levels_layer, at + Planar{1.6 * side * tip.x, 1.4 * tip.y}, std::move(words), side});
}

void point_to(Drawing& drawing, const Drawing::Layer& layer, const Planar& at, const Planar& label,
              std::string words) {
    drawing.lines.push_back({&text_layer, {at, label}});
    drawing.texts.push_back({&layer, label + Planar{drawing.lettering / 2, 0}, std::move(words), 1});
}

void draw_site(const WallSpec& section, Drawing& drawing) {
    const design::SlipSection ground = design::slip_section_of(section);
    const River::Apron* apron = section.river && section.river->apron ? &*section.river->apron : nullptr;
    const double ahead = std::max(0.7 * section.height() + 1, apron != nullptr ? apron->length + 1 : 0);
    double far = section.crest().x + 0.7 * section.height() + 1.5;
    for (const auto& tail : ground.reinforcement) {
        drawing.lines.push_back({&geogrid_layer, {tail.from, tail.to}});
        far = std::max(far, tail.to.x + 1);
    }
    for (const design::Polyline& surface : ground.surfaces) {
        const Planar ends{std::max(surface[0].x, -ahead), std::min(surface.back().x, far)};
        if (ends.x < ends.y)
            drawing.lines.push_back({&ground_layer, design::part_of(surface, ends.x, ends.y)});
    }
    if (!ground.water.empty())
        drawing.lines.push_back({&water_layer, design::part_of(ground.water, -ahead, far)});
    if (apron == nullptr) return;
    const double bed = section.foundation.embedment;
    drawing.lines.push_back({&apron_layer,
                             {{-apron->length, bed},
                              {0, bed},
                              {0, bed + apron->thickness},
                              {-apron->length, bed + apron->thickness}},
                             true});
}

}  // namespace

Drawing Works::section_of(const Type& type, std::size_t index) const {
    const WallSpec& section = type.section;
    Drawing drawing{std::clamp(wall_.height() / 32, 0.1, 0.17)};
    const double letter = drawing.lettering;
    draw_site(section, drawing);
    for (const WallSpec::Course& course : section.courses) {
        WallSpec::Course basket = course;
        for (const double width : baskets_in(course)) {
            basket.width = width;
            drawing.lines.push_back({&baskets_layer, basket.outline(), true});
            drawing.texts.push_back({&text_layer,
                                     basket.at(basket.front + width / 2, basket.bottom + basket.height / 2),
                                     length(width) + " x " + length(basket.height)});
            basket.front += width;
        }
        if (const auto& tail = course.tail)
            drawing.texts.push_back({&geogrid_layer, course.heel() + Planar{tail->length + letter, 0},
                                     fmt::format("{} x {}, {}", tail->count, length(tail->length),
                                                 with_unit(tail->strength * tail->reduction, "N/m")),
                                     1});
    }
    for (int i = 0; i < section.tiers(); ++i) {
        const WallSpec::Course& base = section.courses_of(i).front();
        const WallSpec::Course& top = section.courses_of(i).back();
        const Planar crest = top.at(top.front, top.top());
        drawing.dimensions.push_back({base.toe, base.heel(), -3 * letter, length(base.width)});
        drawing.dimensions.push_back({base.toe, base.at(0, top.top()), 9 * letter, length(top.top())});
        drawing.dimensions.push_back({crest, top.at(top.back(), top.top()), 3 * letter, length(top.width)});
        mark_level(drawing, base.toe, length(base.toe.y), false, -1);
        mark_level(drawing, crest, length(crest.y), true, -1);
    }
    if (const double buried = section.foundation.embedment + section.foundation.excavation; buried > 0.01)
        drawing.dimensions.push_back({{0, 0}, {0, buried}, 2 * letter, length(buried)});
    for (const design::Polyline& sheet : geotextile_of(section))
        drawing.lines.push_back({&geotextile_layer, design::moved(sheet, {0.2 * letter, -0.2 * letter})});
    const Planar heel = section.courses[0].heel();
    if (section.backfill) {
        const Planar at = section.fill_top() + Planar{0.2 * letter, -0.2};
        point_to(drawing, geotextile_layer, at, at + letter * Planar{4, -1},
                 say_("geotextile", "吸出し防止材"));
    }
    if (const double radius = wall_.drain / 2; radius > 0 && section.backfill) {
        const Planar centre = heel + Planar{working_space / 2 + radius, radius};
        design::Polygon pipe;
        for (int i = 0; i < 24; ++i)
            pipe.push_back(centre + radius * Planar{std::cos(15 * degree * i), std::sin(15 * degree * i)});
        drawing.lines.push_back({&drain_layer, pipe, true});
        point_to(drawing, drain_layer, pipe[21], centre + letter * Planar{4, -4},
                 fmt::format("{} {}", say_("drain,", "排水管"), with_unit(wall_.drain, "m")));
    }
    const Planar first = type.stretches[0];
    drawing.texts.push_back(
        {&text_layer,
         {heel.x / 2, std::min(heel.y, 0.0) - 8 * letter},
         fmt::format(
             fmt::runtime(say_("Section {}: {} to {}{}. Batter {:g} deg", "断面 {}: {}〜{}{}、傾斜 {:g}°")),
             name_of_type(index), length(first.x), length(first.y),
             type.stretches.size() > 1 ? say_(", and others", " ほか") : "", section.batter / degree)});
    return drawing;
}

/// A mark is left out where it would run into the one before.
Drawing Works::elevation_of(const std::vector<Type>& types, const Planar& part, double lettering) const {
    Drawing drawing{lettering};
    const auto cut = [&](double from, double to) {
        return Planar{std::max(from, part.x), std::min(to, part.y)};
    };
    for (const WallSpec::Course& course : wall_.laid_courses()) {
        const Planar run = cut(course.from, course.to);
        if (run.y - run.x < 1e-6) continue;
        const Planar up{course.toe.y + course.bottom, course.toe.y + course.top()};
        const std::vector<double> ends = partitions_of(wall_, course).ends;
        for (std::size_t i = 1; i < ends.size(); ++i) {
            if (const auto [start, end] = cut(ends[i - 1], ends[i]); end - start > 1e-6)
                drawing.lines.push_back(
                    {&baskets_layer, {{start, up.x}, {end, up.x}, {end, up.y}, {start, up.y}}, true});
        }
        const double next = std::min(
            *std::upper_bound(ends.begin(), ends.end() - 1,
                              run.x + 0.9 * std::min(wall_.basket_length, run.y - run.x) - 2 * lettering),
            run.y);
        if (course.height > 1.4 * lettering && run.y - run.x > 3 * lettering)
            drawing.texts.push_back(
                {&text_layer, {next - 0.3 * lettering, (up.x + up.y) / 2}, length(course.width), -1});
    }
    const double bottom = drawing.bounds()[0].y - 2.5 * lettering;
    const std::vector<WallSpec::Course> laid = wall_.laid_courses();
    design::Polyline front;
    design::Polyline drain;
    std::array<Planar, 2> marked{{{-unlimited, unlimited}, {-unlimited, unlimited}}};
    WallSpec steps;
    steps.courses = laid;
    for (const Planar& whole : steps.stretches()) {
        const Planar run = cut(whole.x, whole.y);
        if (run.y - run.x < 1e-6) continue;
        std::array levels{unlimited, -unlimited};
        for (const WallSpec::Course& course : laid) {
            if (course.from < whole.x + 1e-6 && course.to > whole.y - 1e-6)
                levels = {std::min(levels[0], course.toe.y + course.bottom),
                          std::max(levels[1], course.toe.y + course.top())};
        }
        for (const double x : {run.x, run.y}) {
            front.push_back({x, levels[0] + wall_.foundation.embedment + wall_.foundation.excavation});
            drain.push_back({x, levels[0] + wall_.drain / 2});
        }
        for (const int end : {0, 1}) {
            if (std::abs(levels[end] - marked[end].y) < 1e-6 || run.x < marked[end].x + 7 * lettering)
                continue;
            marked[end] = {run.x, levels[end]};
            mark_level(drawing, marked[end], length(levels[end]), end == 1, 1);
        }
    }
    if (wall_.profile)
        drawing.lines.push_back({&ground_layer, design::part_of(wall_.profile->top, part.x, part.y)});
    drawing.lines.push_back(
        {&ground_layer, wall_.profile ? design::part_of(wall_.profile->toe, part.x, part.y) : front});
    if (wall_.drain > 0 && wall_.backfill) drawing.lines.push_back({&drain_layer, drain});
    for (std::size_t i = 0; i < types.size(); ++i) {
        for (const Planar& stretch : types[i].stretches) {
            const Planar run = cut(stretch.x, stretch.y);
            if (run.y - run.x < 1e-6) continue;
            const bool has_room = run.y - run.x > 8 * lettering;
            drawing.dimensions.push_back({{run.x, bottom},
                                          {run.y, bottom},
                                          -lettering,
                                          name_of_type(i) + (has_room ? ": " + length(run.y - run.x) : "")});
            if (has_room || run.x == part.x)
                drawing.texts.push_back({&text_layer, {run.x, bottom - 3.8 * lettering}, length(run.x), 1});
        }
    }
    drawing.texts.push_back({&text_layer, {part.y, bottom - 3.8 * lettering}, length(part.y), 1});
    return drawing;
}

}  // namespace jakago
