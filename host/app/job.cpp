#include "host/app/job.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <chrono>
#include <fstream>
#include <thread>

#include "host/app/backend_choice.hpp"
#include "host/app/checkpoint_pieces.hpp"
#include "host/app/migrations/superseded.hpp"
#include "host/app/results_folder.hpp"
#include "host/fem/ranks/shared_engine.hpp"
#include "host/io/input_error.hpp"
#include "host/io/memory.hpp"
#include "host/report/comparison.hpp"
#include "host/report/summary.hpp"
#include "host/scene/refinement.hpp"

namespace jakago {
namespace {

/// Keeps a run's files. Of several ranks that each hold the whole model, the first alone has a folder, but
/// all take part in a checkpoint.
class Recorder final : public Observer {
public:
    Recorder(const Job& job, const Scene& scene, const Model& model, const std::filesystem::path& path,
             const char* command, Listener& listener)
        : job_(job), scene_(scene), model_(model), listener_(listener), interval_(job.checkpoint_interval) {
        if (job.writes && (job.communicator.leads() || model.partition.is_cut()))
            folder_.emplace(path, scene, command, job.communicator.leads());
    }

    Outcome run(const Backend& backend, Archive* checkpoint) {
        if (folder_) {
            for (const std::string& remark : folder_->remarks()) listener_.say(remark);
            if (const auto earlier =
                    checkpoint == nullptr ? folder_->set_unfinished_run_aside() : std::nullopt)
                listener_.say(fmt::format(
                    "Starting again. The unfinished run is now in {0}, and carries on with --resume -o {0}",
                    earlier->string()));
        }
        saved_ = Clock::now();
        Solver solver(model_, backend, *this);
        if (checkpoint != nullptr) solver.resume(*checkpoint);
        while (!solver.has_ended()) solver.solve_stage();
        Outcome outcome = solver.finish();
        for (const std::string& warning : outcome.results.warnings) listener_.warn(warning);
        return outcome;
    }

    void finish(const Outcome& outcome) {
        if (folder_) folder_->finish(scene_, model_, outcome);
    }

    bool after_burst(const Progress& progress) override {
        listener_.show(progress, model_.stages.size());
        std::array<double, 2> votes{listener_.wants_stop() ? 1.0 : 0.0,
                                    seconds_since(saved_) >= interval_ ? 1.0 : 0.0};
        job_.communicator.add(votes);
        due_ = votes[1] > 0;
        return votes[0] == 0;
    }

    void after_stage(const Snapshot& snapshot, const StageOutcome& outcome, double time) override {
        listener_.end_stage(outcome);
        after_frame(snapshot, time);
    }

    void after_frame(const Snapshot& snapshot, double time) override {
        if (folder_) folder_->add_frame(snapshot, time);
    }

    void after_moment(const Snapshot& snapshot, double time) override {
        if (folder_) folder_->add_moment(snapshot, time);
    }

    void after_failure(const Snapshot& mechanism) override {
        if (folder_) folder_->add_mechanism(mechanism);
    }

    bool wants_checkpoint() override { return due_; }

    /// However large the model, checkpoints take no more than a fifth of the time.
    void checkpoint(const std::function<void(Archive&)>& write) override {
        const Clock::time_point start = Clock::now();
        if (folder_) {
            folder_->add_checkpoint(scene_, model_, write);
        } else if (job_.communicator.size > 1 && job_.writes) {
            std::ostream nowhere(nullptr);
            Archive archive(nowhere);
            write(archive);
        }
        interval_ = std::max(job_.checkpoint_interval, 4 * seconds_since(start));
        saved_ = Clock::now();
        due_ = false;
    }

    void transfer(Archive& archive) override {
        if (folder_) return folder_->transfer(archive);
        Written unused;
        archive("written", unused);
    }

private:
    using Clock = std::chrono::steady_clock;

    static double seconds_since(Clock::time_point then) {
        return std::chrono::duration<double>(Clock::now() - then).count();
    }

    const Job& job_;
    const Scene& scene_;
    const Model& model_;
    Listener& listener_;
    std::optional<ResultsFolder> folder_;
    double interval_;
    Clock::time_point saved_;
    bool due_ = false;
};

/// One rank on each machine trains first, so that the others find the cache filled.
void prepare(Model& model, const Backend& backend, const Communicator& communicator, Listener& listener) {
    listener.say(fmt::format("{} nodes and {} elements, on the {} back end ({})", model.whole_node_count(),
                             model.element_count(), backend.name, backend.detail));
    if (communicator.local_rank == 0) fit_surrogates(model, listener);
    communicator.wait_for_all();
    if (communicator.local_rank > 0) fit_surrogates(model, listener);
    listener.begin_solving();
}

/// One solution of a scene, in a folder of its own. Making it finds the faults in its input, and writes
/// nothing.
class Run {
public:
    Run(const Job& job, const Scene& scene, std::filesystem::path folder, Listener& listener)
        : job_(job), scene_(scene), folder_(std::move(folder)), listener_(listener) {
        if (job.resume && has_checkpoint()) {
            file_.open(saved(), std::ios::binary);
            checkpoint_ = open_checkpoint(file_, saved().string(), fingerprint(scene_));
            if (checkpoint_->full_grid) use_full_grid(scene_);
        }
        job.communicator.require_the_same(fingerprint(scene_), "scene, options and files");
        job.communicator.require_the_same(checkpoint_ ? std::filesystem::file_size(saved()) : 0,
                                          "checkpoint to resume from");
        solution.model = build_model(scene_, choose_partition());
        if (checkpoint_) superseded_ = why_superseded(checkpoint_->archive, scene_, solution.model);
        if (!superseded_.empty()) {
            checkpoint_.reset();
            scene_ = scene;
            solution.model = build_model(scene_, choose_partition());
        }
        if (checkpoint_ && solution.model.partition.is_cut())
            attach_pieces(*checkpoint_, folder_, fingerprint(scene_), solution.model);
    }

    /// It throws if the folder cannot take the results.
    void open_folder() { recorder_.emplace(job_, scene_, solution.model, folder_, "run", listener_); }

    void solve(const Backend& local) {
        const Backend backend = shared_backend(local, job_.communicator, solution.model.partition);
        if (!remark_.empty()) listener_.say(remark_);
        if (checkpoint_) {
            listener_.say("Resuming from " + saved().string());
            if (checkpoint_->archive.format < Archive::first_named_format)
                listener_.warn(
                    "An earlier version of jakago wrote this checkpoint. What it has solved already keeps "
                    "that version's faults, so run the scene again before designing with it.");
        } else if (!superseded_.empty()) {
            listener_.warn(
                fmt::format("An earlier version of jakago wrote this checkpoint, and {}. So the file is "
                            "kept, and the scene is solved again.",
                            superseded_));
        } else if (job_.resume) {
            listener_.say("There is no checkpoint to resume from, so this starts at the beginning.");
        }
        Recorder& recorder = recorder_.value();
        prepare(solution.model, backend, job_.communicator, listener_);
        solution.outcome = recorder.run(backend, checkpoint_ ? &checkpoint_->archive : nullptr);
    }

    /// Writes the results, and gives them up.
    Solution finish() {
        recorder_.value().finish(solution.outcome);
        recorder_.reset();
        return std::move(solution);
    }

    Solution solution;

private:
    /// A run that is resumed goes on as it began, whole or cut.
    Partition choose_partition() {
        const Communicator& communicator = job_.communicator;
        const bool was_cut = checkpoint_ && checkpoint_->pieces.count > 0;
        if (communicator.size == 1 && !was_cut) return {};
        const std::string why = checkpoint_ && !was_cut ? "the checkpoint is of the whole"
                                                        : why_not_cut(scene_, communicator.size);
        if (why.empty()) return Partition(communicator);
        if (was_cut)
            throw InputError(
                fmt::format("{}: cannot resume on {} ranks: {}.", saved().string(), communicator.size, why));
        remark_ = fmt::format("Every rank holds the whole model, because {}.", why);
        return {};
    }

    std::filesystem::path saved() const { return folder_ / checkpoint_name; }
    bool has_checkpoint() const { return job_.writes && std::filesystem::exists(saved()); }

    const Job& job_;
    Scene scene_;
    std::filesystem::path folder_;
    Listener& listener_;
    std::string remark_, superseded_;
    std::ifstream file_;
    std::optional<Checkpoint> checkpoint_;
    std::optional<Recorder> recorder_;
};

}  // namespace

ThreadLimit::ThreadLimit(int threads) : before_(omp_get_max_threads()) {
    omp_set_num_threads(threads);
}

ThreadLimit::~ThreadLimit() {
    omp_set_num_threads(before_);
}

Scene Job::read(const std::vector<std::string>& more, Needs needs) const {
    std::vector<std::string> all = overrides;
    all.insert(all.end(), more.begin(), more.end());
    return text ? parse_scene(*text, scene, all, needs, encoding) : read_scene(scene, all, needs, encoding);
}

int Job::thread_count() const {
    const int cores = static_cast<int>(std::thread::hardware_concurrency()) / communicator.local_size;
    return threads > 0                    ? threads
           : communicator.local_size == 1 ? omp_get_max_threads()
                                          : std::clamp(cores, 1, omp_get_max_threads());
}

void fit_surrogates(Model& model, Listener& listener) {
    const SurrogateCache cache;
    if (std::ranges::any_of(model.parts,
                            [&](const Part& part) { return part.weave() && !cache.holds(*part.weave()); }))
        listener.say("Analysing the wire and training its surrogate. This is done once for each mesh.");
    train_surrogates(model, cache, [&] { return listener.wants_stop(); });
}

Solution run_job(const Job& job, Listener& listener) {
    const ThreadLimit limit(job.thread_count());
    const Scene scene = job.read();
    if (scene.solver.newton && job.communicator.size > 1)
        throw InputError(job.scene.string() + ": Newton's method runs on one rank. Leave out mpirun.");
    const std::future<void> waking = wake_gpu(job, scene);
    Run first(job, scene, job.folder(), listener);
    std::optional<Run> finer;
    if (job.refine) finer.emplace(job, refined(scene), job.folder() / refined_folder_name, listener);
    const Backend backend = backend_for(job, (finer ? *finer : first).solution.model, listener);

    for (const std::string& warning : first.solution.model.warnings) listener.warn(warning);
    first.open_folder();
    if (finer) finer->open_folder();
    first.solve(backend);
    if (finer && first.solution.outcome.verdict.status == Status::converged) {
        listener.say("Solving again, on a finer mesh and with a slower ramp.");
        finer->solve(backend);
        first.solution.outcome.refined = std::make_shared<const Solution>(finer->finish());
    } else if (finer) {
        listener.say("The run did not converge, so it is not refined.");
    }
    finer.reset();
    return first.finish();
}

std::pair<std::string, Status> compare_job(const Job& job, Listener& listener) {
    if (job.communicator.size > 1 || job.resume)
        throw InputError("jakago compare: it runs on one rank, and from the beginning.");
    const ThreadLimit limit(job.thread_count());
    const Scene scene = job.read();
    Model model = build_model(scene);
    const Backend backend = backend_for(job, model, listener);
    OutputFolder folder(job.folder(), comparison_writer(), scene.inputs);
    std::array<Recorder, 2> recorders{
        Recorder(job, scene, model, job.folder() / "relax", "compare", listener),
        Recorder(job, scene, model, job.folder() / "newton", "compare", listener)};
    for (const std::string& warning : model.warnings) listener.warn(warning);
    prepare(model, backend, job.communicator, listener);

    Contenders both;
    for (int side = 0; side < 2; ++side) {
        model.solver.newton = side == 1;
        reset_peak_memory();
        Outcome outcome = recorders[side].run(backend, nullptr);
        recorders[side].finish(outcome);
        if (outcome.verdict.status == Status::interrupted) return {"", Status::interrupted};
        both[side] = {summary_json(model, outcome), std::move(outcome), peak_memory()};
    }
    return {write_comparison(folder, model, both), both[1].outcome.verdict.status == Status::converged
                                                       ? Status::converged
                                                       : both[0].outcome.verdict.status};
}

}  // namespace jakago
