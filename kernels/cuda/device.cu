#include "kernels/cuda/backend.hpp"
#include "kernels/cuda/device_engine.hpp"

namespace jakago::cuda {
namespace {

/// Never launched. Asking for its attributes tells whether this build has code for the device.
__global__ void probe() {}

}  // namespace

Search find_device() {
    int count = 0;
    cudaError_t status = cudaGetDeviceCount(&count);
    if (status == cudaErrorInsufficientDriver)
        return {{}, "there is no NVIDIA driver, or it is older than this build"};
    if (status == cudaSuccess && count == 0) status = cudaErrorNoDevice;
    cudaFuncAttributes attributes{};
    if (status == cudaSuccess) status = cudaFuncGetAttributes(&attributes, probe);
    cudaDeviceProp device{};
    if (status == cudaSuccess) status = cudaGetDeviceProperties(&device, 0);
    if (status != cudaSuccess) return {{}, cudaGetErrorString(status)};
    return {Backend{"cuda", device.name, &start_engine}, {}};
}

}  // namespace jakago::cuda
