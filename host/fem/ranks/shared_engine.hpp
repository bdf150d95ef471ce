#pragma once

#include "host/fem/ranks/partition.hpp"
#include "kernels/engine.hpp"

namespace jakago {

/// If every rank holds the whole model, its engines step this rank's part of it, and give back the whole
/// state. A model that is cut needs none of that.
Backend shared_backend(const Backend& local, const Communicator& communicator, const Partition& partition);

}  // namespace jakago
