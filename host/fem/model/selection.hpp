#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

/// Adds the group of the nodes, cells and cells' sides that lie within a box. Where the box cuts through
/// elements, it warns of the extent that the group really has.
void add_group(const GroupSpec& spec, Model& model, Diagnostics& diagnostics);

}  // namespace jakago
