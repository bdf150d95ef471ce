// The runs that a scene needs beside its own: of its other sections, and of its other situations.
#pragma once

#include <filesystem>

#include "host/fem/solve/outcome.hpp"

namespace jakago {

/// Each has its folder, within the run's.
std::map<const Scene*, std::filesystem::path> further_runs(const Scene& scene);

/// Gives the scene's own solution what those find. `solve` is given each, and a function that completes its
/// solution, to call before that is written. If one does not converge, the whole has its status.
using Completion = std::function<void(Solution&)>;
using FurtherSolver = std::function<Solution(const Scene&, const Completion&)>;
void add_further_runs(const Scene& scene, Solution& own, const FurtherSolver& solve);

}  // namespace jakago
