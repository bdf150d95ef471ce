#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

/// Adds the loads to the stage that comes after the model's last. Each acts on as much of its group as is
/// there.
void add_loads(const std::vector<LoadSpec>& loads, const Model& model, Stage& stage,
               Diagnostics& diagnostics);

/// The degrees of freedom that a support holds. It has no rotations to hold where there is no beam.
std::vector<NodalDof> dofs_of(const Model& model, const Group& group, const std::array<bool, 6>& fix);

}  // namespace jakago
