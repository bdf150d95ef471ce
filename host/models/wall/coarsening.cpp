#include "host/models/wall/coarsening.hpp"

#include <numeric>

#include "host/fem/model/spacing.hpp"

namespace jakago {
namespace {

std::vector<int> all_of_them(std::size_t count) {
    std::vector<int> lines(count);
    std::iota(lines.begin(), lines.end(), 0);
    return lines;
}

/// The `required` lines, and between each two of them as many of the `offered` as cut the gap into `parts`.
/// A gap keeps them all unless it would lose a third.
template <class Parts>
std::vector<int> thinned(const std::vector<double>& positions, const std::vector<int>& offered,
                         std::vector<int> required, const Parts& parts) {
    required.insert(required.end(), {offered.front(), offered.back()});
    std::ranges::sort(required);
    std::vector<int> kept{offered.front()};
    for (const int to : required) {
        const int from = kept.back();
        if (to == from) continue;
        const std::span inside(std::ranges::upper_bound(offered, from),
                               std::ranges::upper_bound(offered, to));
        double count = parts(from, to);
        if (std::fmod(count, 2) == 0 && inside.size() % 2 == 1) ++count;  // there is no line in the middle
        if (3 * count > 2 * static_cast<double>(inside.size())) {
            kept.insert(kept.end(), inside.begin(), inside.end());
            continue;
        }
        for (int i = 1; i <= count; ++i) {
            const double wanted = std::lerp(positions[from], positions[to], i / count);
            const int nearest = std::ranges::min(
                inside, {}, [&](int line) { return std::abs(positions[line] - wanted + 1e-7); });
            if (nearest > kept.back()) kept.push_back(nearest);
        }
    }
    return kept;
}

/// For each line, the nearest that is kept. Those half-way go to each side in turn.
std::vector<int> nearest_kept(const std::vector<double>& positions, const std::vector<int>& kept) {
    std::vector<int> nearest = all_of_them(positions.size());
    for (std::size_t k = 1; k < kept.size(); ++k) {
        const double middle = (positions[kept[k - 1]] + positions[kept[k]]) / 2 + (k % 2 == 0 ? 1e-7 : -1e-7);
        for (int line = kept[k - 1] + 1; line < kept[k]; ++line)
            nearest[line] = kept[positions[line] < middle ? k - 1 : k];
    }
    return nearest;
}

/// Where the soil is not in plane strain: the chainages of corners, of steps and of ground that ramps.
std::vector<double> disturbances(const WallSpec& wall, const std::vector<double>& chainages,
                                 const std::vector<int>& ramps) {
    std::vector<double> found = wall.changes();
    found.pop_back();
    found.erase(found.begin());
    double start = 0;
    for (const WallSpec::Leg& leg : wall.plan) {
        if (leg.corner != 0) found.push_back(start);
        start += leg.length;
    }
    for (const int station : ramps) found.push_back(chainages[station]);
    std::ranges::sort(found);
    return found;
}

/// Those that the core keeps, and those that the soil does.
std::array<std::vector<int>, 2> kept_stations(const WallSpec& wall, const WallSizes& sizes,
                                              const WallPlan& plan, const std::vector<double>& chainages,
                                              std::vector<int> required) {
    const std::vector<double> changes = disturbances(wall, chainages, required);
    std::vector<int> of_baskets;
    for (std::size_t i = 0; i < wall.courses.size(); ++i) {
        const WallPlan::Run& run = plan.run(i);
        std::ranges::copy(run.partitions(), std::back_inserter(required));
        std::ranges::copy(run.ties, std::back_inserter(of_baskets));
        for (int layer = 1; layer <= sizes.skin(wall.courses[i]).layers; ++layer) {
            if (run.ends.front() > 0)
                of_baskets.push_back(std::min(run.ends.front() + layer, run.ends.back()));
            if (run.ends.back() < plan.last_station())
                of_baskets.push_back(std::max(run.ends.back() - layer, run.ends.front()));
        }
    }
    const auto parts = [&](int from, int to, double size) {
        constexpr double greatest_turn = 0.06;  // radians, over one element
        return std::max(
            parts_in(chainages[to] - chainages[from], size),
            parts_in(norm(plan.stations()[to].inward - plan.stations()[from].inward), greatest_turn));
    };
    of_baskets.insert(of_baskets.end(), required.begin(), required.end());
    const std::vector<int> core =
        thinned(chainages, all_of_them(chainages.size()), of_baskets,
                [&](int from, int to) { return parts(from, to, sizes.core_span()); });
    const double reach = wall.height() + 1e-6;
    return {core, thinned(chainages, core, required, [&](int from, int to) {
                const auto near = std::ranges::lower_bound(changes, chainages[from] - reach);
                const bool is_disturbed = near != changes.end() && *near < chainages[to] + reach;
                return is_disturbed ? unlimited : parts(from, to, sizes.soil_span());
            })};
}

}  // namespace

Coarsening::Coarsening(const WallSpec& wall, const WallSizes& sizes, const WallSection& section,
                       const WallPlan& plan, const Ground& ground)
    : grades_(section.up().size(), std::vector(section.across().size(), sizes.is_coarsened() ? soil : skin)),
      soil_stations_(all_of_them(plan.stations().size())) {
    stations_[skin] = soil_stations_;
    if (!sizes.is_coarsened()) return;

    std::vector<double> chainages;
    for (const Station& station : plan.stations()) chainages.push_back(station.chainage);
    const auto [of_core, of_soil] = kept_stations(wall, sizes, plan, chainages, ground.ramps);
    stations_[core] = nearest_kept(chainages, of_core);
    // The soil's merge as the core's have, so that no edge between the two grades crosses another.
    const std::vector<int> in_soil = nearest_kept(chainages, of_soil);
    for (const int station : stations_[core]) stations_[soil].push_back(in_soil[station]);
    soil_stations_ = of_soil;

    for (std::size_t i = 0; i < wall.courses.size(); ++i) {
        const WallSpec::Course& course = wall.courses[i];
        const auto [front, back, bottom, top] = section.courses()[i];
        // The first layer of soil is thin, and must follow the baskets.
        refine({front - 1, ground.tips[i] + 1, bottom - 1, top + 1}, core);
        const auto [thickness, layers] = sizes.skin(course);
        const int behind_face =
            std::max(front + layers, section.column_in(course.tier, course.front + layers * thickness));
        refine({front, std::min(behind_face, back), bottom, top}, skin);
        const int before_back =
            std::min(back - layers, section.column_in(course.tier, course.back() - layers * thickness));
        if (sizes.has_bare_back(course)) refine({std::max(before_back, front), back, bottom, top}, skin);
    }
    // Long elements at the surface would twist, and let a load through.
    for (int column = 0; column < std::ssize(ground.surface); ++column)
        refine({column, column, ground.surface[column] - 1, section.last_row()}, core);
    // The corners of the baskets dent the ground under the toe.
    for (std::size_t i = 0; i < wall.courses.size(); ++i) {
        const WallSpec::Course& course = wall.courses[i];
        if (course.bottom > 0 &&
            (wall.tallest == 0 || std::ranges::any_of(wall.courses, [&](const WallSpec::Course& other) {
                 return std::abs(other.top() - course.bottom) < 1e-5 && other.from < course.from + 1e-6 &&
                        other.to > course.to - 1e-6;
             })))
            continue;
        const WallSection::Block& base = section.courses()[i];
        refine({base.front - 1, base.front + 2, base.bottom - 1, base.bottom}, skin);
    }
}

void Coarsening::refine(const WallSection::Block& block, Grade grade) {
    for (int row = std::max(block.bottom, 0); row <= block.top && row < std::ssize(grades_); ++row) {
        std::vector<Grade>& own = grades_[row];
        for (int column = std::max(block.front, 0); column <= block.back && column < std::ssize(own);
             ++column)
            own[column] = std::min(own[column], grade);
    }
}

bool Coarsening::keeps(const Place& cell) const {
    for (int c = 0; c < 4; ++c) {
        const std::vector<int>& stations = stations_[grades_[cell[2] + c / 2][cell[0] + c % 2]];
        if (stations[cell[1]] != stations[cell[1] + 1]) return true;
    }
    return false;
}

Coarsening::Span Coarsening::span_at(int station) const {
    const auto after = std::ranges::upper_bound(soil_stations_, station);
    return {after[-1], *after};
}

}  // namespace jakago
