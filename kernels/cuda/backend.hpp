#pragma once

#include <optional>
#include <string>

#include "kernels/engine.hpp"

namespace jakago::cuda {

struct Search {
    std::optional<Backend> backend;
    std::string why_not;  ///< if there is none
};

/// The back end on the first GPU that can run this build.
Search find_device();

/// The same back end on Thrust's OpenMP system. Only the tests and benchmarks link it.
Backend host_backend();

}  // namespace jakago::cuda
