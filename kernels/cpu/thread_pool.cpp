#include "kernels/cpu/thread_pool.hpp"

#include <omp.h>

#include <chrono>
#include <system_error>
#include <utility>

namespace jakago::cpu {
namespace {

/// A little longer than a usual tile's step.
constexpr std::chrono::microseconds longest_spin(200);

}  // namespace

template <class Ready>
void ThreadPool::Signal::await(const Ready& ready) {
    const auto deadline = std::chrono::steady_clock::now() + longest_spin;
    while (!ready()) {
        if (std::chrono::steady_clock::now() < deadline) continue;
        std::unique_lock lock(mutex_);
        ++sleepers_;
        raised_.wait(lock, ready);
        --sleepers_;
    }
}

void ThreadPool::Signal::raise() {
    if (sleepers_ == 0) return;
    { const std::lock_guard lock(mutex_); }  // a sleeper that has been counted is now waiting
    raised_.notify_all();
}

/// A new thread keeps to the cores of the one that made it. So if OpenMP's are bound, each makes one helper.
ThreadPool::ThreadPool(int threads) : shares_(threads), helpers_(threads) {
#pragma omp parallel for schedule(static, 1) \
    num_threads(threads) if (omp_get_proc_bind() != omp_proc_bind_false)
    for (int own = 0; own < threads; ++own) {
        try {
            if (own > 0) helpers_[own] = std::jthread([this, own] { help(own); });
        } catch (const std::system_error&) {
            continue;  // the others take its share
        }
    }
}

ThreadPool::~ThreadPool() {
    dismissed_ = true;
    ++round_;
    begun_.raise();
}

void ThreadPool::run_round(std::size_t count, const void* task, Call call) {
    task_ = task;
    call_ = call;
    unfinished_ = count;
    for (std::size_t i = 0, threads = shares_.size(); i < threads; ++i)
        shares_[i].range = (count * (i + 1) / threads << 32) + count * i / threads;
    ++round_;
    begun_.raise();
    take_tasks(0);
    finished_.await([&] { return unfinished_ == 0; });
    if (!fault_) return;
    has_failed_.clear();
    std::rethrow_exception(std::exchange(fault_, {}));
}

/// A round cannot end while a task is out, so `task_` is that of whichever round the task was taken from.
void ThreadPool::take_tasks(std::size_t own) {
    for (std::size_t i = 0; i < shares_.size(); ++i) {
        std::atomic<std::uint64_t>& range = shares_[(own + i) % shares_.size()].range;
        for (std::uint64_t seen = range; static_cast<std::uint32_t>(seen) < seen >> 32; seen = range) {
            // Another thread's tasks are taken from the far end.
            if (!range.compare_exchange_weak(seen, i == 0 ? seen + 1 : seen - (1ULL << 32))) continue;
            try {
                call_(task_, i == 0 ? static_cast<std::uint32_t>(seen) : (seen >> 32) - 1);
            } catch (...) {
                if (!has_failed_.test_and_set()) fault_ = std::current_exception();
            }
            if (--unfinished_ == 0) finished_.raise();
        }
    }
}

void ThreadPool::help(std::size_t own) {
    for (std::uint64_t last = 0;;) {
        begun_.await([&] { return round_ != last; });
        last = round_;
        if (dismissed_) return;
        take_tasks(own);
    }
}

}  // namespace jakago::cpu
