// Engines write their bursts down as programs, so that the jobs of many parts and models can share launches.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <utility>

#include "kernels/cuda/system.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// How to launch one type of job.
struct Kernel {
    void (*launch)(Stream&, const void* packets, const BlockShare* shares, Index blocks);
    int block_size;

    template <class Job>
    static void launch_as(Stream& stream, const void* packets, const BlockShare* shares, Index blocks) {
        stream.launch(static_cast<const Packet<Job>*>(packets), shares, blocks);
    }
};

template <class Job>
inline constexpr Kernel kernel_of{&Kernel::launch_as<Job>, block_size_of<Job>};

class Program {
public:
    struct Task {
        const Kernel* kernel;
        Index count;
        std::vector<unsigned char> packet;
        std::vector<bool> left_out = {};  ///< empty, or for each of its blocks
    };

    /// Tasks that may run in any order, or else a call on the host.
    struct Phase {
        std::vector<Task> tasks;
        std::function<void()> on_host;
        bool overlaps = false;  ///< whether that call goes ahead while the device is still at work

        template <class Job>
        void add(Index count, const Job& job, std::vector<bool> left_out = {}) {
            static_assert(std::is_trivially_copyable_v<Job> && alignof(Packet<Job>) == 16);
            if (count == 0) return;
            const Packet<Job> packet{job, count};
            const auto* bytes = reinterpret_cast<const unsigned char*>(&packet);
            tasks.push_back({&kernel_of<Job>, count, {bytes, bytes + sizeof(packet)}, std::move(left_out)});
        }
    };

    Phase& add_phase() {
        const auto phase = std::make_shared<Phase>();
        phases_.push_back(phase);
        return *phase;
    }

    /// As a phase of its own.
    template <class Job>
    void for_each(Index count, const Job& job) {
        add_phase().add(count, job);
    }

    /// Only ranks that share a model need this. Such a program is neither batched nor recorded.
    void on_host(std::function<void()> call, bool overlaps = false) {
        add_phase() = {{}, std::move(call), overlaps};
        needs_host_ = true;
    }

    void repeat(const Program& other, int times) {
        for (int i = 0; i < times; ++i)
            phases_.insert(phases_.end(), other.phases_.begin(), other.phases_.end());
        needs_host_ = needs_host_ || other.needs_host_;
    }

    /// A record of doubles on the device, which the host gets when the program ends.
    template <class Record>
    void returns(const Record* record) {
        result_ = {reinterpret_cast<const double*>(record), field_count<Record>};
    }

    const std::vector<std::shared_ptr<const Phase>>& phases() const { return phases_; }
    std::span<const double> result() const { return result_; }
    bool needs_host() const { return needs_host_; }
    std::uint64_t number() const { return number_; }

private:
    static inline std::atomic<std::uint64_t> count_{0};

    std::vector<std::shared_ptr<const Phase>> phases_;
    std::span<const double> result_;
    bool needs_host_ = false;
    std::uint64_t number_ = ++count_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
