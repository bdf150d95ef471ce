// Programs that run side by side. In each phase there is one launch for each type of job.
#pragma once

#include <thrust/copy.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "kernels/cuda/program.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// Room for what a program returns.
using Returned = std::array<double, 8>;

/// Brings the programs' results together, so that one copy fetches them all.
struct Collect {
    const double* from;
    double* to;

    JAKAGO_KERNEL void operator()(Index field) const { to[field] = from[field]; }
};

/// What some programs launch, on the host.
class Schedule {
public:
    struct Launch {
        const Kernel* kernel = nullptr;
        std::vector<unsigned char> packets;
        std::vector<BlockShare> shares;
        std::function<void()> on_host;  ///< in place of the others
        bool overlaps = false;
    };

    std::vector<Launch> launches;
    std::vector<std::size_t> order;  ///< a step's launches come up once for each step

    /// `results` is on the device, and has a place for each program.
    Schedule(const std::vector<const Program*>& programs, Returned* results) {
        std::size_t longest = 0;
        Program::Phase collect;
        for (const Program* program : programs) {
            longest = std::max(longest, program->phases().size());
            collect.add(static_cast<Index>(program->result().size()),
                        Collect{program->result().data(), reinterpret_cast<double*>(results++)});
        }
        for (std::size_t i = 0; i < longest; ++i) {
            std::vector<const Program::Phase*> phases;
            for (const Program* program : programs) {
                if (i < program->phases().size()) phases.push_back(program->phases()[i].get());
            }
            add(phases);
        }
        add({&collect});
    }

private:
    void add(const std::vector<const Program::Phase*>& phases) {
        const auto [entry, is_new] = known_.try_emplace(phases);
        auto& [first, end] = entry->second;
        if (is_new) {
            first = launches.size();
            merge(phases);
            end = launches.size();
        }
        for (std::size_t launch = first; launch < end; ++launch) order.push_back(launch);
    }

    void merge(const std::vector<const Program::Phase*>& phases) {
        std::map<const Kernel*, Launch> merged;
        for (const Program::Phase* phase : phases) {
            if (phase->on_host) launches.push_back({nullptr, {}, {}, phase->on_host, phase->overlaps});
            for (const auto& [kernel, count, packet, left_out] : phase->tasks) {
                Launch& launch = merged[kernel];
                launch.kernel = kernel;
                for (Index block = 0; block < blocks_for(count, kernel->block_size); ++block) {
                    if (!left_out.empty() && left_out[block]) continue;
                    launch.shares.push_back(
                        {static_cast<Index>(launch.packets.size() / packet.size()), block});
                }
                launch.packets.insert(launch.packets.end(), packet.begin(), packet.end());
            }
        }
        for (auto& [kernel, launch] : merged) {
            if (!launch.shares.empty()) launches.push_back(std::move(launch));
        }
    }

    std::map<std::vector<const Program::Phase*>, std::pair<std::size_t, std::size_t>> known_;
};

/// A schedule on the device. Its recording refers only to tables, so it serves any schedule that fits them.
class Batch {
public:
    explicit Batch(const Schedule& schedule) : order_(schedule.order) {
        constexpr std::size_t alignment = 16;
        std::size_t size = 0;
        for (const Schedule::Launch& launch : schedule.launches) {
            slots_.push_back({launch.kernel, size, size + launch.packets.size(), launch.shares.size(),
                              launch.on_host, launch.overlaps});
            size += launch.packets.size() + launch.shares.size() * sizeof(BlockShare);
            size = (size + alignment - 1) / alignment * alignment;
            needs_host_ = needs_host_ || launch.on_host;
        }
        tables_.resize(size);
    }

    /// Idle blocks cost little, but no more than half may be idle.
    bool fits(const Schedule& schedule) const {
        if (needs_host_ || schedule.order != order_) return false;
        std::size_t needed = 0;
        std::size_t launched = 0;
        for (const std::size_t i : order_) {
            const Schedule::Launch& launch = schedule.launches[i];
            const Slot& slot = slots_[i];
            if (launch.kernel != slot.kernel || launch.packets.size() > slot.shares - slot.packets ||
                launch.shares.size() > slot.blocks)
                return false;
            needed += launch.shares.size();
            launched += slot.blocks;
        }
        return launched <= 2 * needed;
    }

    void load(Schedule schedule) {
        std::vector<unsigned char> bytes(tables_.size());
        for (std::size_t i = 0; i < slots_.size(); ++i) {
            auto& [kernel, packets, shares, on_host, overlaps] = schedule.launches[i];
            if (on_host) continue;
            shares.resize(slots_[i].blocks);
            std::memcpy(bytes.data() + slots_[i].packets, packets.data(), packets.size());
            std::memcpy(bytes.data() + slots_[i].shares, shares.data(), shares.size() * sizeof(BlockShare));
        }
        thrust::copy(bytes.begin(), bytes.end(), tables_.begin());
    }

    void run(Stream& stream) {
        const auto burst = [&] {
            for (const std::size_t i : order_) {
                if (const Slot& slot = slots_[i]; slot.on_host) {
                    if (!slot.overlaps) stream.wait();
                    slot.on_host();
                } else {
                    slot.kernel->launch(stream, raw(tables_) + slot.packets,
                                        reinterpret_cast<const BlockShare*>(raw(tables_) + slot.shares),
                                        static_cast<Index>(slot.blocks));
                }
            }
        };
        if (needs_host_) return burst();
        stream.replay(recording_, burst);
    }

private:
    struct Slot {
        const Kernel* kernel;
        std::size_t packets, shares;  ///< where they begin in the tables
        std::size_t blocks;
        std::function<void()> on_host;
        bool overlaps;
    };

    std::vector<std::size_t> order_;
    std::vector<Slot> slots_;
    bool needs_host_ = false;
    Array<unsigned char> tables_;
    Stream::Recording recording_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
