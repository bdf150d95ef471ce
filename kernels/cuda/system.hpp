// All that differs between a GPU and Thrust's host system: how jobs are launched, and how launches are
// replayed. The rest of this back end is built both ways, so its layout, indexing, batching and order of
// steps are tested on machines that have no GPU.
#pragma once

#include <thrust/device_vector.h>

#include <stdexcept>
#include <string>

#include "kernels/element_set.hpp"

#if defined(__CUDACC__)
// The two builds can be linked into one program, so each has a namespace of its own.
#define JAKAGO_CUDA_BUILD on_device
#else
#define JAKAGO_CUDA_BUILD on_host
#endif

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

template <class T>
using Array = thrust::device_vector<T>;

template <class T>
T* raw(Array<T>& array) {
    return thrust::raw_pointer_cast(array.data());
}

/// A job, to be run for each index below `count`. One launch runs an array of them, each from a model of its
/// own.
template <class Job>
struct Packet {
    Job job;
    Index count;
};

#if defined(__CUDACC__)

inline void check(cudaError_t status) {
    if (status != cudaSuccess)
        throw std::runtime_error(std::string("the GPU failed: ") + cudaGetErrorString(status));
}

inline constexpr int block_size = 128;

template <class Job>
__global__ __launch_bounds__(block_size) void run_packets(const Packet<Job>* __restrict__ packets) {
    const auto index = static_cast<Index>(blockIdx.x * block_size + threadIdx.x);
    if (index < packets[blockIdx.y].count) packets[blockIdx.y].job(index);
}

/// It does not wait for Thrust's stream, so other threads can set up their models while it records.
class Stream {
public:
    using Recording = std::shared_ptr<CUgraphExec_st>;

    Stream() { check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking)); }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream() { cudaStreamDestroy(stream_); }

    template <class Job>
    void launch(const Packet<Job>* packets, Index models, Index widest) {
        run_packets<<<dim3((widest + block_size - 1) / block_size, models), block_size, 0, stream_>>>(
            packets);
        check(cudaGetLastError());
    }

    /// Records what `burst` launches the first time, and replays that every time.
    template <class Burst>
    void replay(Recording& recording, const Burst& burst) {
        if (!recording) {
            cudaGraph_t graph = nullptr;
            cudaGraphExec_t ready = nullptr;
            check(cudaStreamBeginCapture(stream_, cudaStreamCaptureModeRelaxed));
            burst();
            check(cudaStreamEndCapture(stream_, &graph));
            const cudaError_t status = cudaGraphInstantiate(&ready, graph, 0);
            cudaGraphDestroy(graph);
            check(status);
            recording.reset(ready, &cudaGraphExecDestroy);
        }
        check(cudaGraphLaunch(recording.get(), stream_));
    }

    void wait() const { check(cudaStreamSynchronize(stream_)); }

private:
    cudaStream_t stream_ = nullptr;
};

#else

class Stream {
public:
    struct Recording {};

    template <class Job>
    void launch(const Packet<Job>* packets, Index models, Index widest) {
#pragma omp parallel for collapse(2) if (models * widest > 256)
        for (Index model = 0; model < models; ++model) {
            for (Index index = 0; index < widest; ++index) {
                if (index < packets[model].count) packets[model].job(index);
            }
        }
    }

    template <class Burst>
    void replay(Recording& /*recording*/, const Burst& burst) {
        burst();
    }

    void wait() const {}
};

#endif

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
