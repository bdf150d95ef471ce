#include <fmt/core.h>

#include <csignal>

#include "host/cli/commands.hpp"
#include "host/cli/progress_line.hpp"
#include "host/output/comparison.hpp"
#include "host/output/results_folder.hpp"
#include "host/output/summary.hpp"
#include "host/output/tables.hpp"
#include "host/scene/input_error.hpp"
#include "host/support/memory.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cuda/backend.hpp"

namespace jakago::cli {
namespace {

volatile std::sig_atomic_t stop_requested = 0;

/// The first signal ends the run tidily. A second is left to end the process.
void request_stop(int signal) {
    stop_requested = 1;
    std::signal(signal, SIG_DFL);
}

Backend choose_backend(const Options& options) {
    if (options.backend == "auto" || options.backend == "cuda") {
        const cuda::Search search = cuda::find_device();
        if (search.backend) return *search.backend;
        if (options.backend == "cuda") {
            throw InputError(fmt::format(
                "--backend cuda: no CUDA device can be used: {}. Use --backend cpu, or leave the option out.",
                search.why_not));
        }
    }
    return cpu::backend(options.backend == "scalar" ? cpu::Lanes::one : cpu::Lanes::widest, options.threads);
}

class Reporter final : public Observer {
public:
    Reporter(const Model& model, ResultsFolder& folder, bool quiet) : folder_(folder) {
        if (!quiet) progress_.emplace(model.stages.size());
    }

    bool after_burst(const Progress& progress) override {
        if (progress_) progress_->update(progress);
        return stop_requested == 0;
    }

    void after_stage(const Snapshot& snapshot, const StageOutcome& outcome) override {
        if (progress_) progress_->end_stage(outcome);
        folder_.add_frame(snapshot);
    }

    void after_frame(const Snapshot& snapshot) override { folder_.add_frame(snapshot); }
    void after_failure(const Snapshot& mechanism) override { folder_.add_mechanism(mechanism); }

private:
    ResultsFolder& folder_;
    std::optional<ProgressLine> progress_;
};

void prepare(Model& model, const Backend& backend, bool quiet) {
    print_warnings(model.warnings);
    const SurrogateCache cache;
    if (!quiet) {
        fmt::print(stderr, "{} nodes and {} elements, on the {} back end ({})\n", model.node_count(),
                   model.element_count(), backend.name, backend.detail);
        if (std::ranges::any_of(
                model.parts, [&](const Part& part) { return part.weave() && !cache.holds(*part.weave()); })) {
            fmt::print(stderr,
                       "Analysing the wire and training its surrogate. This is done once for each mesh.\n");
        }
    }
    train_surrogates(model, cache);
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, &request_stop);
}

Outcome solve_into(ResultsFolder& folder, const Scene& scene, const Model& model, const Backend& backend,
                   bool quiet) {
    Reporter reporter(model, folder, quiet);
    Outcome outcome = solve(model, backend, reporter);
    folder.finish(scene, model, outcome);
    print_warnings(outcome.findings.warnings);
    return outcome;
}

int code_for(const Outcome& outcome) {
    constexpr std::array codes{exit_code::success, exit_code::collapsed, exit_code::undecided,
                               exit_code::interrupted};
    return codes[static_cast<int>(outcome.verdict.status)];
}

}  // namespace

void print_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

int run(const Options& options) {
    const Scene scene = read_scene(options.scene, options.overrides);
    Model model = build_model(scene);
    const Backend backend = choose_backend(options);
    const std::filesystem::path path = options.folder_for(scene.name);
    ResultsFolder folder(path);
    prepare(model, backend, options.quiet);
    const Outcome outcome = solve_into(folder, scene, model, backend, options.quiet);
    fmt::print("{}Results are in {}\n", closing_table(model, outcome), path.string());
    return code_for(outcome);
}

int compare(const Options& options) {
    const Scene scene = read_scene(options.scene, options.overrides);
    Model model = build_model(scene);
    const Backend backend = choose_backend(options);
    const std::filesystem::path path = options.folder_for(scene.name);
    std::array folders{ResultsFolder(path / "relax"), ResultsFolder(path / "newton")};
    prepare(model, backend, options.quiet);

    Contenders both;
    for (int side = 0; side < 2; ++side) {
        model.solver.newton = side == 1;
        reset_peak_memory();
        Outcome outcome = solve_into(folders[side], scene, model, backend, options.quiet);
        if (outcome.verdict.status == Status::interrupted) return exit_code::interrupted;
        both[side] = {summary_json(model, outcome), std::move(outcome), peak_memory()};
    }
    fmt::print("{}Results are in {}\n", write_comparison(path, model, both), path.string());
    return both[1].outcome.verdict.status == Status::converged ? exit_code::success
                                                               : code_for(both[0].outcome);
}

}  // namespace jakago::cli
