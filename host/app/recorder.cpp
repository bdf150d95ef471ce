#include "host/app/recorder.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

double seconds_since(std::chrono::steady_clock::time_point then) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - then).count();
}

}  // namespace

Recorder::Recorder(const Job& job, const Scene& scene, const Model& model, const std::filesystem::path& path,
                   const char* command, Listener& listener)
    : job_(job), scene_(scene), model_(model), listener_(listener), interval_(job.checkpoint_interval) {
    if (job.writes && (job.communicator.leads() || model.partition.is_cut()))
        folder_.emplace(path, scene, command, job.communicator.leads());
}

void Recorder::begin(Backend backend, Archive* checkpoint) {
    if (folder_) {
        for (const std::string& remark : folder_->remarks()) listener_.say(remark);
        if (const auto earlier = checkpoint == nullptr ? folder_->set_unfinished_run_aside() : std::nullopt)
            listener_.say(fmt::format(
                "Starting again. The unfinished run is now in {0}, and carries on with --resume -o {0}",
                earlier->string()));
    }
    saved_ = Clock::now();
    backend_ = std::move(backend);
    solver_ = std::make_unique<Solver>(model_, backend_, *this);
    if (checkpoint != nullptr) solver_->resume(*checkpoint);
}

Outcome Recorder::solve_the_rest() {
    while (!has_ended()) solve_stage();
    Outcome outcome = std::exchange(solver_, nullptr)->finish();
    for (const std::string& warning : outcome.results.warnings) listener_.warn(warning);
    return outcome;
}

void Recorder::write(const Outcome& outcome) {
    if (folder_) folder_->finish(scene_, model_, outcome);
}

bool Recorder::after_burst(const Progress& progress) {
    listener_.show(progress, model_.stages.size());
    std::array<double, 2> votes{listener_.wants_stop() ? 1.0 : 0.0,
                                seconds_since(saved_) >= interval_ ? 1.0 : 0.0};
    job_.communicator.add(votes);
    due_ = votes[1] > 0;
    return votes[0] == 0;
}

void Recorder::after_stage(const Snapshot& snapshot, const StageOutcome& outcome, double time) {
    listener_.end_stage(snapshot, outcome);
    after_frame(snapshot, time);
}

void Recorder::after_frame(const Snapshot& snapshot, double time) {
    if (folder_) folder_->add_frame(snapshot, time);
}

void Recorder::after_moment(const Snapshot& snapshot, double time) {
    if (folder_) folder_->add_moment(snapshot, time);
}

void Recorder::after_failure(const Snapshot& mechanism) {
    if (folder_) folder_->add_mechanism(mechanism);
}

/// However large the model, checkpoints take no more than a fifth of the time.
void Recorder::checkpoint(const std::function<void(Archive&)>& transfer_state) {
    const Clock::time_point start = Clock::now();
    if (folder_) {
        folder_->add_checkpoint(scene_, model_, transfer_state);
    } else if (job_.communicator.size > 1 && job_.writes) {
        std::ostream nowhere(nullptr);
        Archive archive(nowhere);
        transfer_state(archive);
    }
    interval_ = std::max(job_.checkpoint_interval, 4 * seconds_since(start));
    saved_ = Clock::now();
    due_ = false;
}

void Recorder::transfer(Archive& archive) {
    if (folder_) return folder_->transfer(archive);
    Written unused;
    archive("written", unused);
}

}  // namespace jakago
