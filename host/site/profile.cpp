// A wall that steps in whole baskets, to follow a survey.
#include <fmt/core.h>

#include "host/io/long_section.hpp"
#include "host/site/wall.hpp"

namespace jakago {
namespace {

using Profile = WallSpec::Profile;

/// Of a survey.
constexpr double level_error = 1e-3;

/// What one basket's length of wall must reach.
struct Reach {
    double from, to, top, base;
};

/// No notch in the crest, and no hump under the base, is only one basket long.
void even_out(std::vector<Reach>& reaches, double tallest) {
    for (std::size_t i = 1; i + 1 < reaches.size(); ++i) {
        const double top = std::max(reaches[i].top, std::min(reaches[i - 1].top, reaches[i + 1].top));
        const double base = std::min(reaches[i].base, std::max(reaches[i - 1].base, reaches[i + 1].base));
        if (top - base <= tallest) std::tie(reaches[i].top, reaches[i].base) = std::pair(top, base);
    }
}

class Stepper {
public:
    explicit Stepper(const WallSpec& wall)
        : courses_(wall.courses),
          step_(std::ranges::min(wall.courses, {}, &WallSpec::Course::height).height) {}

    double height_from(std::size_t lowest) const { return courses_.back().top() - courses_[lowest].bottom; }

    /// The crest is a whole number of steps from `datum`, or else of half steps and so on, if the courses
    /// would then not reach down. Returns the stretch, and what it costs.
    std::pair<Profile::Stretch, double> cover(const Reach& reach, double datum) const {
        constexpr int finest = 3;
        for (int halvings = 0;; ++halvings) {
            const double step = std::ldexp(step_, -halvings);
            const double crest = halvings == finest
                                     ? reach.top
                                     : datum + step * std::ceil((reach.top - level_error - datum) / step);
            std::size_t lowest = courses_.size() - 1;
            const auto reaches = [&] { return crest - height_from(lowest) <= reach.base + level_error; };
            while (lowest > 0 && !reaches()) --lowest;
            if (reaches() || halvings == finest)
                return {{reach.from, reach.to, lowest, crest - height_from(lowest)},
                        (reach.to - reach.from) * (height_from(lowest) + 4 * halvings * step_)};
        }
    }

private:
    const std::vector<WallSpec::Course>& courses_;
    double step_;
};

/// Of those that put some crest right on its top, the one that needs the least wall.
double best_datum(const std::vector<Reach>& reaches, const Stepper& stepper) {
    constexpr std::size_t most_tried = 200;
    std::pair best(unlimited, 0.0);
    for (std::size_t i = 0; i < reaches.size(); i += 1 + reaches.size() / most_tried) {
        const double datum = std::ceil(100 * reaches[i].top - 1e-3) / 100;
        double cost = 0;
        for (const Reach& reach : reaches) cost += stepper.cover(reach, datum).second;
        if (cost < best.first - 1e-6) best = {cost, datum};
    }
    return best.second;
}

}  // namespace

Profile read_profile(Table& table, const KindInput& input, WallSpec& wall) {
    constexpr double longest = 1e5;
    const std::filesystem::path path = table.path("path");
    const std::string unit = table.has("unit") ? table.choice("unit") : "";
    const std::optional<double> from = table.optional_quantity("from");
    const std::optional<double> to = table.optional_quantity("to");
    Profile profile{{{0, 1}, {1, 1}}, {{0, 0}, {1, 0}}};
    if (!table.is_sound()) return profile;
    const LongSection survey =
        read_long_section(path, table.encoding(), unit, wall.required.notation.us_units);
    for (const std::string& warning : survey.warnings) table.diagnostics().warn(warning);
    const Planar ends{from.value_or(survey.top.front().x), to.value_or(survey.top.back().x)};
    if (ends.x < survey.top.front().x - 1e-6 || ends.y > survey.top.back().x + 1e-6 || ends.y - ends.x < 0.1)
        table.fail(from ? "from"
                   : to ? "to"
                        : "path",
                   fmt::format("leaves no wall, or is outside the survey, which runs from {:g} to {:g} m.",
                               survey.top.front().x, survey.top.back().x));
    if (ends.y - ends.x > longest)
        table.fail("path", "passes the limit of 100 km. Are its chainages in millimetres?");
    if (!table.is_sound()) return profile;
    profile = {design::part_of(survey.top, ends.x, ends.y), design::part_of(survey.toe, ends.x, ends.y)};
    input.scene.note_contents(profile.top);
    input.scene.note_contents(profile.toe);
    wall.start = ends.x;
    return profile;
}

void follow_profile(Profile profile, Table& model, WallSpec& wall) {
    WallSpec::Course row = wall.courses[0];
    row.number = 1;
    const std::vector<double> ends = partitions_of(wall, row).ends;
    const Stepper stepper(wall);
    const double embedment = wall.foundation.embedment + wall.foundation.excavation;
    std::vector<Reach> reaches;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const auto over = [&](const design::Polyline& line) {
            return design::part_of(line, ends[i - 1] + 1e-6, ends[i] - 1e-6);
        };
        reaches.push_back({ends[i - 1], ends[i], std::ranges::max(over(profile.top), {}, &Planar::y).y,
                           std::ranges::min(over(profile.toe), {}, &Planar::y).y - embedment});
    }
    const Reach tallest =
        std::ranges::max(reaches, {}, [](const Reach& reach) { return reach.top - reach.base; });
    if (tallest.top - tallest.base > stepper.height_from(0) + level_error)
        return model.fail("courses", fmt::format("are {:g} m high, but from chainage {:g} to {:g} m the "
                                                 "profile needs {:.3f} m, with the embedment. Add a course.",
                                                 stepper.height_from(0), tallest.from, tallest.to,
                                                 tallest.top - tallest.base));
    even_out(reaches, stepper.height_from(0));
    const double datum = best_datum(reaches, stepper);
    for (const Reach& reach : reaches) {
        const Profile::Stretch next = stepper.cover(reach, datum).first;
        std::vector<Profile::Stretch>& all = profile.stretches;
        if (!all.empty() && all.back().lowest == next.lowest &&
            std::abs(all.back().base - next.base) < 1e-6) {
            all.back().to = next.to;
        } else {
            all.push_back(next);
        }
    }
    wall.profile = std::make_shared<const Profile>(std::move(profile));
}

std::vector<WallSpec::Course> WallSpec::laid_courses() const {
    if (!profile) return courses;
    std::vector<Course> laid;
    for (std::size_t index = 0; index < courses.size(); ++index) {
        for (const Profile::Stretch& stretch : profile->stretches) {
            if (stretch.lowest > index) continue;
            const double bottom =
                std::round(1e6 * (stretch.base + courses[index].bottom - courses[stretch.lowest].bottom)) /
                1e6;
            if (laid.empty() || laid.back().number != courses[index].number ||
                laid.back().to != stretch.from || laid.back().bottom != bottom) {
                laid.push_back(courses[index]);
                std::tie(laid.back().from, laid.back().bottom) = std::pair(stretch.from, bottom);
            }
            laid.back().to = stretch.to;
        }
    }
    std::ranges::stable_sort(laid, {}, &Course::bottom);
    return laid;
}

}  // namespace jakago
