#include <fmt/format.h>

#include <csignal>

#include "host/app/calculix/job.hpp"
#include "host/app/cli/commands.hpp"
#include "host/app/cli/progress_line.hpp"
#include "host/app/fit/fit.hpp"
#include "host/report/tables.hpp"

namespace jakago::cli {
namespace {

volatile std::sig_atomic_t stop_requested = 0;

/// The first signal ends the run tidily. A second is left to end the process.
void request_stop(int signal) {
    stop_requested = 1;
    std::signal(signal, SIG_DFL);
}

/// Of several ranks, only the first speaks.
class Terminal final : public Listener {
public:
    explicit Terminal(const Options& options)
        : leads_(options.communicator.leads()), talks_(leads_ && !options.quiet), folder_(options.folder()) {}

    void say(const std::string& line) override {
        if (talks_) fmt::print(stderr, "{}\n", line);
    }
    void warn(const std::string& warning) override {
        if (leads_) print_warnings({warning});
    }
    void begin_solving() override {
        for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, &request_stop);
    }
    void show(const Progress& progress, std::size_t stage_count) override {
        if (talks_) progress_.update(progress, stage_count);
    }
    void end_stage(const Snapshot& /*snapshot*/, const StageOutcome& outcome) override {
        if (talks_) progress_.end_stage(outcome);
    }
    bool wants_stop() override { return stop_requested != 0; }

    int close(const std::string& table, Status status) const {
        constexpr std::array codes{exit_code::success, exit_code::collapsed, exit_code::undecided,
                                   exit_code::interrupted};
        if (!leads_) return exit_code::success;
        fmt::print("{}Results are in {}\n", table, folder_.string());
        return codes[static_cast<int>(status)];
    }

private:
    bool leads_, talks_;
    std::filesystem::path folder_;
    ProgressLine progress_;
};

}  // namespace

void print_warnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

int run(const Options& options) {
    Terminal terminal(options);
    const auto [model, outcome] = RunningJob(options, terminal).finish();
    const int code = terminal.close(closing_table(model, outcome), outcome.overall_verdict().status);
    if (code != exit_code::success || !options.strict || !options.communicator.leads()) return code;
    const std::optional<Judgement> judged = structure_of(model).judgement(model, outcome);
    return judged && judged->result != Judgement::Result::passes ? exit_code::check_failed : code;
}

int scan(const Options& options, const ScanPlan& plan) {
    Terminal terminal(options);
    const ScanTable table = scan_job(options, plan, terminal);
    return terminal.close(fmt::format("{}\n", fmt::join(scan_verdict(table), "\n")),
                          table.is_complete() ? Status::converged : Status::interrupted);
}

int fit(const Options& options, const FitPlan& plan) {
    Terminal terminal(options);
    try {
        return terminal.close(fit_job(options, plan, terminal).words, Status::converged);
    } catch (const Interrupted&) {
        return exit_code::interrupted;
    }
}

int prove_gpu(const ProofPlan& plan) {
    if (plan.only_card) {
        fmt::print("{}\n", describe_card());
        return exit_code::success;
    }
    Terminal terminal({});
    const auto [table, passes] = prove_gpu_job(plan, terminal);
    fmt::print("{}", table);
    return terminal.wants_stop() ? exit_code::interrupted
           : passes              ? exit_code::success
                                 : exit_code::machine_failed;
}

int compare(const Options& options, const std::optional<std::string>& calculix) {
    Terminal terminal(options);
    const auto [table, status] =
        calculix ? calculix_job(options, *calculix, terminal) : compare_job(options, terminal);
    return terminal.close(table, status);
}

}  // namespace jakago::cli
