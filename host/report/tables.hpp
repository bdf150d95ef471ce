// Results as tables of text in an engineer's units, for the terminal and the report alike.
#pragma once

#include "host/report/structure.hpp"

namespace jakago {

TextTable stage_table(const Outcome& outcome);
TextTable headline_table(const Model& model, const Outcome& outcome);
/// Each headline result beside its refined value, or its error. It is empty if there are neither.
TextTable accuracy_table(const Model& model, const Outcome& outcome);

/// Those of the model, of its run, and of the refined run.
std::vector<std::string> all_warnings(const Model& model, const Outcome& outcome);

/// The run in a few lines.
std::string closing_table(const Model& model, const Outcome& outcome);

/// Why a run, or its refined run, did not converge.
std::string what_stopped_it(const Model& model, const Outcome& outcome);

}  // namespace jakago
