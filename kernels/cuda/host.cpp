#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/device_engine.hpp"

namespace jakago::cuda {

Backend host_backend() {
    return {"cuda-host", "Thrust's OpenMP system", &start_engine};
}

}  // namespace jakago::cuda
