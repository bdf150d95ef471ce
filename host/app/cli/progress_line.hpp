#pragma once

#include <chrono>

#include "host/fem/solve/observer.hpp"

namespace jakago::cli {

/// Shows stage, residual and rate on standard error: rewritten in place on a terminal, and now and then in a
/// log.
class ProgressLine {
public:
    ProgressLine();

    void update(const Progress& progress, std::size_t stage_count);
    void end_stage(const StageOutcome& outcome);

private:
    using Clock = std::chrono::steady_clock;

    bool on_terminal_;
    Clock::time_point shown_ = Clock::now();
    std::string line_;
};

}  // namespace jakago::cli
