#pragma once

#include "host/cluster/team.hpp"
#include "kernels/engine.hpp"

namespace jakago {

/// Every rank steps its own part of a problem on `local`, and sees the whole of the result. So the solver
/// runs alike on all of them, and takes the same decisions.
Backend shared_backend(const Backend& local, const Team& team);

}  // namespace jakago
