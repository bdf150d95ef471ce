#pragma once

#include <future>

#include "host/app/job.hpp"

namespace jakago {

struct BackendChoice {
    Backend backend;
    std::string remark = {};  ///< why a GPU that seems to be there is not used
    int models_at_once = 1;   ///< that keep a GPU busy, and fit in it
};

/// For `variants` models like this one. `threads` is what the CPU back end would have. All the job's ranks
/// must call it, and they get the same back end. Throws `InputError` if the job asks for what cannot be had.
BackendChoice choose_backend(const Job& job, int threads, const Model& model, std::size_t variants = 1);

/// The same for one model. It passes the remark on.
Backend backend_for(const Job& job, const Model& model, Listener& listener);

/// Starts the driver on another thread, if the scene is likely to go to a GPU. That takes as long as meshing.
[[nodiscard]] std::future<void> wake_gpu(const Job& job, const Scene& scene);

/// What this build has, a line for each.
std::string list_backends();

}  // namespace jakago
