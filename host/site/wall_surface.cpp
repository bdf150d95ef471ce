// Where the ground's surface meets each tier. Baskets take the place of the soil that they overlap, and none
// is left on the steps of a face.
#include <fmt/core.h>

#include "host/site/wall.hpp"

namespace jakago {
namespace {

using design::height_at;
using design::Polyline;
using Tier = std::span<const WallSpec::Course>;

/// A surface that misses a corner of the wall by less is meant to meet it.
constexpr double drawing_error = 0.02;
/// Enough to pass an upright step in the surface.
constexpr double step_width = 1e-4;

Polyline without_level_end(Polyline line) {
    while (line.size() > 1 && line.back().x > 0 && std::abs(line.back().y - line.end()[-2].y) < 1e-9)
        line.pop_back();
    return line;
}

class SurfaceFitter {
public:
    explicit SurfaceFitter(WallSpec& wall) : wall_(wall) {}

    std::optional<Clash> run() {
        wall_.benches.assign(wall_.tiers() - 1, {});
        for (int i = 1; i < wall_.tiers(); ++i) check_tier(i);
        for (int i = 0; i < wall_.tiers() && !clash_; ++i) {
            if (wall_.ground) {
                fit(i, wall_.ground->surface);
            } else if (i > 0) {
                join(i);
            }
        }
        if (wall_.ground && !clash_) {
            WallSpec::Backfill& backfill = wall_.backfill.value();
            const double shift = backfill.strips_from - wall_.fill_top().x;
            backfill.strips_from -= shift;
            for (WallSpec::Strip& strip : backfill.strips) {
                if (strip.to < unlimited)
                    std::tie(strip.from, strip.to) = std::pair(strip.from + shift, strip.to + shift);
            }
        }
        return clash_;
    }

private:
    void refuse(const char* key, std::string what) {
        if (!clash_) clash_ = {key, std::move(what)};
    }

    void check_tier(int index) {
        constexpr double least_gap = 0.1;
        const Tier upper = wall_.courses_of(index);
        const Planar toe = upper[0].toe;
        const Planar crest = fill_top_of(wall_.courses_of(index - 1), 0);
        const auto refuse_tier = [&](const std::string& what) {
            refuse("tiers", fmt::format("has a toe at ({:g}, {:g}), {}", toe.x, toe.y, what));
        };
        if (std::min(toe.x, upper.back().at(upper.back().front, upper.back().top()).x) < crest.x + least_gap)
            refuse_tier(fmt::format(
                "but a tier must stand {:g} m behind the crest below, at x = {:.4g}. Give baskets "
                "that rest on others as courses.",
                least_gap, crest.x));
        if (toe.y <= wall_.courses_of(index - 1)[0].toe.y || fill_top_of(upper, 0).y <= crest.y)
            refuse_tier("but each tier's toe and crest must be higher than those of the one before.");
        const double base = std::min(toe.y, upper[0].heel().y) - least_gap;
        for (const WallSpec::Course& course : wall_.courses) {
            const Planar corner = course.at(course.back(), course.top());
            if (course.tier < index && corner.x > toe.x - least_gap && corner.y > base)
                refuse_tier(fmt::format("which leaves under {:g} m of soil between it and course {}.",
                                        least_gap, course.number));
        }
        for (const WallSpec::TailLayer& layer : wall_.tail_layers()) {
            const WallSpec::Course& course = wall_.courses[layer.course];
            if (course.tier < index && layer.tip.x > toe.x && layer.tip.y > base)
                refuse_tier(fmt::format("and the tail of course {} must pass at least {:g} m under its base.",
                                        course.number, least_gap));
        }
    }

    /// Without a `ground`, a bench is level, or rises evenly to the next toe.
    void join(int index) {
        const Planar step = wall_.courses_of(index)[0].toe - fill_top_of(wall_.courses_of(index - 1), 0);
        WallSpec::Bench& bench = wall_.benches[index - 1];
        bench.embedment = std::max(-step.y, 0.0);
        if (step.y > 0) bench.surface.push_back(step);
    }

    void fit(int index, const Polyline& surface) {
        const Tier tier = wall_.courses_of(index);
        const Planar toe = tier[0].toe;
        const Polyline base{toe, tier[0].heel()};
        for (const Planar& at : design::part_of(surface, toe.x - step_width, base[1].x + step_width)) {
            if (at.y < height_at(base, at.x) - drawing_error &&
                (at.x < toe.x || at.x > base[1].x || base[1].y <= toe.y))
                refuse(
                    "ground",
                    fmt::format("has its surface at ({:.4g}, {:.4g}), below the base of the wall whose toe "
                                "is at ({:g}, {:g}). That wall is in the air.",
                                std::clamp(at.x, toe.x, base[1].x), at.y, toe.x, toe.y));
        }
        const double level = height_at(surface, toe.x - step_width);
        const double embedment = level - toe.y < 1e-3 ? 0 : level - toe.y;
        if (embedment > 0.75 * tier.back().top())
            refuse(
                "ground",
                fmt::format("has its surface at ({:g}, {:.4g}), which buries over three quarters of the wall "
                            "there. Draw the ground in front as it is finished.",
                            toe.x, level));
        if (index > 0) {
            wall_.benches[index - 1].embedment = embedment;
        } else {
            fit_front(surface, level, embedment);
        }
        const bool is_last = index + 1 == wall_.tiers();
        (is_last ? static_cast<WallSpec::Retained&>(wall_.backfill.value()) : wall_.benches[index]) =
            retained_by(tier, surface,
                        is_last ? surface.back().x : wall_.courses_of(index + 1)[0].toe.x - step_width);
    }

    void fit_front(const Polyline& surface, double level, double embedment) {
        WallSpec::Foundation& foundation = wall_.foundation;
        if (embedment < foundation.excavation - 1e-3)
            refuse("foundation",
                   "has an excavation that is deeper than the embedment, and would undermine the toe.");
        foundation.embedment = std::max(embedment - foundation.excavation, 0.0);
        foundation.surface = {{0, 0}};
        for (auto at = surface.rbegin(); at != surface.rend(); ++at) {
            if (at->x < -step_width) foundation.surface.push_back({-at->x, at->y - level});
        }
        foundation.surface = without_level_end(foundation.surface);
        scour(wall_);
    }

    /// The highest point of the back that the ground reaches.
    static double level_on_back(Tier tier, const Polyline& surface) {
        const auto is_buried = [&](const Planar& at) {
            return height_at(surface, at.x + step_width) > at.y - 1e-6;
        };
        for (auto course = tier.rbegin(); course != tier.rend(); ++course) {
            Planar low = course->heel();
            Planar high = course->at(course->back(), course->top());
            if (is_buried(high)) return high.y;
            if (!is_buried(low)) continue;
            for (int halving = 0; halving < 30; ++halving)
                (is_buried(0.5 * (low + high)) ? low : high) = 0.5 * (low + high);
            return low.y;
        }
        return tier[0].heel().y;
    }

    /// From where it leaves the baskets. It cannot stand upright there, and is cut back at 1 in 3. Where the
    /// crest steps along the wall, no soil stays on the lid.
    Polyline leaving(Tier tier, const Polyline& surface, const Planar& top, double end) {
        const WallSpec::Course& course = tier.back();
        const Polyline lid{course.at(course.front, course.top()), top};
        Planar start = top;
        if (top.y == fill_top_of(tier, 0).y && wall_.changes().size() == 2) {
            const Polyline over = design::envelope(surface, lid, true, lid[0].x, top.x);
            auto first = over.end() - 1;
            while (first != over.begin() && first->y > height_at(lid, first->x) + 1e-6) --first;
            start = {first->x, height_at(lid, first->x)};
        }
        const double step = height_at(surface, start.x + step_width) - start.y;
        if (step > 0.15 * course.top())
            refuse("ground",
                   fmt::format("has its surface {:.3g} m over the wall at ({:.4g}, {:.4g}), where nothing "
                               "holds it up. Bring it down to the baskets.",
                               step, std::round(1e3 * start.x) / 1e3, start.y));
        end = std::max(end, top.x + 4 * std::abs(step) + drawing_error);
        Polyline line = design::part_of(surface, start.x + step_width, end);
        if (step > drawing_error)
            line = design::envelope(line, {start, start + 1e4 * Planar{3, 1}}, false, start.x, end);
        line[0] = start;
        return line;
    }

    WallSpec::Retained retained_by(Tier tier, const Polyline& surface, double end) {
        const Planar crest = fill_top_of(tier, 0);
        WallSpec::Retained retained{crest.y - level_on_back(tier, surface), {}};
        Planar top = fill_top_of(tier, retained.below_crest);
        const Polyline line = leaving(tier, surface, top, end);
        if (const double cover = height_at(line, top.x) - top.y; line[0].x < top.x && cover > 1e-3) {
            retained.below_crest = -cover;
            top.y += cover;
            retained.surface = design::moved(design::part_of(line, line[0].x, top.x), -1 * top);
            retained.surface.pop_back();
        }
        retained.surface.push_back({0, 0});
        for (const Planar& at : line) {
            if (at.x > top.x + 10 * step_width) retained.surface.push_back(at - top);
        }
        retained.surface = without_level_end(retained.surface);
        return retained;
    }

    WallSpec& wall_;
    std::optional<Clash> clash_;
};

}  // namespace

/// Ground that would be gone from under the toe falls away from it instead.
void scour(WallSpec& wall) {
    if (!wall.river) return;
    WallSpec::Foundation& foundation = wall.foundation;
    foundation.falls_by_scour = foundation.greatest_fall() == 0;
    const double left = foundation.scoured_embedment =
        foundation.embedment - (wall.river->scour - wall.river->held_back());
    foundation.embedment = std::max(left, 0.0);
    const std::array lines{
        foundation.surface, wall.river->hole(),
        left < 0 ? Polyline{{0, 0}, {-left / std::tan(River::launching_angle), left}} : Polyline{{0, 0}}};
    std::set<double> distances;
    for (const Polyline& line : lines) {
        for (const Planar& at : line) distances.insert(std::round(1e6 * at.x) / 1e6);
    }
    foundation.surface.clear();
    for (const double x : distances)
        foundation.surface.push_back(
            {x, height_at(lines[0], x) + height_at(lines[1], x) + height_at(lines[2], x)});
}

std::optional<Clash> fit_to_surface(WallSpec& wall) {
    return SurfaceFitter(wall).run();
}

}  // namespace jakago
