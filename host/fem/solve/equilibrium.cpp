#include "host/fem/solve/equilibrium.hpp"

#include <utility>

#include "kernels/cpu/forces.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

double size_of_components(const Point& force) {
    return std::abs(force.x) + std::abs(force.y) + std::abs(force.z);
}

}  // namespace

void add_forces(const Model& model, const ElementSet& set, const Histories& histories, const State& state,
                double progress, std::vector<Point>& total) {
    cpu::add_forces({model.coordinates, model.master}, set, histories, state.displacement, progress, total);
}

double summed_size(const Model& model, const std::vector<Point>& forces) {
    return model.partition.sum(
        reduce_over(std::min(model.partition.owned(forces.size()), forces.size()),
                    [&](std::size_t node) { return size_of_components(forces[node]); }));
}

NodalLoads::NodalLoads(const Model& model, const Loading& loading, const State& state, double progress)
    : loading_(loading),
      progress_(progress),
      pressed_(large_vector<Point>(loading.pressures().empty() ? 0 : model.coordinates.size())) {
    for (const ElementSet& set : loading.pressures()) add_forces(model, set, {}, state, progress, pressed_);
}

std::vector<Point> loads(const Model& model, const Loading& loading, const State& state, double progress) {
    const NodalLoads each(model, loading, state, progress);
    std::vector<Point> all = large_vector<Point>(model.coordinates.size());
    for_each_index(all.size(), [&](std::size_t node) { all[node] = each.at(node); });
    return all;
}

double load_size(const Model& model, const Loading& loading, const State& state, double progress) {
    const NodalLoads each(model, loading, state, progress);
    return model.partition.sum(
        reduce_over(model.partition.owned(model.coordinates.size()),
                    [&](std::size_t node) { return size_of_components(each.at(node)); }));
}

Equilibrium check_equilibrium(Workspace& workspace, const Model& model, const Loading& loading,
                              const State& state, double progress) {
    std::vector<Point> forces = loads(model, loading, state, progress);
    Equilibrium found;
    found.excess_pressures = loading.excess_pressures();
    const Partition& partition = model.partition;
    const std::size_t owned = partition.owned(forces.size());
    const std::size_t places = partition.owned(model.node_count());
    found.load_size = summed_size(model, forces);
    found.applied = partition.total(reduce_over(places, [&](std::size_t node) { return forces[node]; }));
    for_each_index(loading.held_back().size(),
                   [&](std::size_t node) { forces[node] -= loading.held_back()[node]; });
    std::ranges::fill(std::span(forces).subspan(owned), Point{});  // their owners bring their loads

    workspace.add_forces(loading.active_mesh(model, state), state, forces);
    partition.add_at_nodes(forces);
    found.reactions = large_vector<Point>(forces.size());
    found.balance = partition.total(reduce_over(forces.size(), [&](std::size_t node) {
        Balance<double> own;
        JAKAGO_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
            const bool held = loading.held()[node][axis];
            const double force = held ? std::exchange(forces[node][axis], 0) : forces[node][axis];
            if (node >= owned) continue;
            own = own + Balance<double>::of({held ? 0.0 : 1.0, 0, 0}, force, 0, 0);
            if (held) found.reactions[node][axis] = -force;
        }
        return own;
    }));
    found.reaction =
        partition.total(reduce_over(places, [&](std::size_t node) { return found.reactions[node]; }));
    found.residual_force = std::move(forces);
    return found;
}

}  // namespace jakago
