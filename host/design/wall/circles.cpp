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
    const std::vector<Strata::Layer> layers = section.strata.under({ahead_of(section), -1e-3});
    double below = layers.size() < 2 ? 0 : -layers.end()[-2].base;
    if (foundation.has_firm_base) below = std::min(below, foundation.depth);
    return 1.5 * std::max(behind / 4, below / 2) / size_for_circles(section);
}

/// The ground that has the least factor of all need not have the least on circles.
void keep_least_circles(Slip& known, const Slip& other) {
    if (other.bishop < (1 - least_gain) * known.bishop)
        std::tie(known.bishop, known.bishops_arc) = std::pair(other.bishop, other.bishops_arc);
    if (other.spencer < (1 - least_gain) * known.spencer)
        std::tie(known.spencer, known.spencers_arc, known.inclination) =
            std::tuple(other.spencer, other.spencers_arc, other.inclination);
}

class CircleSearch {
public:
    explicit CircleSearch(const WallSpec& section) : section_(section) {}

    Circles run(std::optional<int> tier) {
        const int last = section_.tiers() - 1;
        if (needs_slip_surfaces(section_) && tier <= 0) widen({Window::under_wall, 1, 0, last});
        if (!section_.required.slip.gives_one()) {
            for (int first = tier.value_or(0); first <= tier.value_or(last); ++first) {
                for (int end = first; end <= last - (first == 0 ? 1 : 0); ++end)
                    widen({Window::under_wall, 1, first, end});
                const Polyline* behind = first < last        ? &section_.benches[first].surface
                                         : section_.backfill ? &section_.backfill->surface
                                                             : nullptr;
                if (behind != nullptr && steepest_of(*behind) > 0) widen({Window::behind, 1, first, first});
            }
            if (tier <= 0 && can_slip(section_) && section_.foundation.greatest_fall() > 0 &&
                !section_.foundation.falls_by_scour)
                widen({Window::in_front, 1, 0, 0});
        }
        found_.ground = slip_section_of(section_, {Window::under_wall, scale_});
        box_the_near_critical();
        return std::move(found_);
    }

private:
    void box_the_near_critical() {
        for (const auto& [key, slips] : tried_) {
            const double near = 1.04 * found_.overall.characteristic[key.first].slip.least();
            const auto first =
                std::ranges::find_if(slips, [=](const Slip& slip) { return slip.least() < near; });
            if (first == slips.end()) continue;
            found_.low = {std::min(found_.low.x, first->low.x), std::min(found_.low.y, first->low.y)};
            found_.high = {std::max(found_.high.x, first->high.x), std::max(found_.high.y, first->high.y)};
        }
    }

    void widen(Window window) {
        const bool is_open = window.last + 1 == section_.tiers() || window.place == Window::in_front;
        const double described = is_open ? scale_of_described_ground(section_) : 0;
        SlipSection ground = slip_section_of(section_, window);
        for (; window.scale < widest_scale; window.scale *= widening) {
            const std::vector<Slip> gains =
                keep_the_worse(check_overall(ground, section_.required.code.get(), shakes_of(section_)),
                               std::make_shared<const SlipSection>(ground), window);
            if (ground.limits.gives_one()) return;
            SlipSection wider =
                slip_section_of(section_, {window.place, widening * window.scale, window.first, window.last});
            if (window.scale >= described && std::ranges::none_of(gains, [&](const Slip& slip) {
                    return is_on_an_edge(slip, ground, wider);
                }))
                return;
            ground = std::move(wider);
        }
    }

    /// Returns those that were worse.
    std::vector<Slip> keep_the_worse(const OverallStability& other,
                                     const std::shared_ptr<const SlipSection>& searched,
                                     const Window& window) {
        OverallStability& overall = found_.overall;
        std::vector<Slip> gains;
        const auto take = [&](SlipCase& known, const SlipCase& one) {
            if (one.slip.least() >= (1 - least_gain) * known.slip.least()) return false;
            known = one;
            known.ground = searched;
            gains.push_back(one.slip);
            scale_ = std::max(scale_, window.scale);
            return true;
        };
        overall.characteristic.resize(other.characteristic.size());
        for (std::size_t i = 0; i < other.characteristic.size(); ++i) {
            const Slip before = overall.characteristic[i].slip;
            take(overall.characteristic[i], other.characteristic[i]);
            for (const Slip* one : {&before, &other.characteristic[i].slip})
                keep_least_circles(overall.characteristic[i].slip, *one);
            tried_[{i, {window.place, 1, window.first, window.last}}].push_back(other.characteristic[i].slip);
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
    std::map<std::pair<std::size_t, Window>, std::vector<Slip>> tried_;  ///< by characteristic case
};

}  // namespace

Circles search_circles(const WallSpec& section, std::optional<int> tier) {
    return CircleSearch(section).run(tier);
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
