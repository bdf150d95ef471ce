#include "host/solve/explicit/ramp.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <limits>

#include "host/model/parts.hpp"
#include "host/model/tuning.hpp"

namespace jakago {
namespace {

/// To the nearest support along each axis. The fourth is unused.
using Distances [[gnu::vector_size(8)]] = std::int16_t;
constexpr std::int16_t unreached = std::numeric_limits<std::int16_t>::max() - 1;

std::uint64_t nearer(std::uint64_t a, std::uint64_t b) {
    const auto first = std::bit_cast<Distances>(a);
    const auto second = std::bit_cast<Distances>(b);
    return std::bit_cast<std::uint64_t>(first < second ? first : second);
}

/// Returns whether any distance fell. Where two threads meet at a node, one may undo the other's gain, which
/// the next sweep then makes again.
bool spread(std::span<const Index> master, std::span<const Index> corners,
            std::vector<std::uint64_t>& distances) {
    const auto at = [&](Index node) { return std::atomic_ref(distances[master[node]]); };
    auto reach = std::bit_cast<std::uint64_t>(Distances{} + unreached);
    for (const Index node : corners) reach = nearer(reach, at(node).load(std::memory_order_relaxed));
    reach = std::bit_cast<std::uint64_t>(std::bit_cast<Distances>(reach) + 1);
    bool fell = false;
    for (const Index node : corners) {
        const std::uint64_t own = at(node).load(std::memory_order_relaxed);
        if (nearer(own, reach) == own) continue;
        at(node).store(nearer(own, reach), std::memory_order_relaxed);
        fell = true;
    }
    return fell;
}

bool sweep(const Problem& problem, const ElementSet& set, bool forward,
           std::vector<std::uint64_t>& distances) {
    const std::span<const Index> nodes = set.nodes;
    const std::size_t corners = set.corners();
    bool fell = false;
#pragma omp parallel for reduction(|| : fell) if (set.size() > 20'000)
    for (std::size_t i = 0; i < nodes.size(); i += corners)
        fell = spread(problem.master, nodes.subspan(forward ? i : nodes.size() - corners - i, corners),
                      distances) ||
               fell;
    return fell;
}

/// A beam's mass goes as 1 / length³, so short ones slow the long ones round them. Where no ground holds
/// them, the period of their bending also grows as the square of the depth.
double ramp_scale_of_beams(const Problem& problem, double depth) {
    double count = 0;
    double solids = 0;
    double length = 0;
    double mass = 0;
    for (const Problem::Member& member : problem.members) {
        if (member.set->cell() == Cell::solid) solids += static_cast<double>(member.set->size());
        for (std::size_t e = 0;
             std::holds_alternative<Beam<double>>(member.set->element) && e < member.set->size();
             ++e, ++count) {
            const double own = member.set->shape<Beam<double>>(e, problem.coordinates).length;
            length += own;
            mass += std::pow(own, -3);
        }
    }
    if (count == 0) return 1;
    return std::sqrt(mass / count * std::pow(length / count, 3)) *
           (4 * count > solids ? std::max(depth / 8, 1.0) : 1);
}

}  // namespace

bool stays_stiff(const Problem& problem) {
    return std::ranges::all_of(problem.members, [](const Problem::Member& member) {
        return member.set->visit([]<class E>(const E& element) {
            if constexpr (E::cell != Cell::solid) {
                return E::cell == Cell::load;
            } else {
                return element.law.stays_stiff();
            }
        });
    });
}

bool has_stress_dependence(const Problem& problem) {
    return std::ranges::any_of(
        problem.members, [](const Problem::Member& member) { return member.set->is_stress_dependent(); });
}

int depth_of(const Problem& problem, const Share& share, bool through_rollers) {
    std::vector<std::uint64_t> distances;
    distances.reserve(problem.drives.size());
    for (const NodeDrive& drive : problem.drives) {
        Distances own{};
        for (int axis = 0; axis < 3; ++axis) own[axis] = drive.held[axis] ? std::int16_t{0} : unreached;
        distances.push_back(std::bit_cast<std::uint64_t>(own));
    }
    // Sweeping to and fro needs no table of neighbours, and settles in a few passes on an ordered mesh.
    for (bool changed = true, forward = true; changed; forward = !forward) {
        changed = false;
        for (const Problem::Member& member : problem.members) {
            if (through_rollers || !is_roller(*member.set))
                changed |= sweep(problem, *member.set, forward, distances);
        }
        share.fold_at_nodes(distances, &nearer);
        changed = share.any(changed);
    }
    int depth = 1;
    for (const std::uint64_t node : distances) {
        for (const std::int16_t distance : std::bit_cast<std::array<std::int16_t, 4>>(node)) {
            if (distance < unreached) depth = std::max<int>(depth, distance);
        }
    }
    return static_cast<int>(share.greatest(depth));
}

int in_whole_bursts(double steps) {
    return steps_per_burst * static_cast<int>(std::ceil(steps / steps_per_burst));
}

Ramp ramp_for(const Problem& problem, double depth, int increments, double ramp_scale, double least_steps) {
    double longest_move = 0;
    for (const NodeDrive& drive : problem.drives) {
        for (int axis = 0; axis < 3; ++axis) {
            if (drive.held[axis]) longest_move = std::max(longest_move, std::abs(drive.change[axis]));
        }
    }
    // Small increments each disturb less, so they can be quicker.
    const bool drives = longest_move > 0;
    const double least =
        std::max(tuning::least_ramp_steps,
                 has_stress_dependence(problem) ? tuning::least_stiffening_steps / std::sqrt(increments) : 0);
    const double smooth = (drives && !stays_stiff(problem) ? tuning::driven_flow_scale : 1) *
                          std::max(tuning::steps_per_element * depth * ramp_scale_of_beams(problem, depth) /
                                       std::sqrt(increments),
                                   least);
    const double within_limit = 6 * longest_move / increments / problem.speed_limit;
    const double steps =
        std::min(std::max({ramp_scale * std::max(smooth, within_limit), within_limit, least_steps}), 1e9);
    return {0, 1, in_whole_bursts(steps), drives};
}

}  // namespace jakago
