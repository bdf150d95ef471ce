// Results as tables of text in an engineer's units, for the terminal and the report alike.
#pragma once

#include "host/solve/outcome.hpp"

namespace jakago {

/// Lengths in millimetres, and forces and stresses in thousands. What is `unlimited` is a dash.
std::string with_unit(double value, std::string_view unit);

inline void add_row(TextTable& table, const std::string& name, double value, std::string_view unit) {
    table.push_back({name, with_unit(value, unit)});
}

/// In columns, for a terminal.
std::string aligned(const TextTable& table);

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
