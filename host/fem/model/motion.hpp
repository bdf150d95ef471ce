#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

/// Gives a dynamic stage its boundaries and its first velocities. It is the next stage of the model.
void set_in_motion(const StageSpec& spec, const Model& model, const Scene& scene, const Water& water,
                   Stage& stage, Diagnostics& diagnostics);

}  // namespace jakago
