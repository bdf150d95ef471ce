#pragma once

#include <ostream>
#include <set>

#include "host/model/model.hpp"

namespace jakago {

/// What the model has that CalculiX cannot be given, each with the reason.
std::set<std::string> beyond_calculix(const Model& model);

/// For a model with nothing beyond CalculiX. `solid` is its element type for hexahedra.
void write_calculix(std::ostream& out, const Model& model, const std::string& solid);

}  // namespace jakago
