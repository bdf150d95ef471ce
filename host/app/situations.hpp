#pragma once

#include "host/fem/solve/outcome.hpp"

namespace jakago {

/// Gives the outcome of a scene's own run what its other situations find, by `solve` where they are
/// simulated. That is also given the number of each, from 2. If one does not converge, the whole has its
/// status.
void examine_situations(const Scene& scene, Solution& own,
                        const std::function<Solution(const Scene&, int)>& solve);

}  // namespace jakago
