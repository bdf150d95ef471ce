#include "host/fem/solve/explicit/ramp.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <limits>

#include "host/fem/model/parts.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// For soil that stiffens as it is loaded. The masses can then foresee its stiffness, burst by burst.
constexpr double least_stiffening_steps = 1000;
/// Steady plastic flow has no stiffness to even it out, so supports that drive it take this many times
/// longer.
constexpr double prescribed_flow_scale = 2.5;

/// To the nearest support along each axis. The fourth is unused.
using Distances [[gnu::vector_size(8)]] = std::int16_t;
constexpr std::int16_t unreached = std::numeric_limits<std::int16_t>::max() - 1;

Distances least_of(Distances a, Distances b) {
    return a < b ? a : b;
}

Distances greatest_of(Distances a, Distances b) {
    return a > b ? a : b;
}

std::uint64_t nearer(std::uint64_t a, std::uint64_t b) {
    return std::bit_cast<std::uint64_t>(least_of(std::bit_cast<Distances>(a), std::bit_cast<Distances>(b)));
}

/// Returns whether any distance fell. Where two threads meet at a node, one may undo the other's gain, which
/// the next sweep then makes again.
template <int count>
JAKAGO_KERNEL bool spread(const Index* master, const Index* corners, std::uint64_t* distances) {
    std::array<std::uint64_t*, count> places;
    std::array<Distances, count> own;
    Distances reach = Distances{} + unreached;
    Distances farthest{};
    JAKAGO_UNROLL
    for (int c = 0; c < count; ++c) {
        places[c] = &distances[master[corners[c]]];
        own[c] = std::bit_cast<Distances>(std::atomic_ref(*places[c]).load(std::memory_order_relaxed));
        reach = least_of(own[c], reach);
        farthest = greatest_of(own[c], farthest);
    }
    reach += 1;
    if (std::bit_cast<std::uint64_t>(farthest > reach) == 0) return false;
    JAKAGO_UNROLL
    for (int c = 0; c < count; ++c)
        std::atomic_ref(*places[c])
            .store(std::bit_cast<std::uint64_t>(least_of(own[c], reach)), std::memory_order_relaxed);
    return true;
}

bool sweep(const Problem& problem, const ElementSet& set, bool forward,
           std::vector<std::uint64_t>& distances) {
    return set.visit([&]<class E>(const E&) {
        const std::size_t count = set.size();
        const Index* const master = problem.master.data();
        const Index* const nodes = set.nodes.data();
        std::uint64_t* const reached = distances.data();
        bool fell = false;
#pragma omp parallel for reduction(|| : fell) if (count > 20'000)
        for (std::size_t e = 0; e < count; ++e)
            fell = spread<E::corners>(master, nodes + (forward ? e : count - 1 - e) * E::corners, reached) ||
                   fell;
        return fell;
    });
}

/// Sweeping to and fro needs no table of neighbours, and settles in a few passes on an ordered mesh. Links
/// are few, and are swept before each body, so that one pass can reach a whole stack of bodies.
bool sweep_all(const Problem& problem, bool forward, std::vector<std::uint64_t>& distances) {
    const auto sweep_links = [&] {
        bool fell = false;
        for (const auto& [set, history] : problem.members) {
            if (set->cell() == Cell::link && !is_roller(*set))
                fell = sweep(problem, *set, forward, distances) || fell;
        }
        return fell;
    };
    bool fell = false;
    for (const auto& [set, history] : problem.members) {
        if (set->cell() == Cell::link) continue;
        if (set->size() > items_in_a_run && set->cell() == Cell::solid) fell = sweep_links() || fell;
        fell = sweep(problem, *set, forward, distances) || fell;
    }
    return sweep_links() || fell;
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

int depth_of(const Problem& problem, const Partition& partition) {
    std::vector<std::uint64_t> distances = large_vector<std::uint64_t>(problem.conditions.size());
    for_each_index(distances.size(), [&](std::size_t node) {
        const auto along = [&](int axis) {
            return problem.conditions[node].held[axis] ? std::int16_t{0} : unreached;
        };
        distances[node] = std::bit_cast<std::uint64_t>(Distances{along(0), along(1), along(2), 0});
    });
    for (bool changed = true, forward = true; changed; forward = !forward) {
        changed = sweep_all(problem, forward, distances);
        partition.fold_at_nodes(distances, &nearer);
        changed = partition.any(changed);
    }
    const auto deepest_of = [&](std::size_t node) {
        const auto all = std::bit_cast<Distances>(distances[node]);
        const Distances found = all < unreached ? all : Distances{};
        return std::max<int>({found[0], found[1], found[2]});
    };
    const int depth = std::max(reduce_over(distances.size(), deepest_of, greater_of), 1);
    return static_cast<int>(partition.greatest(depth));
}

int in_whole_bursts(double steps) {
    return steps_per_burst * static_cast<int>(std::ceil(steps / steps_per_burst));
}

Ramp ramp_for(const Problem& problem, double depth, int increments, double steps_per_element,
              double ramp_scale, double least_steps) {
    const auto move_of = [&](std::size_t node) {
        const auto& [load, change, held] = problem.conditions[node];
        return std::max({held[0] ? std::abs(change.x) : 0, held[1] ? std::abs(change.y) : 0,
                         held[2] ? std::abs(change.z) : 0});
    };
    const double longest_move = reduce_over(problem.conditions.size(), move_of, greater_of);
    // Small increments each disturb less, so they can be quicker.
    const bool moves_supports = longest_move > 0;
    const double least =
        std::max(least_ramp_steps,
                 has_stress_dependence(problem) ? least_stiffening_steps / std::sqrt(increments) : 0);
    const double smooth =
        (moves_supports && !stays_stiff(problem) ? prescribed_flow_scale : 1) *
        std::max(steps_per_element * depth * ramp_scale_of_beams(problem, depth) / std::sqrt(increments),
                 least);
    const double within_limit = 6 * longest_move / increments / problem.speed_limit;
    const double steps =
        std::min(std::max({ramp_scale * std::max(smooth, within_limit), within_limit, least_steps}), 1e9);
    return {0, 1, in_whole_bursts(steps), moves_supports};
}

}  // namespace jakago
