#include "host/app/design_jobs.hpp"
#include "host/app/fit/fit.hpp"
#include "host/app/library/typed.hpp"
#include "host/app/scan/scan.hpp"
#include "host/report/summary.hpp"

namespace jakago {

/// Passes on what a job has to say, and each warning only once.
class Caller : public Listener {
public:
    explicit Caller(RunOptions options) : options_(std::move(options)) {}

    bool wants_stop() override { return options_.should_stop && options_.should_stop(); }
    void warn(const std::string& warning) override {
        if (options_.on_warning && warned_.insert(warning).second) options_.on_warning(warning);
    }
    void show(const Progress& progress, std::size_t stage_count) override {
        tell({progress.stage_index, stage_count, progress.stage.name, progress.steps, progress.residual});
    }
    void end_variant(std::size_t done, std::size_t total) override { tell({done, total, {}}); }

    Job job_for(const std::filesystem::path& scene) const {
        if (options_.threads < 0 || options_.threads > 1024)
            throw InputError("threads must be from 1 to 1024, or 0 for one on each core.");
        if (options_.resume && !options_.output)
            throw InputError("resume needs the output folder to resume from.");
        return {.scene = scene,
                .text = options_.text,
                .overrides = options_.set,
                .encoding = Encoding(options_.encoding),
                .output = options_.output,
                .writes = options_.output.has_value(),
                .backend = options_.backend,
                .threads = options_.threads,
                .resume = options_.resume,
                .communicator = {},
                .refine = options_.refine};
    }

protected:
    const RunOptions& options() const { return options_; }
    const RunProgress& last_progress() const { return last_; }
    void tell(RunProgress progress) {
        last_ = std::move(progress);
        if (options_.on_progress) options_.on_progress(last_);
    }

private:
    RunOptions options_;
    std::set<std::string> warned_;
    RunProgress last_;
};

class Simulation::Work final : private Caller {
public:
    Work(const std::filesystem::path& scene, RunOptions given)
        : Caller(std::move(given)), job_(job_for(scene), *this) {}

    const Model& model() const { return solution_ ? solution_->model : job_.model(); }
    bool has_ended() const { return is_spent_ || stopped_ || job_.has_ended(); }

    StageResult solve_stage() {
        if (has_ended()) throw std::logic_error("the simulation has no stage left to solve");
        advance(true);
        if (stopped_) return {{}, model().stages[0].name, name_of(Status::interrupted), {}, {}};
        if (options().keep_stages) return stages_.back();
        return std::move(std::exchange(stages_, {}).back());
    }

    RunResult finish() {
        if (is_spent_) throw std::logic_error("the simulation has finished already");
        while (!has_ended()) advance(options().keep_stages);
        is_spent_ = true;
        takes_frame_ = false;
        try {
            if (!stopped_) solution_ = job_.finish();
        } catch (const Interrupted& stop) {
            stopped_ = stop.what();
        }
        if (!solution_)
            return {{},
                    name_of(Status::interrupted),
                    typed_summary(interrupted_summary_json(stopped_.value_or(""))),
                    {},
                    {},
                    {}};
        RunResult result = typed_run(*solution_);
        result.stages = std::move(stages_);
        for (const std::string& warning : result.summary.warnings) warn(warning);
        return result;
    }

private:
    /// A stage that throws leaves nothing to go on from.
    void advance(bool takes_frame) {
        takes_frame_ = takes_frame;
        is_spent_ = true;
        try {
            job_.solve_stage();
        } catch (const Interrupted& stop) {
            stopped_ = stop.what();
        }
        is_spent_ = false;
    }

    void end_stage(const Snapshot& snapshot, const StageOutcome& outcome) override {
        if (takes_frame_) stages_.push_back(typed_stage(snapshot, outcome));
        tell({snapshot.stage + 1, snapshot.model.stages.size(), outcome.name, last_progress().steps,
              outcome.residual});
    }

    RunningJob job_;
    std::vector<StageResult> stages_;
    std::optional<Solution> solution_;
    std::optional<std::string> stopped_;  ///< why, if that was before any stage began
    bool takes_frame_ = false, is_spent_ = false;
};

Simulation::Simulation(const std::filesystem::path& scene, RunOptions options)
    : work_(std::make_unique<Work>(scene, std::move(options))) {}
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

std::vector<std::string> Simulation::stage_names() const {
    std::vector<std::string> names;
    for (const Stage& stage : work_->model().stages) names.push_back(stage.name);
    return names;
}

std::vector<std::string> Simulation::part_names() const {
    std::vector<std::string> names;
    for (const Part& part : work_->model().parts) names.push_back(part.name);
    return names;
}

std::map<std::string, std::vector<std::int64_t>> Simulation::groups() const {
    std::map<std::string, std::vector<std::int64_t>> groups;
    for (const auto& [name, group] : work_->model().groups)
        groups[name].assign(group.nodes.begin(), group.nodes.end());
    return groups;
}

ResultFrame Simulation::mesh() const {
    return typed_mesh(work_->model());
}

bool Simulation::has_ended() const {
    return work_->has_ended();
}

StageResult Simulation::solve_stage() {
    return work_->solve_stage();
}

RunResult Simulation::finish() {
    return work_->finish();
}

RunResult run(const std::filesystem::path& scene, const RunOptions& options) {
    return Simulation(scene, options).finish();
}

std::vector<ScanColumn> scan(const std::filesystem::path& scene, const ScanPlan& plan,
                             const RunOptions& options) {
    Caller caller(options);
    return scan_job(caller.job_for(scene), plan, caller).columns();
}

std::string fit(const std::filesystem::path& scene, const FitPlan& plan, const RunOptions& options) {
    Caller caller(options);
    try {
        return text_of(fit_job(caller.job_for(scene), plan, caller).json);
    } catch (const Interrupted& stop) {
        return interrupted_summary_json(stop.what());
    }
}

Checks check(const std::filesystem::path& scene, const RunOptions& options) {
    Caller caller(options);
    const Checked checked = check_job(caller.job_for(scene), caller);
    for (const std::string& warning : checked.warnings) caller.warn(warning);
    return typed_checks(text_of(checked.json));
}

Sizing size(const std::filesystem::path& scene, const RunOptions& options) {
    Caller caller(options);
    return typed_sizing(size_job(caller.job_for(scene), caller).files.at("sizing.json"));
}

const char* version() {
    return JAKAGO_VERSION;
}

}  // namespace jakago
