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

/// Sets the number of OpenMP's threads on this thread, for as long as it lives.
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
    virtual void end_stage(const Snapshot& /*snapshot*/, const StageOutcome& /*outcome*/) {}
    virtual void end_variant(std::size_t /*done*/, std::size_t /*total*/) {}
    virtual bool wants_stop() { return false; }
};

/// A run, a stage at a time. Making it finds the faults in its input, and writes nothing.
class RunningJob {
public:
    RunningJob(Job job, Listener& listener);
    RunningJob(const RunningJob&) = delete;
    RunningJob& operator=(const RunningJob&) = delete;
    ~RunningJob();

    const Model& model() const;
    bool has_ended() const;
    void solve_stage();
    /// Solves what is left, refines it if asked, writes the results, and gives up the model.
    Solution finish();

private:
    class Run;

    Job job_;
    Listener& listener_;
    Scene scene_;
    std::unique_ptr<Run> first_, finer_;
    std::map<const Scene*, std::unique_ptr<Run>> further_;
    Backend backend_;
    bool has_begun_ = false;
};

/// Returns the closing table, and the status: converged if either solver did.
std::pair<std::string, Status> compare_job(const Job& job, Listener& listener);

/// Says so if it has to train one. Throws `Interrupted`, as the jobs above then do.
void fit_surrogates(Model& model, Listener& listener);

}  // namespace jakago
