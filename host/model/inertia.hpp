#pragma once

#include "host/model/model.hpp"

namespace jakago {

/// The true mass of each leader in a stage. That of a node which stands for a rotation is its inertia over
/// the square of the lever.
std::vector<double> lumped_masses(const Model& model, std::size_t stage);

/// Hooke's law for a part of solids.
Elastic<double> elasticity_of(const Part& solids);

}  // namespace jakago
