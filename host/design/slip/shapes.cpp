// The search for the critical surface of any shape, by Spencer's method. A surface is the lower convex hull
// of some points and of the hollows that it must pass under, so every move of a point gives one on which soil
// could slide. The points move by a pattern search, and more are added as it settles.
#include <deque>

#include "host/design/slip/search.hpp"

namespace jakago::design {
namespace {

/// No passive wedge is steeper than the first, and past the others a slice would part from its neighbour.
constexpr double steepest_exit = 50 * degree, steepest_entry = 82 * degree, sharpest_turn = 80 * degree;

/// The point of the line, within a range of x, that is nearest.
Planar nearest_on(const Polyline& line, const Planar& range, const Planar& point) {
    Planar best = line[0];
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Planar span = line[i] - line[i - 1];
        const Planar at =
            line[i - 1] +
            std::clamp(dot(point - line[i - 1], span) / std::max(dot(span, span), tiny), 0.0, 1.0) * span;
        if (dot(at - point, at - point) < dot(best - point, best - point)) best = at;
    }
    const double x = std::clamp(best.x, range.x, range.y);
    return x == best.x ? best : Planar{x, height_at(line, x)};
}

/// Where a ray first meets the line. If it does not, this is the line's end on the side where it would.
Planar rising_to(const Polyline& line, const Planar& from, const Planar& way) {
    double reach = unlimited;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Planar span = line[i] - line[i - 1];
        const double along = cross(line[i - 1] - from, way) / cross(way, span);
        const double distance = cross(line[i - 1] - from, span) / cross(way, span);
        if (along >= 0 && along <= 1 && distance >= 0) reach = std::min(reach, distance);
    }
    return reach < unlimited ? from + reach * way : from;
}

class Shapes {
public:
    struct Trial {
        Polyline points;
        Balanced found = {};
        Shapes* kind = nullptr;
    };

    Shapes(const SlipSection& section, Slicer& slicer, std::optional<std::size_t> joint = {})
        : section_(section),
          slicer_(slicer),
          index_(joint),
          exits_(section.exits),
          hollows_(hollows_of(section)) {
        if (!joint) return;
        joint_ = &section.joints[*joint];
        std::erase_if(hollows_, [&](const Planar& at) { return at.y < joint_->level_at(at.x) - 1e-6; });
        if (exits_.back().y < joint_->toe.y + 1e-3) exits_ = {joint_->toe - Planar{0, 1e-4}};
    }

    std::optional<std::size_t> joint() const { return index_; }

    /// It seats the ends on the ground, and lifts the others out of the bedrock.
    Trial tried(Polyline points, const Balanced& guess) {
        points.front() =
            exits_.size() == 1 ? exits_[0] : nearest_on(exits_, section_.limits.exit, points.front());
        points.back() = nearest_on(section_.entries, section_.limits.entry, points.back());
        for (Planar& at : std::span(points).subspan(1, points.size() - 2))
            at.y = std::max(at.y, lowest_at(at.x));
        const Polyline& surface = surface_of(points);
        return {std::move(points),
                is_allowed(surface) ? solve_spencer(slicer_.slice(surface), guess, Root::sound) : Balanced{},
                this};
    }

    /// It lasts until the next call.
    const Polyline& surface_of(const Polyline& points) {
        const Planar& exit = points.front();
        const Planar& entry = points.back();
        const auto take = [&](const Planar& at) {
            if (at.x > exit.x + 1e-5 && at.x < entry.x - 1e-5) inner_.push_back(at);
        };
        inner_.clear();
        std::ranges::for_each(points, take);
        for (const Planar& hollow : hollows_) take(hollow - Planar{0, 1e-4});
        std::ranges::sort(inner_, {}, &Planar::x);
        inner_.push_back(entry);
        hull_ = {exit};
        for (const Planar& at : inner_) {
            while (hull_.size() > 1 && cross(hull_.back() - hull_.end()[-2], at - hull_.back()) <= 1e-12)
                hull_.pop_back();
            if (at.x > hull_.back().x) hull_.push_back(at);
        }
        return hull_;
    }

    /// The best few that follow the base of a layer between two wedges.
    std::vector<Trial> along_layers() {
        std::vector<double> places;
        for (const Polyline* line : {&section_.exits, &section_.entries}) {
            const Track track(section_, *line, {-unlimited, unlimited});
            for (const double stop : track.stops(8)) places.push_back(track.at(stop).x);
        }
        std::ranges::sort(places);
        places.erase(std::unique(places.begin(), places.end()), places.end());
        std::vector<Trial> best;
        for (const Region& region : section_.regions) {
            for (const Polyline& base : region.is_basket ? std::vector<Polyline>() : bases_of(region.outline))
                best.push_back(along(base, places));
        }
        std::ranges::stable_sort(best, {}, [](const Trial& trial) { return trial.found.factor; });
        best.resize(std::min<std::size_t>(best.size(), 3));
        return best;
    }

    /// The best of a few wedges behind its joint, and of a few that first cross the reinforced soil.
    Trial behind_joint() {
        const Planar heel = joint_->heel;
        double tip = heel.x;
        for (const Reinforcement& layer : section_.reinforcement)
            tip = layer.from.y > heel.y - 1e-3 ? std::max(tip, layer.to.x) : tip;
        const Planar exit = exits_.size() == 1 ? exits_[0] : rising_to(exits_, joint_->toe, {-1, 0.55});
        Trial best;
        const auto attempt = [&](const Planar& bend, double run) {
            if (bend.y >= height_at(section_.entries, bend.x)) return;
            Trial trial = tried({exit, bend, rising_to(section_.entries, bend, {run, 1})}, {});
            if (trial.found.factor < best.found.factor) best = std::move(trial);
        };
        for (const double run : {0.55, 0.9, 1.5}) attempt(heel, run);
        for (const double rise : {0.0, 0.25, 0.5}) {
            if (tip > heel.x) attempt(heel + (tip - heel.x) * Planar{1, rise}, 0.7);
        }
        return best;
    }

    /// From steps of the first fraction of its length, down to those of the second.
    void descend(Trial& best, double first, double last) {
        const Planar chord = best.points.back() - best.points.front();
        const double length = std::hypot(chord.x, chord.y);
        double step = first;
        for (int round = 0; round < 40 && step > last; ++round) {
            const double before = best.found.factor;
            for (std::size_t i = 0; i < best.points.size(); ++i) move_point(best, i, step * length);
            if (best.found.factor > (1 - 1e-3) * before) step /= 2.5;
        }
    }

    /// With a point in the middle of each of the longest pieces.
    Trial with_more_points(const Trial& trial, std::size_t count) {
        Polyline points = surface_of(trial.points);
        while (points.size() < count) {
            std::size_t longest = 1;
            const auto size = [&](std::size_t i) {
                return dot(points[i] - points[i - 1], points[i] - points[i - 1]);
            };
            for (std::size_t i = 2; i < points.size(); ++i) longest = size(i) > size(longest) ? i : longest;
            points.insert(points.begin() + static_cast<std::ptrdiff_t>(longest),
                          0.5 * (points[longest] + points[longest - 1]));
        }
        Trial finer = tried(std::move(points), trial.found);
        return finer.found.factor < unlimited ? finer : trial;
    }

private:
    double lowest_at(double x) const {
        return std::max(section_.base_at(x), joint_ != nullptr ? joint_->level_at(x) - 1e-4 : -unlimited);
    }

    static std::vector<Polyline> bases_of(const Polygon& outline) {
        std::vector<Polyline> bases;
        const auto runs_on = [&](std::size_t i) {
            return outline[(i + 1) % outline.size()].x > outline[i % outline.size()].x + 1e-5;
        };
        for (std::size_t i = 0; i < outline.size(); ++i) {
            if (!runs_on(i) || runs_on(i + outline.size() - 1)) continue;
            Polyline& base = bases.emplace_back(1, outline[i]);
            for (std::size_t j = i; runs_on(j); ++j) base.push_back(outline[(j + 1) % outline.size()]);
        }
        return bases;
    }

    Trial along(const Polyline& base, std::vector<double> places) {
        for (double& x : places) x = std::clamp(x, base.front().x, base.back().x);
        places.erase(std::unique(places.begin(), places.end()), places.end());
        const auto on_base = [&](double x) {
            return Planar{x, std::max(height_at(base, x), section_.base_at(x)) + 1e-4};
        };
        Trial best;
        for (auto from = places.begin(); from != places.end(); ++from) {
            for (auto to = from + 1; to != places.end(); ++to) {
                Polyline points{rising_to(section_.exits, on_base(*from), {-1, 0.55}), on_base(*from),
                                on_base(*to), rising_to(section_.entries, on_base(*to), {0.65, 1})};
                const auto first = std::ranges::upper_bound(base, *from, {}, &Planar::x);
                const auto last = std::ranges::lower_bound(base, *to, {}, &Planar::x);
                for (auto at = first; at < last; at += std::min(1 + (last - first) / 6, last - at))
                    points.insert(points.end() - 2, on_base(at->x));
                if (Trial trial = tried(std::move(points), {}); trial.found.factor < best.found.factor)
                    best = std::move(trial);
            }
        }
        return best;
    }

    bool is_allowed(const Polyline& surface) const {
        if (surface.back().x - surface.front().x < shortest_slip(section_)) return false;
        const auto [from, to] = section_.limits.exit;
        if (surface[0].x < from - 1e-9 || surface[0].x > to + 1e-9) return false;
        const Planar first = surface[1] - surface[0];
        const Planar last = surface.back() - surface.end()[-2];
        if (-first.y > std::tan(steepest_exit) * first.x || last.y > std::tan(steepest_entry) * last.x)
            return false;
        for (std::size_t i = 2; i < surface.size(); ++i) {
            const Planar a = surface[i - 1] - surface[i - 2];
            const Planar b = surface[i] - surface[i - 1];
            if (cross(a, b) > std::tan(sharpest_turn) * dot(a, b)) return false;
        }
        const auto is_in_rock = [&](const Planar& at) { return at.y < lowest_at(at.x) - 1e-3; };
        return std::ranges::none_of(surface, is_in_rock) &&
               std::ranges::none_of(section_.bedrock, [&](const Planar& rock) {
                   return rock.x > surface.front().x && rock.x < surface.back().x &&
                          is_in_rock({rock.x, height_at(surface, rock.x)});
               });
    }

    /// A point moves along the pieces on either side, which keeps one of them in its layer. An end moves
    /// along the ground, by itself and with its neighbour.
    void move_point(Trial& best, std::size_t i, double step) {
        const std::size_t last = best.points.size() - 1;
        const auto way = [&](std::size_t to) {
            const Planar span = best.points[to] - best.points[to - 1];
            return (step / std::max(std::hypot(span.x, span.y), tiny)) * span;
        };
        if (i == 0 || i == last) {
            const std::size_t inner = i == 0 ? 0 : last - 1;
            if (!move(best, i, 1, {step, 0})) move(best, i, 1, {0, step});
            move(best, inner, 2, last > 1 ? way(i == 0 ? 2 : last - 1) : Planar{step, 0});
            return;
        }
        move(best, i, 1, way(i));
        move(best, i, 1, {0, step / 2});
        if (std::abs(cross(way(i), way(i + 1))) > 0.05 * square(step)) move(best, i, 1, way(i + 1));
        if (i + 1 < last) move(best, i, 2, {0, step / 2});
    }

    /// Moves so many points one way or the other, for as long as that gains.
    bool move(Trial& best, std::size_t first, std::size_t count, const Planar& by) {
        for (const double sign : {1.0, -1.0}) {
            int gains = 0;
            for (; gains < 6; ++gains) {
                Polyline points = best.points;
                for (Planar& at : std::span(points).subspan(first, count))
                    at = at + (sign * (1 + gains)) * by;
                Trial trial = tried(std::move(points), best.found);
                if (trial.found.factor > (1 - 1e-6) * best.found.factor) break;
                best = std::move(trial);
            }
            if (gains > 0) return true;
        }
        return false;
    }

    const SlipSection& section_;
    Slicer& slicer_;
    std::optional<std::size_t> index_;
    const SlipSection::Joint* joint_ = nullptr;  ///< if its surfaces leave by that, and go no lower
    Polyline exits_, hollows_, inner_, hull_;
};

}  // namespace

void search_shapes(const SlipSection& section, Slicer& slicer, const std::vector<Arc>& arcs, Slip& found) {
    Shapes shapes(section, slicer);
    std::vector<Shapes::Trial> trials = shapes.along_layers();
    for (const Arc& arc : arcs) trials.push_back(shapes.tried(points_of(arc, 5), {}));
    std::deque<Shapes> by_joints;
    for (std::size_t i = 0; i < section.joints.size(); ++i)
        trials.push_back(by_joints.emplace_back(section, slicer, i).behind_joint());
    const auto keep_within = [&](double ratio, std::size_t most) {
        std::ranges::stable_sort(trials, {}, [](const Shapes::Trial& trial) { return trial.found.factor; });
        const double least = trials.empty() ? 0 : trials[0].found.factor;
        std::erase_if(trials, [&](const Shapes::Trial& trial) {
            return trial.found.factor >= unlimited || trial.found.factor > ratio * least;
        });
        trials.resize(std::min(trials.size(), most));
    };
    keep_within(1.6, 5);
    for (Shapes::Trial& trial : trials) trial.kind->descend(trial, 0.06, 0.008);
    keep_within(1.06, 2);
    for (Shapes::Trial& trial : trials)
        trial.kind->descend(trial = trial.kind->with_more_points(trial, 9), 0.025, 0.003);
    keep_within(1, 1);
    if (trials.empty()) return;
    Shapes::Trial& best = trials[0];
    best.kind->descend(best = best.kind->with_more_points(best, 14), 0.01, 0.001);
    found.any_shape = best.found;
    found.shape = best.kind->surface_of(best.points);
    found.joint = best.kind->joint();
    if (best.found.factor <= 1.1 * found.on_circles()) found.hold(found.shape);
}

double factor_near(const Slip& slip, const SlipSection& section, Slicer& slicer) {
    if (slip.joint >= section.joints.size()) return unlimited;
    return Shapes(section, slicer, slip.joint).tried(slip.shape, {}).found.factor;
}

}  // namespace jakago::design
