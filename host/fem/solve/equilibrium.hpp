#pragma once

#include "host/fem/solve/loading.hpp"

namespace jakago {

/// The forces on a state, worked out afresh in double.
struct Equilibrium {
    Balance<double> balance;
    double load_size = 0;               ///< the sum of the sizes of all components of the loads
    std::vector<Point> reactions;       ///< on each node that this rank owns
    std::vector<Point> residual_force;  ///< on each node, where it is free
    Point applied{}, reaction{};        ///< totals
    std::shared_ptr<const ExcessPressures> excess_pressures = {};
};

Equilibrium check_equilibrium(Workspace& workspace, const Model& model, const Loading& loading,
                              const State& state, double progress);

/// As `Workspace::add_forces`, for any one set and on the host.
void add_forces(const Model& model, const ElementSet& set, const Histories& histories, const State& state,
                double progress, std::vector<Point>& total);

/// The sum of the sizes of all their components.
double summed_size(const Model& model, const std::vector<Point>& forces);

/// Gives the load on any node. The loading must outlive it.
class NodalLoads {
public:
    NodalLoads(const Model& model, const Loading& loading, const State& state, double progress);

    Point at(std::size_t node) const {
        return loading_.dead_load(static_cast<Index>(node), progress_) +
               (pressed_.empty() ? Point{} : pressed_[node]);
    }

private:
    const Loading& loading_;
    double progress_;
    std::vector<Point> pressed_;  ///< empty if there are no pressures
};

/// The loads on each node.
std::vector<Point> loads(const Model& model, const Loading& loading, const State& state, double progress);

/// `Equilibrium::load_size` alone, which is much quicker.
double load_size(const Model& model, const Loading& loading, const State& state, double progress);

}  // namespace jakago
