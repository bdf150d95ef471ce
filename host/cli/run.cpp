#include <fmt/core.h>

#include <csignal>

#include "host/cli/commands.hpp"
#include "host/cli/progress_line.hpp"
#include "host/output/results_folder.hpp"
#include "host/output/summary.hpp"
#include "host/scene/input_error.hpp"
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
    print_warnings(model.warnings);

    const SurrogateCache cache;
    if (!options.quiet) {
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
    Reporter reporter(model, folder, options.quiet);
    const Outcome outcome = solve(model, backend, reporter);
    folder.finish(model, outcome);
    print_warnings(outcome.findings.warnings);
    fmt::print("{}Results are in {}\n", closing_table(model, outcome), path.string());

    constexpr std::array codes{exit_code::success, exit_code::collapsed, exit_code::undecided,
                               exit_code::interrupted};
    return codes[static_cast<int>(outcome.verdict.status)];
}

}  // namespace jakago::cli
