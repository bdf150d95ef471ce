// The factor of safety, by strength reduction.
#pragma once

#include "host/solve/analysis.hpp"

namespace jakago {

/// The next factor to try, or none once the bracket is closed or no trial could narrow it much. An undecided
/// trial moves neither end: the search goes on to either side of it. A suspect steers the search, and comes
/// up again if the answer would rest on it.
std::optional<double> next_factor(const Bracket& bracket);

/// Whether that trial may be cut short as a suspect. Not if its failure would end the search, nor in a model
/// that has shown that it can run so far and still come to rest.
bool may_hurry(const Bracket& bracket, double factor);

/// Whether a search that has ended has found the factor closely enough.
bool has_answer(const Bracket& bracket);

void add_trial(Bracket& bracket, double factor, Status status, double travel = 0);

/// Applies the stage to copies of `analysis`, with their strengths reduced.
Verdict find_safety(const AnalysisState& analysis, std::size_t stage, RunContext& context, Bracket& bracket);

}  // namespace jakago
