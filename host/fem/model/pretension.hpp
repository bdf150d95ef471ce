#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// Writes the history of wire mesh that has been pulled along its wires, with its width held, into the
/// elements of `part` that have a pretension.
void pull_taut(const Part& part, std::vector<double>& histories);

}  // namespace jakago
