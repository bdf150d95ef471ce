#pragma once

#include <chrono>

#include "host/app/job.hpp"
#include "host/app/results_folder.hpp"

namespace jakago {

/// Solves a model, and keeps its files. Of several ranks that each hold the whole model, the first alone has
/// a folder, but all take part in a checkpoint.
class Recorder final : public Observer {
public:
    /// It throws if the folder cannot take the results.
    Recorder(const Job& job, const Scene& scene, const Model& model, const std::filesystem::path& path,
             const char* command, Listener& listener);

    void begin(Backend backend, Archive* checkpoint);
    bool has_ended() const { return solver_ && solver_->has_ended(); }
    void solve_stage() { solver_->solve_stage(); }
    Outcome solve_the_rest();
    void write(const Outcome& outcome);

private:
    using Clock = std::chrono::steady_clock;

    bool after_burst(const Progress& progress) override;
    void after_stage(const Snapshot& snapshot, const StageOutcome& outcome, double time) override;
    void after_frame(const Snapshot& snapshot, double time) override;
    void after_moment(const Snapshot& snapshot, double time) override;
    void after_failure(const Snapshot& mechanism) override;
    bool wants_checkpoint() override { return due_; }
    void checkpoint(const std::function<void(Archive&)>& transfer_state) override;
    void transfer(Archive& archive) override;

    const Job& job_;
    const Scene& scene_;
    const Model& model_;
    Listener& listener_;
    std::optional<ResultsFolder> folder_;
    Backend backend_;
    std::unique_ptr<Solver> solver_;
    double interval_;
    Clock::time_point saved_;
    bool due_ = false;
};

}  // namespace jakago
