#pragma once

#include <string>

#include "host/solve/solve.hpp"

namespace jakago {

std::string summary_json(const Model& model, const Outcome& outcome);
std::string history_csv(const Model& model, const Outcome& outcome);
std::string energy_csv(const Outcome& outcome);

/// The run in a few lines, in an engineer's units.
std::string closing_table(const Model& model, const Outcome& outcome);

}  // namespace jakago
