// The library's results. Those that have a file are read from its JSON, so that the two cannot disagree.
#pragma once

#include "host/fem/solve/outcome.hpp"
#include "jakago/results.hpp"

namespace jakago {

Summary typed_summary(std::string text);
Checks typed_checks(std::string text);
Sizing typed_sizing(std::string text);

ResultFrame typed_mesh(const Model& model);
StageResult typed_stage(const Snapshot& snapshot, const StageOutcome& outcome);
RunResult typed_run(const Solution& solution);

}  // namespace jakago
