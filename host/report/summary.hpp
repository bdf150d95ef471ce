#pragma once

#include <string>

#include "host/fem/solve/outcome.hpp"

namespace jakago {

std::string summary_json(const Model& model, const Outcome& outcome);
/// Of a run that was stopped before it had any results.
std::string interrupted_summary_json(const std::string& reason);
std::string history_csv(const Model& model, const Outcome& outcome);
std::string energy_csv(const Outcome& outcome);

}  // namespace jakago
