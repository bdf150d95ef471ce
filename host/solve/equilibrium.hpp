#pragma once

#include "host/solve/loading.hpp"

namespace jakago {

/// The forces on a state, worked out afresh in double and apart from any back end.
struct Equilibrium {
    Balance<double> balance;
    double load_size = 0;               ///< the sum of the sizes of all components of the loads
    std::vector<Point> reactions;       ///< on each node that this rank owns
    std::vector<Point> residual_force;  ///< on each node, where it is free
    Point applied{}, reaction{};        ///< totals
};

Equilibrium check_equilibrium(const Model& model, const Loading& loading, const State& state,
                              double progress);

/// Adds the elements' forces to the totals at their master nodes. It evaluates them with a step of zero, on
/// copies of their histories.
void add_forces(const Model& model, const ElementSet& set, const Histories& histories, const State& state,
                double progress, std::vector<Point>& total);

/// The sum of the sizes of all their components.
double summed_size(const Model& model, const std::vector<Point>& forces);

/// The loads on each node.
std::vector<Point> loads(const Model& model, const Loading& loading, const State& state, double progress);

/// `Equilibrium::load_size` alone, which is much quicker.
double load_size(const Model& model, const Loading& loading, const State& state, double progress);

}  // namespace jakago
