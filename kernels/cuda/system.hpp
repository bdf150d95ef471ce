// All that differs between a GPU and Thrust's host system: how a loop is launched, how a reduction is
// taken, and how a burst is replayed. The rest of this back end is built both ways, so its layout,
// indexing and order of steps are tested on machines that have no GPU.
#pragma once

#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/reduce.h>

#include <stdexcept>
#include <string>

#include "kernels/element_set.hpp"

#if defined(__CUDACC__)
#include <cub/device/device_reduce.cuh>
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

struct Add {
    template <class T>
    JAKAGO_KERNEL T operator()(const T& a, const T& b) const {
        return a + b;
    }
};

#if defined(__CUDACC__)

inline void check(cudaError_t status) {
    if (status != cudaSuccess)
        throw std::runtime_error(std::string("the GPU failed: ") + cudaGetErrorString(status));
}

/// An ordered queue of work. Its stream is a blocking one, so it is also ordered with Thrust's copies.
class Queue {
public:
    Queue() { check(cudaStreamCreate(&stream_)); }
    Queue(const Queue&) = delete;
    Queue& operator=(const Queue&) = delete;
    ~Queue() {
        if (graph_ != nullptr) cudaGraphExecDestroy(graph_);
        cudaStreamDestroy(stream_);
    }

    template <class Job>
    void for_each(Index count, const Job& job) {
        thrust::for_each_n(thrust::cuda::par_nosync.on(stream_), thrust::counting_iterator<Index>(0), count,
                           job);
    }

    /// Nothing may be allocated while a graph is recorded, so each sum must be announced first.
    template <class T, class Iterator>
    void prepare_sum(Iterator terms, Index count) {
        std::size_t bytes = 0;
        check(cub::DeviceReduce::Reduce(nullptr, bytes, terms, static_cast<T*>(nullptr), count, Add{}, T{},
                                        stream_));
        if (bytes > scratch_.size()) scratch_.resize(bytes);
    }

    template <class T, class Iterator>
    void sum(Iterator terms, Index count, T* total) {
        std::size_t bytes = scratch_.size();
        check(cub::DeviceReduce::Reduce(raw(scratch_), bytes, terms, total, count, Add{}, T{}, stream_));
    }

    /// Records what `burst` queues the first time, and replays that every time.
    template <class Burst>
    void replay(const Burst& burst) {
        if (graph_ == nullptr) {
            cudaGraph_t recording = nullptr;
            check(cudaStreamBeginCapture(stream_, cudaStreamCaptureModeRelaxed));
            burst();
            check(cudaStreamEndCapture(stream_, &recording));
            const cudaError_t status = cudaGraphInstantiate(&graph_, recording, 0);
            cudaGraphDestroy(recording);
            check(status);
        }
        check(cudaGraphLaunch(graph_, stream_));
    }

    void wait() const { check(cudaStreamSynchronize(stream_)); }

private:
    cudaStream_t stream_ = nullptr;
    cudaGraphExec_t graph_ = nullptr;
    Array<unsigned char> scratch_;
};

#else

class Queue {
public:
    template <class Job>
    void for_each(Index count, const Job& job) {
        thrust::for_each_n(thrust::device, thrust::counting_iterator<Index>(0), count, job);
    }

    template <class T, class Iterator>
    void prepare_sum(Iterator /*terms*/, Index /*count*/) {}

    /// In sequence, since a threaded sum would depend on the thread count.
    template <class T, class Iterator>
    void sum(Iterator terms, Index count, T* total) {
        *total = thrust::reduce(thrust::seq, terms, terms + count, T{}, Add{});
    }

    template <class Burst>
    void replay(const Burst& burst) {
        burst();
    }

    void wait() const {}
};

#endif

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
