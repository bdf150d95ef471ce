#include "host/site/wall.hpp"

namespace jakago {

const Material& WallSpec::Backfill::material_at(double height) const {
    return std::find_if(layers.begin(), layers.end() - 1,
                        [=](const Layer& layer) { return height > layer.base; })
        ->material;
}

std::vector<WallSpec::Strip> WallSpec::Backfill::all_loads() const {
    std::vector<Strip> all;
    if (surcharge > 0) all.push_back({0, unlimited, surcharge, surcharge_action});
    all.insert(all.end(), strips.begin(), strips.end());
    return all;
}

const Material& WallSpec::Foundation::material_at(double height) const {
    const auto layer = std::ranges::find_if(layers, [=](const Layer& one) { return height > one.base; });
    return layer == layers.end() ? material.value() : layer->material;
}

std::vector<WallSpec::Layer> WallSpec::Foundation::strata() const {
    std::vector<Layer> all = layers;
    if (material) all.push_back({*material, -unlimited});
    return all;
}

double WallSpec::Foundation::greatest_fall() const {
    return -std::ranges::min(surface, {}, &Planar::y).y;
}

std::vector<WallSpec::Layer> WallSpec::Foundation::above_firm_base() const {
    std::vector<Layer> all = strata();
    std::erase_if(all, [](const Layer& layer) { return layer.base >= 0; });
    while (!all.empty() && !soil_of(all.back().material)) all.pop_back();
    return all;
}

double WallSpec::length() const {
    double sum = 0;
    for (const Leg& leg : plan) sum += leg.length;
    return sum;
}

Planar WallSpec::tilted(double across, double up) const {
    return turned(Planar{across, up}, {std::cos(batter), -std::sin(batter)});
}

Planar WallSpec::fill_top() const {
    if (!backfill || backfill->below_crest == 0) return crest();
    const double level = crest().y - backfill->below_crest;
    const Course& course = *std::find_if(courses.begin(), courses.end() - 1, [&](const Course& one) {
        return tilted(one.back(), one.top()).y > level - 1e-9;
    });
    const Planar foot = tilted(course.back(), course.bottom);
    return foot + std::max(level - foot.y, 0.0) * Planar{std::tan(batter), 1};
}

design::Polygon WallSpec::outline(const Course& course) const {
    return {tilted(course.front, course.bottom), tilted(course.back(), course.bottom),
            tilted(course.back(), course.top()), tilted(course.front, course.top())};
}

bool WallSpec::has_tails() const {
    return std::ranges::any_of(courses, [](const Course& course) { return course.tail.has_value(); });
}

std::vector<Planar> WallSpec::water_table() const {
    if (!water) return {};
    return {{0, water->front}, {tilted(courses.front().back(), 0).x, water->behind}};
}

double WallSpec::room(bool behind) const {
    constexpr double most_squeeze = 0.8;
    const double side = behind ? 1 : -1;
    double least = unlimited;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const double start = side * std::tan(plan[i].corner / 2);
        const double end = i + 1 < plan.size() ? side * std::tan(plan[i + 1].corner / 2) : 0;
        const double mitres = std::max(start, end) > 0 ? std::abs(start) + std::abs(end) : 0;
        const double squeeze = std::max(side * plan[i].curvature, 0.0) + mitres / plan[i].length;
        if (squeeze > 0) least = std::min(least, most_squeeze / squeeze);
    }
    return least;
}

std::vector<double> WallSpec::changes() const {
    std::vector<double> all;
    for (const Course& course : courses) all.insert(all.end(), {course.from, course.to});
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end(), [](double a, double b) { return b - a < 1e-6; }),
              all.end());
    return all;
}

/// A stage's load comes and goes, so it is variable.
WallSpec WallSpec::with_staged_loads() const {
    WallSpec loaded = *this;
    if (loaded.backfill && staged.on_surface > 0)
        loaded.backfill->strips.push_back({0, unlimited, staged.on_surface, design::Action::variable});
    if (staged.on_crest > 0) {
        loaded.crest_load += staged.on_crest;
        loaded.crest_action = design::Action::variable;
    }
    if (const auto& shake = staged.earthquake) {
        const Planar own = earthquake.value_or(Planar{});
        loaded.earthquake = {std::max(own.x, shake->x),
                             std::abs(own.y) < std::abs(shake->y) ? shake->y : own.y};
    }
    loaded.staged = {.gaps = staged.gaps};
    return loaded;
}

WallSpec WallSpec::section_at(double chainage) const {
    WallSpec section = *this;
    std::erase_if(section.courses,
                  [=](const Course& course) { return chainage < course.from || chainage > course.to; });
    const Course lowest = section.courses.front();
    section.plan = {{length()}};
    for (Course& course : section.courses) {
        course.front -= lowest.front;
        course.bottom -= lowest.bottom;
        course.from = 0;
        course.to = length();
    }
    const double lift = tilted(lowest.front, lowest.bottom).y;
    if (section.backfill) {
        for (Layer& layer : section.backfill->layers) layer.base -= lift;
    }
    for (Layer& layer : section.foundation.layers) layer.base -= lift;
    if (section.water) {
        section.water->front -= lift;
        section.water->behind -= lift;
        for (Planar& point : section.water->found) point = point - tilted(lowest.front, lowest.bottom);
    }
    return section;
}

/// Baskets start afresh on each leg. Every second course may be shifted by half a basket.
Partitions partitions_of(const WallSpec& wall, const WallSpec::Course& course) {
    const double shift = wall.staggered && course.number % 2 == 0 ? wall.basket_length / 2 : 0;
    if (wall.one_bay) {
        if (wall.length() > 0.95 * wall.basket_length) return {{0, wall.length()}, {}};
        return {{0, wall.length()}, {shift > 0 ? 0 : wall.length()}};
    }
    Partitions cuts{{course.from}, {}};
    double start = 0;
    for (const WallSpec::Leg& leg : wall.plan) {
        const double end = std::min(start + leg.length, course.to);
        std::vector<double> ends = cuts_between(start - shift, end, wall.basket_length);
        ends.push_back(end);
        for (const double next : ends) {
            if (next < cuts.ends.back() + (next == end ? 1e-6 : 0.05 * wall.basket_length)) continue;
            for (const double at : cuts_between(cuts.ends.back(), next, wall.diaphragm_spacing))
                cuts.diaphragms.push_back(at);
            cuts.ends.push_back(next);
        }
        start += leg.length;
    }
    return cuts;
}

}  // namespace jakago
