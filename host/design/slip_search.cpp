// The search for the critical circle. An arc is given by its exit, its entry and its depth, each from 0 to 1.
// Arcs through two points are nested, so the depth runs from the shallowest that clears the baskets to the
// deepest that clears the firm base. A critical arc often touches one of those, and so lies on a face of the
// cube.
#include "host/design/slip.hpp"

namespace jakago::design {
namespace {

using Trial = std::array<double, 3>;

/// A line of the surface, by the fraction of its length. Equal steps are shorter near the steep ground.
class Track {
public:
    Track(const Polyline& line, double near_from, double near_to, double size) {
        constexpr int pieces = 8;
        for (std::size_t i = 0; i < line.size(); ++i) {
            for (int piece = i == 0 ? pieces : 1; piece <= pieces; ++piece) {
                const Planar at =
                    i == 0 ? line[0] : line[i - 1] + (1.0 * piece / pieces) * (line[i] - line[i - 1]);
                const Planar step = points_.empty() ? Planar{} : at - points_.back();
                const double away =
                    std::max({near_from - at.x + step.x / 2, at.x - step.x / 2 - near_to, 0.0});
                shares_.push_back((shares_.empty() ? 0 : shares_.back()) +
                                  std::hypot(step.x, step.y) / (size + 2 * away));
                points_.push_back(at);
            }
            corners_.push_back(shares_.back());
        }
        for (double& corner : corners_) corner /= std::max(shares_.back(), tiny);
        for (double& fraction : shares_) fraction /= std::max(shares_.back(), tiny);
    }

    Planar at(double fraction) const {
        const auto after =
            std::upper_bound(shares_.begin() + 1, shares_.end() - 1, fraction) - shares_.begin();
        const double part =
            (fraction - shares_[after - 1]) / std::max(shares_[after] - shares_[after - 1], tiny);
        return points_[after - 1] + part * (points_[after] - points_[after - 1]);
    }

    /// Evenly spaced, and at the corners too if there are few.
    std::vector<double> stops(int count) const {
        std::vector<double> all;
        for (int i = 0; i <= count; ++i) all.push_back(1.0 * i / count);
        if (corners_.size() <= 6) all.insert(all.end(), corners_.begin() + 1, corners_.end() - 1);
        return all;
    }

private:
    Polyline points_;
    std::vector<double> shares_, corners_;
};

/// `half_angle` is that which the arc subtends.
Circle circle_through(const Planar& exit, const Planar& entry, double half_angle) {
    const Planar half = 0.5 * (entry - exit);
    return {exit + half + (1 / std::tan(half_angle)) * Planar{-half.y, half.x},
            std::hypot(half.x, half.y) / std::sin(half_angle)};
}

/// The range of half angles for which an arc stays under the surface and the baskets, and over the floor.
Planar allowed_angles(const SlipSection& section, const Planar& exit, const Planar& entry) {
    const Planar chord = entry - exit;
    double least = 0.02;
    const auto clear = [&](const Planar& point) {
        if (point.x < exit.x - 1e-9 || point.x > entry.x || cross(chord, point - exit) > -1e-9) return;
        const Planar a = point - exit;
        const Planar b = entry - point;
        least = std::max(least, std::atan2(cross(a, b), dot(a, b)) + 1e-6);
    };
    std::ranges::for_each(section.exits, clear);
    std::ranges::for_each(section.entries, clear);
    if (section.under) clear(*section.under);
    for (const SlipSection::Region& region : section.regions) {
        if (region.is_basket) std::ranges::for_each(region.outline, clear);
    }
    // The arc is vertical at its upper end at the first of these, and touches the floor at the second.
    const double lean = std::abs(std::atan2(chord.y, chord.x));
    const double length = std::hypot(chord.x, chord.y);
    const double ends =
        std::sqrt(std::max(exit.y - section.floor, 0.0)) + std::sqrt(std::max(entry.y - section.floor, 0.0));
    return {least, std::min(std::numbers::pi / 2 - lean,
                            2 * std::atan(square(ends) / length / (1 + std::cos(lean))))};
}

class Search {
public:
    Search(const SlipSection& section, const SlipFactors& factors)
        : section_(section),
          slicer_(section, factors),
          exits_(track_of(section, section.exits)),
          entries_(track_of(section, section.entries)) {}

    Slip run() {
        Slip found;
        std::vector<std::pair<double, Trial>> valleys = survey();
        for (auto& [factor, trial] : valleys) {
            factor = descend(trial, 0.04, false);
            if (factor < found.bishop)
                std::tie(found.bishop, found.bishops_arc) = std::pair(factor, *arc_for(trial));
        }
        std::ranges::sort(valleys);
        double last = 0;
        for (const auto& [bishop, trial] : valleys) {
            if (bishop > 1.1 * found.bishop) break;
            const Arc arc = arc_for(trial).value();
            found.low = {std::min(found.low.x, arc.exit.x), std::min(found.low.y, arc.lowest())};
            found.high = {std::max(found.high.x, arc.entry.x), std::max(found.high.y, arc.entry.y)};
        }
        for (auto& [bishop, trial] : valleys) {
            if (bishop > 1.15 * found.bishop ||
                std::abs(bishop - std::exchange(last, bishop)) < 1e-3 * bishop)
                continue;
            const double factor = descend(trial, 0.02, true);
            if (factor < found.spencer)
                std::tie(found.spencer, found.spencers_arc) = std::pair(factor, *arc_for(trial));
        }
        if (found.spencer < unlimited) slicer_.spencer(found.spencers_arc, &found.inclination);
        return found;
    }

private:
    static Track track_of(const SlipSection& section, const Polyline& line) {
        Planar steep{unlimited, -unlimited};
        Planar heights = steep;
        for (const SlipSection::Region& region : section.regions) {
            for (const Planar& corner : region.is_basket ? region.outline : Polygon{})
                steep = {std::min(steep.x, corner.x), std::max(steep.y, corner.x)};
        }
        const bool has_wall = steep.x < steep.y;
        for (const Polyline* surface : {&section.exits, &section.entries}) {
            for (std::size_t i = 0; i < surface->size(); ++i) {
                const Planar& at = (*surface)[i];
                heights = {std::min(heights.x, at.y), std::max(heights.y, at.y)};
                if (!has_wall && i > 0 && at.y != (*surface)[i - 1].y)
                    steep = {std::min(steep.x, (*surface)[i - 1].x), std::max(steep.y, at.x)};
            }
        }
        return {line, steep.x, steep.y, has_wall ? steep.y - steep.x : heights.y - heights.x};
    }

    std::optional<Arc> arc_for(const Trial& trial) const {
        const Planar exit = exits_.at(trial[0]);
        const Planar entry = entries_.at(trial[1]);
        if (entry.x - exit.x <
            std::max(section_.shortest, 1e-3 * (section_.entries.back().x - section_.exits.front().x)))
            return {};
        const auto [least, most] = allowed_angles(section_, exit, entry);
        if (least > most) return {};
        return Arc{circle_through(exit, entry, std::lerp(least, most, trial[2])), exit, entry};
    }

    double factor_at(const Trial& trial, bool by_spencer) {
        const std::optional<Arc> arc = arc_for(trial);
        return !arc ? unlimited : by_spencer ? slicer_.spencer(*arc) : slicer_.bishop(*arc);
    }

    /// The best few of a coarse grid that lie apart from each other.
    std::vector<std::pair<double, Trial>> survey() {
        constexpr int stops = 12;
        constexpr std::size_t most_valleys = 5;
        std::vector<std::pair<double, Trial>> all;
        for (const double exit : exits_.stops(stops)) {
            for (const double entry : entries_.stops(stops)) {
                for (const double depth : {0.0, 0.2, 0.4, 0.6, 0.8, 1.0}) {
                    const Trial trial{exit, entry, depth};
                    if (const double factor = factor_at(trial, false); factor < unlimited)
                        all.emplace_back(factor, trial);
                }
            }
        }
        std::ranges::sort(all);
        std::vector<std::pair<double, Trial>> valleys;
        for (const auto& candidate : all) {
            const Trial& a = candidate.second;
            const bool is_near = std::ranges::any_of(valleys, [&](const auto& valley) {
                const Trial& b = valley.second;
                return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2]) / 3}) <
                       1.5 / stops;
            });
            if (!is_near && valleys.size() < most_valleys) valleys.push_back(candidate);
        }
        return valleys;
    }

    /// A pattern search. Diagonal moves follow the creases where an arc meets a stronger layer.
    double descend(Trial& trial, double step, bool by_spencer) {
        constexpr std::array<Trial, 9> ways{{{1, 0, 0},
                                             {0, 1, 0},
                                             {0, 0, 2},
                                             {1, 1, 0},
                                             {1, -1, 0},
                                             {1, 0, 2},
                                             {1, 0, -2},
                                             {0, 1, 2},
                                             {0, 1, -2}}};
        double best = factor_at(trial, by_spencer);
        for (int round = 0; round < 60 && step > 1e-3; ++round) {
            const double before = best;
            for (const Trial& way : ways) {
                for (const double move : {step, -step}) {
                    Trial next;
                    for (int i = 0; i < 3; ++i) next[i] = std::clamp(trial[i] + move * way[i], 0.0, 1.0);
                    const double factor = next == trial ? best : factor_at(next, by_spencer);
                    if (factor >= best) continue;
                    std::tie(best, trial) = std::pair(factor, next);
                    break;
                }
            }
            if (best > (1 - 1e-4) * before) step /= 2;
        }
        return best;
    }

    const SlipSection& section_;
    Slicer slicer_;
    Track exits_, entries_;
};

std::vector<Planar> crossings(const Polyline& line, const Circle& circle) {
    std::vector<Planar> points;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Planar start = line[i - 1] - circle.centre;
        const Planar span = line[i] - line[i - 1];
        const double reach = square(circle.radius) * dot(span, span) - square(cross(start, span));
        for (const double side : {-1.0, 1.0}) {
            const double fraction =
                reach > 0 ? (side * std::sqrt(reach) - dot(start, span)) / dot(span, span) : -1;
            if (fraction > -1e-9 && fraction < 1 + 1e-9) points.push_back(line[i - 1] + fraction * span);
        }
    }
    return points;
}

double half_angle_of(const Arc& arc) {
    const Planar chord = arc.entry - arc.exit;
    return std::asin(std::min(std::hypot(chord.x, chord.y) / (2 * arc.circle.radius), 1.0));
}

}  // namespace

std::optional<Arc> arc_of(const SlipSection& section, const Circle& circle) {
    const std::vector<Planar> entries = crossings(section.entries, circle);
    if (entries.empty() || entries.back().y > circle.centre.y + 1e-9) return {};
    for (const Planar& exit : crossings(section.exits, circle)) {
        const Arc arc{circle, exit, entries.back()};
        if (exit.x >= arc.entry.x) break;
        const auto [least, most] = allowed_angles(section, exit, arc.entry);
        if (half_angle_of(arc) > least - 1e-4 && half_angle_of(arc) < most + 1e-4) return arc;
    }
    return {};
}

std::optional<Arc> like(const Arc& arc, const SlipSection& section) {
    const auto on = [](const Polyline& line, double x) {
        const double within = std::clamp(x, line.front().x, line.back().x);
        return Planar{within, height_at(line, within)};
    };
    const Planar exit = on(section.exits, arc.exit.x);
    const Planar entry = on(section.entries, arc.entry.x);
    const auto [least, most] = allowed_angles(section, exit, entry);
    if (least > most || entry.x <= exit.x) return {};
    return Arc{circle_through(exit, entry, std::clamp(half_angle_of(arc), least, most)), exit, entry};
}

Slip find_slip(const SlipSection& section, const SlipFactors& factors) {
    if (!section.only_circle) return Search(section, factors).run();
    const std::optional<Arc> arc = arc_of(section, *section.only_circle);
    if (!arc) return {};
    Slicer slicer(section, factors);
    Slip found{slicer.bishop(*arc), unlimited, *arc, *arc};
    found.spencer = slicer.spencer(*arc, &found.inclination);
    return found;
}

}  // namespace jakago::design
