#include "host/fem/solve/mechanism.hpp"

#include <fmt/core.h>

#include "host/fem/model/groups.hpp"

namespace jakago {
namespace {

constexpr double moving_fraction = 1.0 / 3;
/// Of the height of the ground, where a local failure ends.
constexpr double local_depth = 0.25;

/// The ground beside a load may heave further than the load sinks, so a load counts within `reach`.
bool has_a_load_near(const Snapshot& snapshot, const Mechanism& mechanism, double reach) {
    const GroupSpec bounds{{}, mechanism.low, mechanism.high};
    const auto is_near = [&](Index node) { return bounds.contains(snapshot.model.coordinates[node], reach); };
    const auto any_is_near = [&](const Facet& facet) { return std::ranges::any_of(facet, is_near); };
    return std::ranges::any_of(
        std::span(snapshot.model.stages).first(snapshot.stage + 1), [&](const Stage& stage) {
            return std::ranges::any_of(stage.forces, is_near, &NodalForce::node) ||
                   std::ranges::any_of(stage.weights, any_is_near, &SurfaceWeight::facet) ||
                   std::ranges::any_of(stage.pressures, [&](const SurfacePressure& load) {
                       return std::ranges::any_of(load.facets, any_is_near);
                   });
        });
}

/// Where a structure tells its ground from itself, nothing else may move. Elsewhere all solids are ground.
bool moves_only_ground(const Snapshot& snapshot, const std::vector<bool>& moves) {
    const std::vector<Part>& parts = snapshot.model.parts;
    const bool tells = std::ranges::any_of(parts, [](const Part& part) { return part.role.is_ground; });
    return std::ranges::none_of(parts, [&](const Part& part) {
        return part.is_present(snapshot.stage) && part.set.cell() < Cell::link &&
               (tells ? !part.role.is_ground : part.set.cell() != Cell::solid) &&
               std::ranges::any_of(part.set.nodes, [&](Index node) { return moves[node]; });
    });
}

}  // namespace

std::string Mechanism::in_words(const Model& model) const {
    const auto rounded = [&](Point place) {
        for (int axis = 0; axis < 3; ++axis) place[axis] = std::round(100 * place[axis]) / 100 + 0.0;
        return place_in_words(model, place);
    };
    return fmt::format(
        "{} between {} and {}, and furthest at {}.",
        is_local ? "This is a local failure of the ground under a load. It moves only" : "It moves chiefly",
        rounded(low), rounded(high), rounded(at));
}

Mechanism find_mechanism(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    const Partition& partition = model.partition;
    struct Travel {
        double distance = 0;
        Point from{};
    } furthest;
    const auto travel = [&](std::size_t node) { return norm(snapshot.state.displacement[node]); };
    for (std::size_t node = 0; node < model.node_count(); ++node) {
        if (travel(node) > furthest.distance) furthest = {travel(node), model.coordinates[node]};
    }
    furthest = std::ranges::max(partition.from_all(std::vector{furthest}), {}, &Travel::distance);

    Mechanism found{furthest.from, furthest.from, furthest.from};
    std::vector<bool> moves(model.coordinates.size());
    Planar heights{unlimited, -unlimited};
    for (std::size_t node = 0; node < model.node_count(); ++node) {
        const Point& at = model.coordinates[node];
        heights = {std::min(heights.x, at[model.up()]), std::max(heights.y, at[model.up()])};
        moves[node] = travel(node) > moving_fraction * furthest.distance;
        for (int axis = 0; axis < 3 && moves[node]; ++axis) {
            found.low[axis] = std::min(found.low[axis], at[axis]);
            found.high[axis] = std::max(found.high[axis], at[axis]);
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        found.low[axis] = partition.least(found.low[axis]);
        found.high[axis] = partition.greatest(found.high[axis]);
    }
    const double depth = local_depth * (partition.greatest(heights.y) - partition.least(heights.x));
    const bool is_loaded = partition.any(has_a_load_near(snapshot, found, depth));
    const bool is_ground = !partition.any(!moves_only_ground(snapshot, moves));
    found.is_local = is_loaded && is_ground && (found.high - found.low)[model.up()] < depth;
    return found;
}

}  // namespace jakago
