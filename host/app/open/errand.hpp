// The one long job that the page may have under way. It is the command line's own, on the page's text.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "host/app/job.hpp"
#include "host/io/json.hpp"

namespace jakago {

class Errand final : private Listener {
public:
    Errand() = default;
    ~Errand() override { stop(); }

    /// The request's `job` is check, size, run or scan. Its files go under `results`, in the scene's folder.
    /// Throws `InputError` if one is under way.
    void start(Job job, const Json& request);
    void stop() { stopping_ = true; }
    /// Whether it `is_running`, its `text`, its `progress` and `doing`, and then its `result` or its `error`.
    Json state() const;

private:
    Json work(const Job& job, const Json& request);
    void update(const Json& news);

    void show(const Progress& progress, std::size_t stage_count) override;
    void end_variant(std::size_t done, std::size_t total) override;
    bool wants_stop() override { return stopping_; }

    mutable std::mutex mutex_;
    Json state_{{"is_running", false}};
    std::atomic<bool> stopping_ = false;
    std::jthread thread_;  ///< last, so that it ends before the rest
};

}  // namespace jakago
