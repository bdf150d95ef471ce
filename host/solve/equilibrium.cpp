#include "host/solve/equilibrium.hpp"

#include <utility>

namespace jakago {

void add_forces(const Model& model, const ElementSet& set, const Histories& histories, const State& state,
                double progress, std::vector<Point>& total) {
    set.visit([&]<class E>(const E& element) {
        constexpr std::size_t batch = 4096;
        std::vector<Corners<double, E::corners>> forces(std::min(batch, set.size()));
        for (std::size_t first = 0, count = set.size(); first < count; first += batch) {
            const std::size_t size = std::min(batch, count - first);
#pragma omp parallel for schedule(dynamic, 128) if (size == batch)
            for (std::size_t i = 0; i < size; ++i) {
                const std::size_t e = first + i;
                auto history = histories.of<typename E::History>(e);
                forces[i] = element.forces(set.shape<E>(e, model.coordinates), history,
                                           {set.gather<E>(e, state.displacement), {}, progress});
            }
            for (std::size_t i = 0; i < size; ++i) {
                for (int c = 0; c < E::corners; ++c)
                    total[model.master[set.nodes[(first + i) * E::corners + c]]] += forces[i][c];
            }
        }
    });
}

double summed_size(const Model& model, const std::vector<Point>& forces) {
    double sum = 0;
    for (const Point& force :
         std::span(forces).first(std::min(model.share.owned(forces.size()), forces.size())))
        sum += std::abs(force.x) + std::abs(force.y) + std::abs(force.z);
    return model.share.sum(sum);
}

std::vector<Point> loads(const Model& model, const Loading& loading, const State& state, double progress) {
    std::vector<Point> total(model.coordinates.size());
    for (std::size_t node = 0; node < total.size(); ++node)
        total[node] = loading.dead_load(static_cast<Index>(node), progress);
    for (const ElementSet& set : loading.pressures()) add_forces(model, set, {}, state, progress, total);
    return total;
}

double load_size(const Model& model, const Loading& loading, const State& state, double progress) {
    return summed_size(model, loads(model, loading, state, progress));
}

Equilibrium check_equilibrium(const Model& model, const Loading& loading, const State& state,
                              double progress) {
    std::vector<Point> forces = loads(model, loading, state, progress);
    Equilibrium found;
    const Share& share = model.share;
    const std::size_t owned = share.owned(forces.size());
    const std::size_t places = share.owned(model.node_count());
    found.load_size = summed_size(model, forces);
    for (const Point& force : std::span(forces).first(places)) found.applied += force;
    found.reactions.resize(forces.size());
    for (std::size_t node = 0; node < loading.held_back().size(); ++node)
        forces[node] -= loading.held_back()[node];
    std::ranges::fill(std::span(forces).subspan(owned), Point{});  // their owners bring their loads

    for (std::size_t i = 0; i < state.history.size(); ++i) {
        if (i == model.parts.size() || loading.is_present(model.parts[i]))
            add_forces(model, set_of(model, state, i), state.history[i], state, progress, forces);
    }
    share.add_at_nodes(forces);
    for (std::size_t node = 0; node < forces.size(); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            const bool held = loading.held()[node][axis];
            const double force = held ? std::exchange(forces[node][axis], 0) : forces[node][axis];
            if (node >= owned) continue;
            found.balance = found.balance + Balance<double>::of({held ? 0.0 : 1.0, 0, 0}, force, 0, 0);
            if (held) found.reactions[node][axis] = -force;
        }
        if (node < places) found.reaction += found.reactions[node];
    }
    found.balance = share.total(found.balance);
    found.applied = share.total(found.applied);
    found.reaction = share.total(found.reaction);
    found.residual_force = std::move(forces);
    return found;
}

}  // namespace jakago
