#include "host/app/job.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <fstream>
#include <thread>

#include "host/app/backend_choice.hpp"
#include "host/app/checkpoint_pieces.hpp"
#include "host/app/further_runs.hpp"
#include "host/app/migrations/superseded.hpp"
#include "host/app/recorder.hpp"
#include "host/fem/ranks/shared_engine.hpp"
#include "host/io/input_error.hpp"
#include "host/io/memory.hpp"
#include "host/report/comparison.hpp"
#include "host/report/summary.hpp"
#include "host/scene/refinement.hpp"

namespace jakago {
namespace {

/// One rank on each machine trains first, so that the others find the cache filled.
void prepare(Model& model, const Backend& backend, const Communicator& communicator, Listener& listener) {
    listener.say(fmt::format("{} nodes and {} elements, on the {} back end ({})", model.whole_node_count(),
                             model.element_count(), backend.name, backend.detail));
    if (communicator.local_rank == 0) fit_surrogates(model, listener);
    communicator.wait_for_all();
    if (communicator.local_rank > 0) fit_surrogates(model, listener);
    listener.begin_solving();
}

}  // namespace

/// One solution of a scene, in a folder of its own.
class RunningJob::Run {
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
    void open_folder(const char* command = "run") {
        recorder_.emplace(job_, scene_, solution.model, folder_, command, listener_);
    }

    void begin(const Backend& local) {
        Backend backend = shared_backend(local, job_.communicator, solution.model.partition);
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
        prepare(solution.model, backend, job_.communicator, listener_);
        recorder_.value().begin(std::move(backend), checkpoint_ ? &checkpoint_->archive : nullptr);
    }

    bool has_ended() const { return recorder_ && recorder_->has_ended(); }
    void solve_stage() { recorder_.value().solve_stage(); }
    void solve_the_rest() { solution.outcome = recorder_.value().solve_the_rest(); }

    /// Writes the results, and gives them up.
    Solution finish() {
        recorder_.value().write(solution.outcome);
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

ThreadLimit::ThreadLimit(int threads) : before_(omp_get_max_threads()) {
    omp_set_num_threads(threads);
}

ThreadLimit::~ThreadLimit() {
    omp_set_num_threads(before_);
}

Scene Job::read(const std::vector<std::string>& more, Needs needs) const {
    std::vector<std::string> all = overrides;
    all.insert(all.end(), more.begin(), more.end());
    Scene found =
        text ? parse_scene(*text, scene, all, needs, encoding) : read_scene(scene, all, needs, encoding);
    show_us_units(found.has_us_units);
    return found;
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

RunningJob::RunningJob(Job job, Listener& listener) : job_(std::move(job)), listener_(listener) {
    const ThreadLimit limit(job_.thread_count());
    const Scene& scene = scene_ = job_.read();
    if (scene.solver.newton && job_.communicator.size > 1)
        throw InputError(job_.scene.string() + ": Newton's method runs on one rank. Leave out mpirun.");
    const std::future<void> waking = wake_gpu(job_, scene);
    first_ = std::make_unique<Run>(job_, scene, job_.folder(), listener);
    if (job_.refine)
        finer_ = std::make_unique<Run>(job_, refined(scene), job_.folder() / refined_folder_name, listener);
    for (const auto& [other, folder] : further_runs(scene))
        further_[other] = std::make_unique<Run>(job_, *other, job_.folder() / folder, listener);
    backend_ = backend_for(job_, (finer_ ? finer_ : first_)->solution.model, listener);
    for (const std::string& warning : model().warnings) listener.warn(warning);
}

RunningJob::~RunningJob() = default;

const Model& RunningJob::model() const {
    return first_->solution.model;
}

bool RunningJob::has_ended() const {
    return first_->has_ended();
}

void RunningJob::solve_stage() {
    const ThreadLimit limit(job_.thread_count());
    if (!std::exchange(has_begun_, true)) {
        first_->open_folder();
        if (finer_) finer_->open_folder();
        for (const auto& [scene, run] : further_) run->open_folder(further_command);
        first_->begin(backend_);
    }
    first_->solve_stage();
}

Solution RunningJob::finish() {
    const ThreadLimit limit(job_.thread_count());
    while (!has_ended()) solve_stage();
    first_->solve_the_rest();
    Outcome& outcome = first_->solution.outcome;
    if (finer_ && outcome.verdict.status == Status::converged) {
        listener_.say("Solving again, on a finer mesh and with a slower ramp.");
        finer_->begin(backend_);
        finer_->solve_the_rest();
        outcome.refined = std::make_shared<const Solution>(finer_->finish());
    } else if (finer_) {
        listener_.say("The run did not converge, so it is not refined.");
    }
    finer_.reset();
    add_further_runs(scene_, first_->solution, [&](const Scene& other, const Completion& complete) {
        listener_.say(
            fmt::format("Solving \"{}\"{}.", other.title,
                        scene_.situations.empty() ? "" : " in the situation \"" + other.situation + '"'));
        Run& run = *further_.at(&other);
        run.begin(backend_);
        run.solve_the_rest();
        complete(run.solution);
        return run.finish();
    });
    return first_->finish();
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
        recorders[side].begin(backend, nullptr);
        Outcome outcome = recorders[side].solve_the_rest();
        recorders[side].write(outcome);
        if (outcome.verdict.status == Status::interrupted) return {"", Status::interrupted};
        both[side] = {summary_json(model, outcome), std::move(outcome), peak_memory()};
    }
    return {write_comparison(folder, model, both), both[1].outcome.verdict.status == Status::converged
                                                       ? Status::converged
                                                       : both[0].outcome.verdict.status};
}

}  // namespace jakago
