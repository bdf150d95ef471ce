// The threads of one engine.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace jakago::cpu {

/// Shares rounds of short tasks among threads.
///
/// An OpenMP barrier waits for every thread, so on a busy machine each step would wait for one that has no
/// core. A round here ends when its tasks are done, whoever did them, and a thread that has waited for longer
/// than a task takes gives up its core.
class ThreadPool {
public:
    /// The caller is one of them.
    explicit ThreadPool(int threads);
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;
    ~ThreadPool();

    /// Calls `task(i)` for each `i` below `count`, and passes on the first exception.
    template <class Task>
    void run(std::size_t count, const Task& task) {
        if (count == 1) return task(0);
        run_round(count, &task, [](const void* any, std::size_t i) { (*static_cast<const Task*>(any))(i); });
    }

private:
    using Call = void (*)(const void*, std::size_t);

    /// The tasks that a thread takes first, so that their data stays in its cache. The next is in the low
    /// half, and the end in the high half.
    struct alignas(64) Partition {
        std::atomic<std::uint64_t> range = 0;
    };

    /// Where threads wait for one condition.
    class Signal {
    public:
        template <class Ready>
        void await(const Ready& ready);
        void raise();

    private:
        std::atomic<int> sleepers_ = 0;
        std::mutex mutex_;
        std::condition_variable raised_;
    };

    void run_round(std::size_t count, const void* task, Call call);
    void take_tasks(std::size_t own);
    void help(std::size_t own);

    std::vector<Partition> shares_;
    const void* task_ = nullptr;
    Call call_ = nullptr;
    std::atomic_flag has_failed_;
    std::exception_ptr fault_;
    alignas(64) std::atomic<std::size_t> unfinished_ = 0;
    alignas(64) std::atomic<std::uint64_t> round_ = 0;
    std::atomic<bool> dismissed_ = false;
    Signal begun_, finished_;
    std::vector<std::jthread> helpers_;  ///< last, so that they end before the rest
};

}  // namespace jakago::cpu
