#include "host/design/wall/circles.hpp"

#include "host/design/wall/limit_states.hpp"

namespace jakago::design {
namespace {

/// A survey of one window is too coarse for circles that are much smaller, so each is searched by itself.
constexpr double widening = 3, widest_scale = 800;

/// A wider window wins only by more than the search's own error.
constexpr double least_gain = 0.002;

/// The scale of a window that holds the ends of the slopes, the loads and the layers, with room to spare.
double scale_of_described_ground(const WallSpec& section) {
    double behind = 0;
    if (const auto& backfill = section.backfill) {
        behind = backfill->surface.back().x;
        for (const WallSpec::Strip& strip : backfill->strips)
            behind = std::max(behind, strip.to < unlimited ? strip.to : strip.from);
    }
    const WallSpec::Foundation& foundation = section.foundation;
    double below = foundation.layers.empty() ? 0 : -foundation.layers.back().base;
    if (foundation.has_firm_base) below = std::min(below, foundation.depth);
    return 1.5 * std::max(behind / 4, below / 2) / size_for_circles(section);
}

class CircleSearch {
public:
    explicit CircleSearch(const WallSpec& section) : section_(section) {}

    Circles run() {
        if (can_slip(section_)) widen(Window::under_wall);
        if (!section_.required.slip.gives_one()) {
            if (section_.backfill && steepest_of(section_.backfill->surface) > 0) widen(Window::behind);
            if (can_slip(section_) && section_.foundation.greatest_fall() > 0) widen(Window::in_front);
        }
        found_.ground = slip_section_of(section_, {Window::under_wall, scale_});
        box_the_near_critical();
        return std::move(found_);
    }

private:
    void box_the_near_critical() {
        for (const auto& [key, slips] : tried_) {
            const double near = 1.1 * found_.overall.characteristic[key.first].slip.least();
            const auto first =
                std::ranges::find_if(slips, [=](const Slip& slip) { return slip.least() < near; });
            if (first == slips.end()) continue;
            found_.low = {std::min(found_.low.x, first->low.x), std::min(found_.low.y, first->low.y)};
            found_.high = {std::max(found_.high.x, first->high.x), std::max(found_.high.y, first->high.y)};
        }
    }

    void widen(Window::Place place) {
        const double described = scale_of_described_ground(section_);
        SlipSection ground = slip_section_of(section_, {place});
        for (Window window{place}; window.scale < widest_scale; window.scale *= widening) {
            const std::vector<Slip> gains = keep_the_worse(
                check_overall(ground, section_.required.code.get(), shakes_of(section_)), window);
            if (ground.limits.gives_one()) return;
            SlipSection wider = slip_section_of(section_, {place, widening * window.scale});
            if (window.scale >= described && std::ranges::none_of(gains, [&](const Slip& slip) {
                    return is_on_an_edge(slip, ground, wider);
                }))
                return;
            ground = std::move(wider);
        }
    }

    /// Returns those that were worse.
    std::vector<Slip> keep_the_worse(const OverallStability& other, const Window& window) {
        OverallStability& overall = found_.overall;
        std::vector<Slip> gains;
        const auto take = [&](SlipCase& known, const SlipCase& one) {
            if (one.slip.least() >= (1 - least_gain) * known.slip.least()) return false;
            known = one;
            gains.push_back(one.slip);
            scale_ = std::max(scale_, window.scale);
            return true;
        };
        overall.characteristic.resize(other.characteristic.size());
        for (std::size_t i = 0; i < other.characteristic.size(); ++i) {
            take(overall.characteristic[i], other.characteristic[i]);
            tried_[{i, window.place}].push_back(other.characteristic[i].slip);
        }
        for (std::size_t i = 0; i < other.checks.size(); ++i) {
            const auto is_the_same = [&](const Check& check) {
                return check.name == other.checks[i].name && check.combination == other.checks[i].combination;
            };
            const auto at = std::ranges::find_if(overall.checks, is_the_same) - overall.checks.begin();
            if (at == std::ssize(overall.checks)) {
                overall.checks.push_back(other.checks[i]);
                overall.cases.emplace_back();
                found_.windows.push_back(window);
            }
            if (take(overall.cases[at], other.cases[i]))
                std::tie(overall.checks[at], found_.windows[at]) = std::pair(other.checks[i], window);
        }
        return gains;
    }

    const WallSpec& section_;
    Circles found_;
    double scale_ = 1;
    std::map<std::pair<std::size_t, Window::Place>, std::vector<Slip>> tried_;  ///< by characteristic case
};

}  // namespace

Circles search_circles(const WallSpec& section) {
    return CircleSearch(section).run();
}

std::array<Planar, 2> near_critical_ground(const WallSpec& wall) {
    Planar low{unlimited, unlimited};
    Planar high = -1 * low;
    const std::vector<double> changes = wall.changes();
    std::set<std::pair<int, int>> seen;
    for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
        WallSpec section = wall.section_at((changes[i] + changes[i + 1]) / 2);
        const int lowest = section.courses.front().number;
        if (!seen.emplace(lowest, section.courses.back().number).second) continue;
        const WallSpec::Course& base = wall.courses[lowest - wall.courses[0].number];
        const Planar toe = wall.tilted(base.front, base.bottom);
        section.required.slip = {};
        const Circles found = search_circles(section);
        low = {std::min(low.x, toe.x + found.low.x), std::min(low.y, toe.y + found.low.y)};
        high = {std::max(high.x, toe.x + found.high.x), std::max(high.y, toe.y + found.high.y)};
    }
    return {low, high};
}

}  // namespace jakago::design
