// What the command line and the other front ends ask for.
#pragma once

#include <functional>

#include "host/fem/ranks/communicator.hpp"
#include "host/fem/solve/solve.hpp"

namespace jakago {

struct Job {
    std::filesystem::path scene;
    std::optional<std::string> text;  ///< in place of that file's
    std::vector<std::string> overrides;
    Encoding encoding;
    std::optional<std::filesystem::path> output;  ///< by default `results/<scene name>`
    bool writes = true;
    std::string backend = "auto";
    int threads = 0;  ///< 0 for one on each core
    bool resume = false;
    double checkpoint_interval = 300;  ///< seconds
    Communicator communicator;
    bool refine = false;  ///< solve again, finer and slower

    Scene read(const std::vector<std::string>& more = {}, Needs needs = Needs::model) const;
    std::filesystem::path folder() const { return output.value_or("results" / scene.stem()); }
    int thread_count() const;
};

/// Sets the size of OpenMP's teams on this thread, for as long as it lives.
class ThreadLimit {
public:
    explicit ThreadLimit(int threads);
    ThreadLimit(const ThreadLimit&) = delete;
    ThreadLimit& operator=(const ThreadLimit&) = delete;
    ~ThreadLimit();

private:
    int before_;
};

/// Hears how a job is going, on the thread that started it.
class Listener {
public:
    Listener() = default;
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    virtual ~Listener() = default;

    virtual void say(const std::string& /*line*/) {}
    virtual void warn(const std::string& /*warning*/) {}
    /// From here on the job has files to keep in order, so it should be stopped through `wants_stop`.
    virtual void begin_solving() {}
    virtual void show(const Progress& /*progress*/, std::size_t /*stage_count*/) {}
    virtual void end_stage(const StageOutcome& /*outcome*/) {}
    virtual bool wants_stop() { return false; }
};

Solution run_job(const Job& job, Listener& listener);

/// Returns the closing table, and the status: converged if either solver did.
std::pair<std::string, Status> compare_job(const Job& job, Listener& listener);

/// Says so if it has to train one. Throws `Interrupted`, as the jobs above then do.
void fit_surrogates(Model& model, Listener& listener);

}  // namespace jakago
