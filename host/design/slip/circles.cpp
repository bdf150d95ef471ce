// The search for the critical circle. An arc is given by its exit, its entry and its depth, each from 0 to 1.
// Arcs through two points are nested, so the depth runs from the shallowest that clears the baskets to the
// deepest that clears the firm base. A critical arc often touches one of those, and so lies on a face of the
// cube.
#include "host/design/slip/search.hpp"

namespace jakago::design {
namespace {

using Trial = std::array<double, 3>;

/// `half_angle` is that which the arc subtends.
Circle circle_through(const Planar& exit, const Planar& entry, double half_angle) {
    const Planar half = 0.5 * (entry - exit);
    return {exit + half + (1 / std::tan(half_angle)) * Planar{-half.y, half.x},
            std::hypot(half.x, half.y) / std::sin(half_angle)};
}

/// Whether the arc is above bedrock that is not level. It comes nearest to each piece where it is parallel to
/// that.
bool clears_bedrock(const Polyline& rock, const Planar& exit, const Planar& entry, double half_angle) {
    const auto [centre, radius] = circle_through(exit, entry, half_angle);
    for (std::size_t i = 0; i <= rock.size(); ++i) {
        const Planar from = i == 0 ? rock[0] - Planar{1e7, 0} : rock[i - 1];
        const Planar to = i == rock.size() ? from + Planar{1e7, 0} : rock[i];
        if (to.x < exit.x || from.x > entry.x) continue;
        const double x =
            std::clamp(centre.x + radius * (to.y - from.y) / std::hypot(to.x - from.x, to.y - from.y),
                       std::max(from.x, exit.x), std::min(to.x, entry.x));
        if (centre.y - std::sqrt(std::max(square(radius) - square(x - centre.x), 0.0)) <
            height_at(rock, x) - 1e-6)
            return false;
    }
    return true;
}

/// The range of half angles for which an arc stays under the surface and the baskets, and over the floor.
Planar allowed_angles(const SlipSection& section, double floor, const Polyline& hollows, const Planar& exit,
                      const Planar& entry) {
    const Planar chord = entry - exit;
    double least = 0.02;
    const auto clear = [&](const Planar& point) {
        if (point.x < exit.x - 1e-9 || point.x > entry.x || cross(chord, point - exit) > -1e-9) return;
        const Planar a = point - exit;
        const Planar b = entry - point;
        least = std::max(least, std::atan2(cross(a, b), dot(a, b)) + 1e-6);
    };
    std::ranges::for_each(hollows, clear);
    // The arc is vertical at its upper end at the first of these, and touches the floor at the second.
    const double lean = std::abs(std::atan2(chord.y, chord.x));
    const double length = std::hypot(chord.x, chord.y);
    const double ends = std::sqrt(std::max(exit.y - floor, 0.0)) + std::sqrt(std::max(entry.y - floor, 0.0));
    double most =
        std::min(std::numbers::pi / 2 - lean, 2 * std::atan(square(ends) / length / (1 + std::cos(lean))));
    if (section.bedrock.empty() || least > most || clears_bedrock(section.bedrock, exit, entry, most))
        return {least, most};
    double step = most / 2;
    most = 0;
    for (int halving = 0; halving < 14; ++halving, step /= 2)
        most += clears_bedrock(section.bedrock, exit, entry, most + step) ? step : 0;
    return {least, most};
}

class Search {
public:
    Search(const SlipSection& section, Slicer& slicer)
        : section_(section),
          slicer_(slicer),
          floor_(section.floor),
          hollows_(hollows_of(section)),
          exits_(section, section.exits, section.limits.exit),
          entries_(section, section.entries, section.limits.entry) {}

    /// A compound circle leaves reinforced soil at the heel of a joint, and pushes the facing along that.
    void try_compound(const SlipSection::Joint& joint, Slip& found) {
        exit_ = joint.heel - Planar{0, 1e-4};
        floor_ = exit_->y;
        std::erase_if(hollows_, [&](const Planar& at) { return at.y < joint.level_at(at.x) + 1e-6; });
        for (auto [factor, trial] : survey(1)) {
            if (factor < 1.3 * found.bishop) factor = descend(trial, 0.04, false);
            if (factor < found.bishop)
                std::tie(found.bishop, found.bishops_arc) = std::pair(factor, arc_for(trial).value());
        }
    }

    Slip run() {
        Slip found;
        std::vector<std::pair<double, Trial>> valleys = survey(5);
        for (auto& [factor, trial] : valleys) {
            factor = descend(trial, 0.04, false);
            if (factor < found.bishop)
                std::tie(found.bishop, found.bishops_arc) = std::pair(factor, *arc_for(trial));
        }
        std::ranges::sort(valleys);
        std::vector<Arc> arcs;
        double last = 0;
        for (auto& [bishop, trial] : valleys) {
            if (bishop <= 1.1 * found.bishop) found.hold(points_of(arc_for(trial).value(), 8));
            if (bishop > 1.25 * found.bishop ||
                std::abs(bishop - std::exchange(last, bishop)) < 1e-3 * bishop)
                continue;
            // Spencer's method has no solution where a circle in clay enters the ground upright.
            while (trial[2] > 0.1 && factor_at(trial, true) >= unlimited) trial[2] -= 0.1;
            const double factor = descend(trial, 0.02, true);
            arcs.push_back(arc_for(trial).value());
            if (factor < found.spencer)
                std::tie(found.spencer, found.spencers_arc) = std::pair(factor, arcs.back());
        }
        if (found.spencer >= unlimited) found.spencers_arc = found.bishops_arc;
        if (found.bishop < unlimited) {
            const Balanced best = slicer_.spencer(found.spencers_arc, Root::any);
            std::tie(found.spencer, found.inclination) = std::pair(best.factor, best.inclination);
        }
        search_shapes(section_, slicer_, arcs, found);
        if (found.spencer < found.any_shape.factor)
            std::tie(found.any_shape, found.shape) =
                std::pair(Balanced{found.spencer, found.inclination}, points_of(found.spencers_arc, 32));
        return found;
    }

private:
    std::optional<Arc> arc_for(const Trial& trial) const {
        const Planar exit = exit_.value_or(exits_.at(trial[0]));
        const Planar entry = entries_.at(trial[1]);
        if (entry.x - exit.x < shortest_slip(section_)) return {};
        const auto [least, most] = allowed_angles(section_, floor_, hollows_, exit, entry);
        if (least > most) return {};
        return Arc{circle_through(exit, entry, std::lerp(least, most, trial[2])), exit, entry};
    }

    double factor_at(const Trial& trial, bool by_spencer) {
        const std::optional<Arc> arc = arc_for(trial);
        return !arc ? unlimited : by_spencer ? slicer_.spencer(*arc).factor : slicer_.bishop(*arc);
    }

    /// The best few of a coarse grid that lie apart from each other.
    std::vector<std::pair<double, Trial>> survey(std::size_t most_valleys) {
        constexpr int stops = 12;
        std::vector<std::pair<double, Trial>> all;
        for (const double exit : exit_ ? std::vector{0.0} : exits_.stops(stops)) {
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
                if (exit_ && way[0] != 0) continue;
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
    Slicer& slicer_;
    std::optional<Planar> exit_;
    double floor_;
    Polyline hollows_;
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
    const auto within = [](std::vector<Planar> points, const Planar& range) {
        std::erase_if(points, [&](const Planar& at) { return at.x < range.x || at.x > range.y; });
        return points;
    };
    const std::vector<Planar> entries = within(crossings(section.entries, circle), section.limits.entry);
    if (entries.empty() || entries.back().y > circle.centre.y + 1e-9) return {};
    for (const Planar& exit : within(crossings(section.exits, circle), section.limits.exit)) {
        const Arc arc{circle, exit, entries.back()};
        if (exit.x >= arc.entry.x) break;
        const auto [least, most] =
            allowed_angles(section, section.floor, hollows_of(section), exit, arc.entry);
        if (half_angle_of(arc) > least - 1e-3 && half_angle_of(arc) < most + 1e-3) return arc;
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
    const auto [least, most] = allowed_angles(section, section.floor, hollows_of(section), exit, entry);
    if (least > most || entry.x <= exit.x) return {};
    return Arc{circle_through(exit, entry, std::clamp(half_angle_of(arc), least, most)), exit, entry};
}

Slip find_slip(const SlipSection& section, const SlipFactors& factors) {
    const SlipLimits& limits = section.limits;
    Slicer slicer(section, factors);
    Slip found;
    if (!limits.gives_one()) {
        found = Search(section, slicer).run();
        for (const SlipSection::Joint& joint : section.joints) {
            if (joint.is_facing && joint.toe.x >= limits.exit.x && joint.toe.x <= limits.exit.y)
                Search(section, slicer).try_compound(joint, found);
        }
    } else if (!limits.circle) {
        found.shape = limits.surface;
        found.any_shape = solve_spencer(slicer.slice(found.shape), {}, Root::any);
    } else if (const std::optional<Arc> arc = arc_of(section, *limits.circle)) {
        const auto [factor, inclination] = slicer.spencer(*arc, Root::any);
        found = {slicer.bishop(*arc), factor, *arc, *arc, inclination};
    }
    return found;
}

}  // namespace jakago::design
