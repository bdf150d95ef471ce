#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "host/app/scan/order.hpp"

namespace jakago {

/// Solves variants on threads of their own, and hands their rows to the thread that owns it.
class ScanWorkers {
public:
    struct Shift {
        int workers, threads_each;
        std::optional<Backend> backend;  ///< with none, they make the classical checks alone
        std::function<void(Model&)> add_probes = {};
        std::function<std::string(std::size_t, const Solution&)> row_of = {};  ///< in place of a scan's row
    };

    ScanWorkers(const Job& job, const Variants& variants, std::vector<VariantRun> runs, const Shift& shift);
    ScanWorkers(const ScanWorkers&) = delete;
    ScanWorkers& operator=(const ScanWorkers&) = delete;
    ~ScanWorkers() { stop(); }

    void stop() { stopping_ = true; }

    /// Waits a moment for rows. Returns false once there will be no more.
    bool take(std::vector<std::string>& rows);

private:
    void take_run(const VariantRun& run);
    void work();

    const Job& job_;
    const Variants& variants_;
    std::vector<VariantRun> runs_;
    const Shift& shift_;
    std::atomic<std::size_t> next_ = 0;
    std::atomic<bool> stopping_ = false;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<std::string> rows_;
    std::exception_ptr fault_;
    int working_;
    std::vector<std::jthread> threads_;  ///< last, so that they end before the rest
};

struct ValidVariant {
    std::size_t index;
    Scene scene;
    Model model;
};

/// If none is valid the scan itself is at fault, as with a misspelt key, and this throws the first
/// `InputError`.
ValidVariant first_valid(const Job& job, const Variants& variants, Needs needs);

/// A GPU takes many small models at once. On the CPU each has a core, as far as memory allows.
ScanWorkers::Shift shift_for(const Job& job, const ValidVariant& example, std::size_t variants,
                             Listener& listener);

}  // namespace jakago
