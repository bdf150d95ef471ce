// Makes a picture small enough for a page.
#include <omp.h>

#include <sstream>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "host/report/pictures.hpp"

namespace jakago::report {
namespace {

constexpr std::size_t most_cells = 70'000;

struct Scramble {
    template <class Numbers>
    std::size_t operator()(const Numbers& numbers) const {
        std::size_t mixed = 0;
        for (const auto number : numbers)
            mixed = (mixed + static_cast<std::size_t>(number)) * 0x9e3779b97f4a7c15;
        return mixed;
    }
};

template <std::size_t count>
std::vector<std::array<Index, count>> renumbered(std::span<const std::array<Index, count>> cells,
                                                 const std::vector<Index>& number) {
    std::unordered_set<std::array<Index, count>, Scramble> seen;
    std::vector<std::array<Index, count>> kept;
    for (std::array<Index, count> cell : cells) {
        for (Index& point : cell) point = number[point];
        std::array<Index, count> key = cell;
        std::ranges::sort(key);
        if (std::ranges::adjacent_find(key) == key.end() && seen.insert(key).second) kept.push_back(cell);
    }
    return kept;
}

Picture merged(const Picture& fine, const std::vector<Index>& number, std::size_t count) {
    Picture coarse{fine.flat,
                   std::vector<Point>(count),
                   std::vector<Point>(count),
                   {},
                   0,
                   true,
                   renumbered<2>(fine.lines, number),
                   {},
                   fine.labels};
    std::vector<double> members(count);
    for (std::size_t i = 0; i < number.size(); ++i) {
        const double fraction = 1 / ++members[number[i]];
        coarse.points[number[i]] += fraction * (fine.points[i] - coarse.points[number[i]]);
        coarse.moves[number[i]] += fraction * (fine.moves[i] - coarse.moves[number[i]]);
    }
    for (const auto& [name, values] : fine.fields) {
        std::vector<float> extremes(count);
        for (std::size_t i = 0; i < number.size(); ++i) {
            if (std::abs(values[i]) > std::abs(extremes[number[i]])) extremes[number[i]] = values[i];
        }
        coarse.fields.push_back({name, std::move(extremes)});
    }
    const std::span all(fine.triangles);
    coarse.triangles = renumbered<3>(all.first(all.size() - fine.ground), number);
    const auto ground = renumbered<3>(all.last(fine.ground), number);
    coarse.ground = ground.size();
    coarse.triangles.insert(coarse.triangles.end(), ground.begin(), ground.end());
    return coarse;
}

/// The number of the cell of a grid that each point lies in, unless they lie in more than `most`.
std::optional<std::vector<Index>> cells_of_points(const Picture& picture, double cell, std::size_t most) {
    const auto nearest = [](double value) { return static_cast<long>(value + std::copysign(0.5, value)); };
    std::unordered_map<std::array<long, 3>, Index, Scramble> cells(2 * most);
    std::vector<Index> number;
    for (const Point& point : picture.points) {
        const Point at = (1 / cell) * (point - picture.points[0]);
        number.push_back(
            cells.try_emplace({nearest(at.x), nearest(at.y), nearest(at.z)}, cells.size()).first->second);
        if (cells.size() > most) return {};
    }
    return number;
}

/// To that fraction of what a page can take.
void thin(Picture& picture, double fraction) {
    const auto points = static_cast<std::size_t>(fraction * Picture::most_points);
    const auto is_small = [&](const Picture& one) {
        return one.points.size() <= points &&
               static_cast<double>(one.triangles.size() + one.lines.size()) <= fraction * most_cells;
    };
    if (is_small(picture)) return;
    // Each try takes a grid a quarter coarser, and a few are made at once.
    std::vector<std::optional<Picture>> tries(std::min(omp_get_max_threads(), 4));
    std::vector<double> cells(tries.size());
    for (double cell = mesh::extent_of(picture.points) / static_cast<double>(points);;) {
        for (double& own : cells) own = std::exchange(cell, 1.25 * cell);
        for_each_task(tries.size(), [&](std::size_t i) {
            const std::optional<std::vector<Index>> number = cells_of_points(picture, cells[i], points);
            if (number) tries[i] = merged(picture, *number, std::ranges::max(*number) + 1);
        });
        for (std::optional<Picture>& coarse : tries) {
            if (!coarse || !is_small(*coarse)) continue;
            picture = std::move(*coarse);
            return;
        }
    }
}

/// The two have the same fields.
void take_in(Picture& picture, Picture other) {
    const auto shift = [first = static_cast<Index>(picture.points.size())](auto& cells) {
        for (auto& cell : cells) {
            for (Index& point : cell) point += first;
        }
    };
    const auto append = [](auto& to, const auto& more) { to.insert(to.end(), more.begin(), more.end()); };
    shift(other.triangles);
    shift(other.lines);
    picture.triangles.insert(picture.triangles.end() - static_cast<std::ptrdiff_t>(picture.ground),
                             other.triangles.begin(), other.triangles.end());
    picture.ground += other.ground;
    picture.thinned = picture.thinned || other.thinned;
    append(picture.points, other.points);
    append(picture.moves, other.moves);
    append(picture.lines, other.lines);
    append(picture.labels, other.labels);
    for (std::size_t i = 0; i < other.fields.size(); ++i)
        append(picture.fields[i].values, other.fields[i].values);
}

}  // namespace

void make_ready(Picture& picture, const Partition& partition) {
    const Communicator& communicator = partition.communicator();
    if (communicator.size > 1) {
        // Each is thinned less than the whole will be, so that the cuts do not show.
        constexpr double margin = 3;
        constexpr double least_fraction = 0.01;
        const auto own = static_cast<double>(picture.points.size());
        thin(picture, std::max(margin * own / std::max(partition.sum(own), 1.0), least_fraction));
    }
    if (!communicator.leads()) {
        std::ostringstream bytes;
        Archive archive(bytes);
        archive("picture", picture);
        Communicator::send_to_leader(bytes.view());
    }
    for (int rank = 1; communicator.leads() && rank < communicator.size; ++rank) {
        std::istringstream bytes(Communicator::receive_from(rank));
        Picture other;
        Archive(bytes, bytes.view().size(), Archive::newest_format)("picture", other);
        take_in(picture, std::move(other));
    }
    thin(picture, 1);
}

}  // namespace jakago::report
