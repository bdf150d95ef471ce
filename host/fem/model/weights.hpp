// What a model weighs. Self-weight, seismic forces, inertia and the stress at rest all come from here, so
// they agree.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// It is 0 above the water table.
double pore_pressure(const Water& water, const Model& model, Index node);

/// The water in a stage, which may be the next to be added. That of a safety stage does not outlast it.
Water water_in(const Model& model, std::size_t stage);

struct BodyForce {
    double weight;  ///< with that of the water in the pores
    Point water;    ///< buoyancy and seepage
};

/// On one element of a part, whose volume, area or length is `size`.
BodyForce body_force(const Model& model, const Part& part, std::size_t element, double size,
                     const Water& water);

/// The weights that lie on the model in a stage, such as a wall's surcharge.
std::vector<const SurfaceWeight*> surface_weights(const Model& model, std::size_t stage);

/// Of each master node, in a stage. For a node that stands for a rotation it is the rotary inertia over the
/// lever squared.
std::vector<double> lumped_masses(const Model& model, std::size_t stage, const Water& water);

Elastic<double> elasticity_of(const Part& solids);

}  // namespace jakago
