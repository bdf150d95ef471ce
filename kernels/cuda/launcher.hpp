// Engines write down their bursts as programs. Programs of the same shape that are waiting at the same
// moment, as the variants of a scan are, share every launch.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "kernels/cuda/system.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

class Program {
public:
    struct Step {
        void (*launch)(Stream&, const void* packets, Index models, Index widest);
        Index count;
        std::vector<unsigned char> packet;
        std::function<void()> on_host;  ///< in place of the others
    };

    template <class Job>
    void for_each(Index count, const Job& job) {
        static_assert(std::is_trivially_copyable_v<Job> && alignof(Job) <= 16);
        if (count == 0) return;
        const Packet<Job> packet{job, count};
        const auto* bytes = reinterpret_cast<const unsigned char*>(&packet);
        steps_.push_back(
            std::make_shared<Step>(Step{&launch<Job>, count, {bytes, bytes + sizeof(packet)}, {}}));
    }

    /// Only ranks that share a model need this. Such a program is neither batched nor recorded.
    void on_host(std::function<void()> call) {
        steps_.push_back(std::make_shared<Step>(Step{nullptr, 0, {}, std::move(call)}));
        needs_host_ = true;
    }

    void repeat(const Program& other, int times) {
        for (int i = 0; i < times; ++i) steps_.insert(steps_.end(), other.steps_.begin(), other.steps_.end());
        needs_host_ = needs_host_ || other.needs_host_;
    }

    bool can_join(const Program& other) const {
        return !needs_host_ &&
               std::equal(steps_.begin(), steps_.end(), other.steps_.begin(), other.steps_.end(),
                          [](const auto& a, const auto& b) { return a->launch == b->launch; });
    }

    const std::vector<std::shared_ptr<const Step>>& steps() const { return steps_; }
    bool needs_host() const { return needs_host_; }
    std::uint64_t number() const { return number_; }

private:
    template <class Job>
    static void launch(Stream& stream, const void* packets, Index models, Index widest) {
        stream.launch(static_cast<const Packet<Job>*>(packets), models, widest);
    }

    static inline std::atomic<std::uint64_t> count_{0};

    std::vector<std::shared_ptr<const Step>> steps_;
    bool needs_host_ = false;
    std::uint64_t number_ = ++count_;
};

/// Programs of one shape, with their packets side by side on the device.
class Batch {
public:
    explicit Batch(const std::vector<const Program*>& programs)
        : models_(static_cast<Index>(programs.size())) {
        constexpr std::size_t alignment = 16;
        std::vector<unsigned char> bytes;
        std::map<std::vector<const Program::Step*>, Launch> placed;
        for (std::size_t i = 0; i < programs[0]->steps().size(); ++i) {
            std::vector<const Program::Step*> column;
            for (const Program* program : programs) column.push_back(program->steps()[i].get());
            const auto [entry, is_new] =
                placed.try_emplace(column, Launch{programs[0]->steps()[i], bytes.size(), 0});
            for (std::size_t model = 0; is_new && model < column.size(); ++model) {
                bytes.insert(bytes.end(), column[model]->packet.begin(), column[model]->packet.end());
                entry->second.widest = std::max(entry->second.widest, column[model]->count);
            }
            bytes.resize((bytes.size() + alignment - 1) / alignment * alignment);
            launches_.push_back(entry->second);
        }
        packets_ = bytes;
        needs_host_ = programs[0]->needs_host();
    }

    void run(Stream& stream) {
        const auto burst = [&] {
            for (const auto& [step, offset, widest] : launches_) {
                if (step->on_host) {
                    stream.wait();
                    step->on_host();
                } else {
                    step->launch(stream, raw(packets_) + offset, models_, widest);
                }
            }
        };
        if (needs_host_) return burst();
        stream.replay(recording_, burst);
    }

private:
    struct Launch {
        std::shared_ptr<const Program::Step> step;
        std::size_t offset;
        Index widest;
    };

    Index models_;
    bool needs_host_;
    std::vector<Launch> launches_;
    Array<unsigned char> packets_;
    Stream::Recording recording_;
};

/// Any thread may bring a program. Whichever finds the device idle runs all that are waiting.
class Launcher {
public:
    void run(const Program& program) {
        Request request{&program};
        std::unique_lock lock(mutex_);
        waiting_.push_back(&request);
        changed_.notify_all();
        changed_.wait(lock, [&] { return request.done || !busy_; });
        if (!request.done) {
            busy_ = true;
            // Those who ran together last time are about to come back.
            changed_.wait_for(lock, std::chrono::milliseconds(1),
                              [&] { return waiting_.size() >= last_company_; });
            const std::vector<Request*> taken = std::exchange(waiting_, {});
            lock.unlock();
            const std::exception_ptr fault = run_all(taken);
            lock.lock();
            for (Request* one : taken) *one = {one->program, true, fault};
            last_company_ = taken.size() + waiting_.size();
            busy_ = false;
            changed_.notify_all();
        }
        if (request.fault) std::rethrow_exception(request.fault);
    }

    /// The most models that have shared a launch.
    std::size_t largest_batch() const { return largest_batch_; }

private:
    struct Request {
        const Program* program;
        bool done = false;
        std::exception_ptr fault = {};
    };

    std::exception_ptr run_all(std::vector<Request*> requests) {
        constexpr std::size_t most_kept = 64;
        try {
            if (batches_.size() > most_kept) batches_.clear();
            std::sort(requests.begin(), requests.end(), [](const Request* a, const Request* b) {
                return a->program->number() < b->program->number();
            });
            while (!requests.empty()) {
                const Program& first = *requests.front()->program;
                std::vector<const Program*> programs;
                std::vector<std::uint64_t> numbers;
                std::erase_if(requests, [&](const Request* request) {
                    if (request->program != &first && !first.can_join(*request->program)) return false;
                    programs.push_back(request->program);
                    numbers.push_back(request->program->number());
                    return true;
                });
                largest_batch_ = std::max(largest_batch_, programs.size());
                batches_.try_emplace(numbers, programs).first->second.run(stream_);
            }
            stream_.wait();
        } catch (...) {
            return std::current_exception();
        }
        return {};
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<Request*> waiting_;
    bool busy_ = false;
    std::size_t last_company_ = 0, largest_batch_ = 0;
    Stream stream_;
    std::map<std::vector<std::uint64_t>, Batch> batches_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
