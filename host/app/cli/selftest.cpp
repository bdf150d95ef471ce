#include "host/app/selftest/selftest.hpp"

#include <fmt/core.h>

#include "host/app/cli/commands.hpp"

namespace jakago::cli {

int selftest(const Options& options) {
    const auto print = [](const std::string& line) {
        fmt::print("{}\n", line);
        std::fflush(stdout);
    };
    return selftest_job(options, print) ? exit_code::success : exit_code::machine_failed;
}

}  // namespace jakago::cli
