#include "host/app/cli/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace jakago::cli {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressLine::update(const Progress& progress, std::size_t stage_count) {
    using namespace std::chrono_literals;
    const int increments = progress.stage.increments;
    std::string part = increments > 1 ? fmt::format(" {}/{}", progress.increment, increments) : "";
    if (progress.stage.finds_safety) part = fmt::format(" F={:.3f}", progress.figure);
    const std::string gauge = progress.stage.dynamics ? fmt::format("time {:<9.4g} s", progress.figure)
                                                      : fmt::format("residual {:.1e}", progress.residual);
    line_ = fmt::format("[{}/{}] {:<16} step {:<7} {}", progress.stage_index + 1, stage_count,
                        progress.stage.name + (progress.stage.dynamics ? "" : part), progress.steps, gauge);
    if (progress.rate > 0) line_ += fmt::format("  {:.1f} M updates/s", 1e-6 * progress.rate);
    if (Clock::now() - shown_ < (on_terminal_ ? 100ms : 5000ms)) return;
    shown_ = Clock::now();
    fmt::print(stderr, "{}{}{}", on_terminal_ ? erase_line : "", line_, on_terminal_ ? "" : "\n");
}

void ProgressLine::end_stage(const StageOutcome& outcome) {
    shown_ = Clock::now();
    fmt::print(stderr, "{}{}  {}\n", on_terminal_ ? erase_line : "", line_.empty() ? outcome.name : line_,
               name_of(outcome.status));
    line_.clear();
}

}  // namespace jakago::cli
