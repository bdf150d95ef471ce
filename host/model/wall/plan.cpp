#include "host/model/wall/plan.hpp"

#include "host/model/spacing.hpp"

namespace jakago {
namespace {

struct Cuts {
    std::vector<double> ends, diaphragms;
};

/// Baskets start afresh on each leg. Every second course may be shifted by half a basket.
Cuts cuts_of(const WallSpec& wall, const WallSpec::Course& course) {
    const double shift = wall.staggered && course.number % 2 == 0 ? wall.basket_length / 2 : 0;
    if (wall.one_bay) {
        if (wall.length() > 0.95 * wall.basket_length) return {{0, wall.length()}, {}};
        return {{0, wall.length()}, {shift > 0 ? 0 : wall.length()}};
    }
    Cuts cuts{{course.from}, {}};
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

Point inward_at(double heading) {
    const auto tidy = [](double value) { return std::abs(value) < 1e-12 ? 0 : value; };
    return {tidy(std::cos(heading)), tidy(-std::sin(heading)), 0};
}

Point forward_of(const Point& inward) {
    return {-inward.y, inward.x, 0};
}

}  // namespace

std::vector<int> WallPlan::Run::partitions() const {
    std::vector<int> all;
    std::ranges::set_union(ends, diaphragms, std::back_inserter(all));
    return all;
}

WallPlan::WallPlan(const WallSpec& wall) {
    std::vector<Cuts> cuts;
    std::vector<double> breaks;
    for (const WallSpec::Course& course : wall.courses) {
        const Cuts& own = cuts.emplace_back(cuts_of(wall, course));
        breaks.insert(breaks.end(), own.ends.begin(), own.ends.end());
        breaks.insert(breaks.end(), own.diaphragms.begin(), own.diaphragms.end());
    }
    const std::vector<double> chainages = lines_through(breaks, wall.element_size);
    for (const Cuts& own : cuts) {
        Run& run = runs_.emplace_back();
        for (const double at : own.ends) run.ends.push_back(nearest_line(chainages, at));
        for (const double at : own.diaphragms) run.diaphragms.push_back(nearest_line(chainages, at));
    }
    add_stations(wall, chainages);
}

void WallPlan::add_stations(const WallSpec& wall, const std::vector<double>& chainages) {
    Station start{0, {}, {}};
    double heading = 0;
    for (std::size_t i = 0; i < wall.plan.size(); ++i) {
        const WallSpec::Leg& leg = wall.plan[i];
        const bool last = i + 1 == wall.plan.size();
        straight_ = straight_ && leg.corner == 0 && leg.curvature == 0;
        heading += leg.corner;
        const auto station_at = [&](double distance) {
            const Point inward = inward_at(heading + leg.curvature * distance);
            const Point travel = leg.curvature == 0 ? distance * forward_of(inward)
                                                    : (1 / leg.curvature) * (inward_at(heading) - inward);
            return Station{start.chainage + distance, start.toe + travel, inward};
        };
        for (std::size_t s = stations_.size(); s < chainages.size(); ++s) {
            const double distance = chainages[s] - start.chainage;
            if (!last && distance > leg.length + 1e-6) break;
            stations_.push_back(station_at(distance));
            mitres_.push_back({distance, leg.length - distance, std::tan(leg.corner / 2),
                               last ? 0 : std::tan(wall.plan[i + 1].corner / 2)});
        }
        start = station_at(leg.length);
        heading += leg.curvature * leg.length;
    }
}

Point WallPlan::place(const Planar& at, int station) const {
    const auto& [from_start, to_end, start, end] = mitres_[station];
    const double wanted = 2 * std::abs(at.x) * (std::abs(start) + std::abs(end));
    const double fan = 2 * std::min(1.0, (from_start + to_end) / std::max(wanted, tiny));
    const auto shift = [&](double cut, double distance) {
        return cut == 0 ? 0 : cut * std::max(1 - distance / (fan * std::abs(cut)), 0.0);
    };
    const Station& frame = stations_[station];
    return frame.toe + at.x * frame.inward +
           (shift(at.x * start, from_start) - shift(at.x * end, to_end)) * forward_of(frame.inward) +
           Point{0, 0, at.y};
}

}  // namespace jakago
