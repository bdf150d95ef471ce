#include "host/site/wall.hpp"

#include <utility>

namespace jakago {

/// Woven mesh is given its secant stiffness at failure, since the soil in it stops it from narrowing.
void WallSpec::Tail::follow_material() {
    double ultimate = 0;
    if (const auto* sheet = std::get_if<GeosyntheticSpec>(&material.value().law)) {
        std::tie(ultimate, stiffness, elongation) =
            std::tuple(sheet->strength, sheet->stiffness, sheet->elongation);
    } else if (const auto* mesh = std::get_if<WireMeshSpec>(&material.value().law)) {
        const Wire& wire = wire_of(*mesh);
        const auto* welded = std::get_if<WeldedSpec>(mesh);
        ultimate = strength_of_mesh(*mesh);
        elongation = wire.elongation;
        stiffness = welded != nullptr ? wire.young * wire.area() / welded->spacing : ultimate / elongation;
    }
    if (!has_strength) strength = ultimate / reduction;
}

std::vector<WallSpec::Strip> WallSpec::Backfill::all_loads() const {
    std::vector<Strip> all;
    if (surcharge > 0) all.push_back({0, unlimited, surcharge, surcharge_action});
    all.insert(all.end(), strips.begin(), strips.end());
    return all;
}

double WallSpec::Foundation::greatest_fall() const {
    return -std::ranges::min(surface, {}, &Planar::y).y;
}

double WallSpec::length() const {
    double sum = 0;
    for (const Leg& leg : plan) sum += leg.length;
    return sum;
}

Planar fill_top_of(std::span<const WallSpec::Course> tier, double below_crest) {
    const auto top_of = [](const WallSpec::Course& one) { return one.at(one.back(), one.top()); };
    if (below_crest <= 0) return top_of(tier.back()) - Planar{0, below_crest};
    const double level = top_of(tier.back()).y - below_crest;
    const WallSpec::Course& course =
        *std::find_if(tier.begin(), tier.end() - 1,
                      [&](const WallSpec::Course& one) { return top_of(one).y > level - 1e-9; });
    return course.heel() + std::max(level - course.heel().y, 0.0) * Planar{std::tan(course.batter), 1};
}

Planar WallSpec::fill_top() const {
    return fill_top_of(courses_of(courses.back().tier), backfill ? backfill->below_crest : 0);
}

std::span<const WallSpec::Course> WallSpec::courses_of(int tier) const {
    return {std::ranges::lower_bound(courses, tier, {}, &Course::tier),
            std::ranges::upper_bound(courses, tier, {}, &Course::tier)};
}

std::vector<WallSpec::TailLayer> WallSpec::tail_layers() const {
    std::vector<TailLayer> layers;
    for (std::size_t i = 0; i < courses.size(); ++i) {
        const Course& course = courses[i];
        for (int index = 0; course.tail && index < course.tail->count; ++index) {
            const double up = course.bottom + course.height * index / course.tail->count;
            const Planar root = course.at(course.back(), up);
            layers.push_back({i, index, up, root, root + Planar{course.tail->length, 0}});
        }
    }
    return layers;
}

bool WallSpec::is_zoned() const {
    return ground || foundation.layers.size() > 1 ||
           (backfill && (backfill->layers.size() > 1 || backfill->reinforced));
}

double WallSpec::least_friction() const {
    double least = unlimited;
    for (const std::size_t zone : backfill.value().zones)
        least = std::min(least, friction_of(strata.soils[zone]));
    return least;
}

bool WallSpec::has_tails() const {
    return std::ranges::any_of(courses, [](const Course& course) { return course.tail.has_value(); });
}

std::vector<Planar> WallSpec::water_table() const {
    if (!water) return {};
    if (!water->given.empty()) return water->given;
    return {{0, water->front}, {tilted(courses.front().back(), 0).x, water->behind}};
}

double WallSpec::room(bool behind) const {
    constexpr double most_squeeze = 0.8;
    const double side = behind ? 1 : -1;
    double least = unlimited;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const double first = side * std::tan(plan[i].corner / 2);
        const double end = i + 1 < plan.size() ? side * std::tan(plan[i + 1].corner / 2) : 0;
        const double mitres = std::max(first, end) > 0 ? std::abs(first) + std::abs(end) : 0;
        const double squeeze = std::max(side * plan[i].curvature, 0.0) + mitres / plan[i].length;
        if (squeeze > 0) least = std::min(least, most_squeeze / squeeze);
    }
    return least;
}

std::vector<double> WallSpec::changes() const {
    std::vector<double> all;
    if (profile) {
        std::size_t lowest = courses.size();
        for (const Profile::Stretch& stretch : profile->stretches) {
            if (std::exchange(lowest, stretch.lowest) != stretch.lowest) all.push_back(stretch.from);
        }
        all.push_back(profile->stretches.back().to);
        return all;
    }
    for (const Course& course : courses) all.insert(all.end(), {course.from, course.to});
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end(), [](double a, double b) { return b - a < 1e-6; }),
              all.end());
    return all;
}

std::vector<Planar> WallSpec::stretches() const {
    const std::vector<double> ends = changes();
    std::vector<Planar> all;
    for (std::size_t i = 1; i < ends.size(); ++i) all.push_back({ends[i - 1], ends[i]});
    return all;
}

double WallSpec::length_of(const Course& course) const {
    if (!profile) return course.to - course.from;
    double sum = 0;
    for (const Profile::Stretch& stretch : profile->stretches)
        sum += courses[stretch.lowest].number <= course.number ? stretch.to - stretch.from : 0;
    return sum;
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

/// Along a profile the ground and the water keep their places beside the toe, and the backfill's layers
/// beside the crest.
WallSpec WallSpec::section_at(double chainage) const {
    WallSpec section = *this;
    std::erase_if(section.courses, [&](const Course& course) {
        return profile ? course.number < courses[profile->at(chainage).lowest].number
                       : chainage < course.from || chainage > course.to;
    });
    section.profile.reset();
    section.start = 0;
    const Course lowest = section.courses.front();
    section.plan = {{length()}};
    if (section.courses.size() == courses.size()) {
        for (Course& course : section.courses) std::tie(course.from, course.to) = std::pair(0, length());
        return section;
    }
    for (Course& course : section.courses) {
        course.front -= lowest.front;
        course.bottom -= lowest.bottom;
        course.from = 0;
        course.to = length();
    }
    section.keeps_surface = true;
    if (!profile) {
        move_origin(section, tilted(lowest.front, lowest.bottom));
    } else if (section.backfill) {
        for (Layer& layer : section.backfill->layers) layer.base += section.crest().y - crest().y;
    }
    settle(section);
    return section;
}

WallSpec bay_of(const std::shared_ptr<const WallSpec>& whole, double chainage) {
    WallSpec bay = whole->section_at(chainage);
    bay.whole = whole;
    bay.one_bay = true;
    bay.plan = {{std::min(bay.diaphragm_spacing, bay.basket_length)}};
    for (WallSpec::Course& course : bay.courses) course.to = bay.length();
    return bay;
}

/// Baskets start afresh on each leg. Every second course may be shifted by half a basket.
Partitions partitions_of(const WallSpec& wall, const WallSpec::Course& course) {
    const double shift = wall.staggered && course.number % 2 == 0 ? wall.basket_length / 2 : 0;
    if (wall.one_bay) {
        if (wall.length() > 0.95 * wall.basket_length) return {{0, wall.length()}, {}};
        return {{0, wall.length()}, {shift > 0 ? 0 : wall.length()}};
    }
    Partitions cuts{{course.from}, {}};
    double start = wall.start;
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
