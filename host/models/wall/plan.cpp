#include "host/models/wall/plan.hpp"

#include "host/fem/model/spacing.hpp"

namespace jakago {
namespace {

struct Cuts : Partitions {
    std::vector<double> ties = {};
};

/// Asks for the lines that one course needs, and notes where its ties are.
void add_course_lines(const WallSpec& wall, const WallSpec::Course& course, const WallSizes& sizes,
                      Cuts& cuts, GridLines& along) {
    std::vector<double> partitions;
    std::ranges::set_union(cuts.ends, cuts.diaphragms, std::back_inserter(partitions));
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        along.add_span(partitions[p], partitions[p + 1], sizes.border(course));
        for (const double offset : sizes.tie_offsets(partitions[p + 1] - partitions[p]))
            along.prefer(cuts.ties.emplace_back(partitions[p] + offset), 0.45 * sizes.face());
    }
    if (course.from > 1e-6) along.add_skin(partitions[0], partitions[1], sizes.skin(course));
    if (course.to < wall.length() - 1e-6)
        along.add_skin(partitions.back(), partitions.end()[-2], sizes.skin(course));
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

WallPlan::WallPlan(const WallSpec& wall, const WallSizes& sizes) {
    std::vector<Cuts> cuts;
    GridLines along;
    for (const WallSpec::Course& course : wall.courses)
        add_course_lines(wall, course, sizes, cuts.emplace_back(Cuts{partitions_of(wall, course)}), along);
    along.require_between(0, wall.length(), wall.meshing.kept[1]);
    const std::vector<double> chainages = along.lines(sizes.face());
    for (const Cuts& own : cuts) {
        Run& run = runs_.emplace_back();
        for (const double at : own.ends) run.ends.push_back(nearest_line(chainages, at));
        for (const double at : own.diaphragms) run.diaphragms.push_back(nearest_line(chainages, at));
        for (const double at : own.ties) run.ties.push_back(nearest_line(chainages, at));
        run.ties.erase(std::unique(run.ties.begin(), run.ties.end()), run.ties.end());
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
