#include "host/app/proof/runner.hpp"

#include <fmt/core.h>

#include "host/io/encoding.hpp"
#include "host/io/process.hpp"

namespace jakago::proof {
namespace {

/// Seconds. It leaves time to end a command that hangs, within eight minutes.
constexpr double limit_of_all = 465;

constexpr std::size_t longest_file = 1 << 28;

}  // namespace

Words with_changes(Words arguments, const Words& changes) {
    for (const std::string& change : changes) arguments.push_back("--set=" + change);
    return arguments;
}

std::string last_line(const std::string& log) {
    const std::string text = log.substr(0, log.find_last_not_of('\n') + 1);
    return text.substr(text.rfind('\n') + 1);
}

Finished Runner::start(const std::string& name, const Words& arguments, double limit, const Words& tool,
                       const Words& settings) {
    const double begun = seconds();
    const double end = std::min(begun + limit, limit_of_all);
    if (listener_.wants_stop()) throw Shortfall(Shortfall::not_run, "the proof was stopped");
    if (begun >= end) throw Shortfall(Shortfall::not_run, "no time was left");

    Command command{tool, folder(), name + ".log", settings, true};
    files_.take(command.log);
    const bool is_path = plan_.program.find('/') != std::string::npos;
    command.words.push_back(is_path ? std::filesystem::absolute(plan_.program).string() : plan_.program);
    command.words.insert(command.words.end(), arguments.begin(), arguments.end());
    command.settings.emplace_back("JAKAGO_MPI=off");
    const std::optional<int> code =
        run_command(command, [&] { return listener_.wants_stop() || seconds() > end; });
    if (listener_.wants_stop()) throw Shortfall(Shortfall::not_run, "the proof was stopped");
    if (!code)
        throw Shortfall(Shortfall::failed,
                        fmt::format("it had not ended after {:.0f} s. See {}", end - begun, command.log));
    return {*code, seconds() - begun, read_bytes(folder() / command.log, longest_file)};
}

Finished Runner::run(const std::string& name, const Words& arguments, double limit, int expected) {
    Finished done = start(name, arguments, limit);
    if (done.code == expected) return done;
    // That is how both the machine and the card say that a model will not fit.
    if (done.log.find("GB free") != std::string::npos || done.log.find("GB of memory") != std::string::npos)
        throw Shortfall(Shortfall::too_large, last_line(done.log));
    throw Shortfall(Shortfall::failed,
                    fmt::format("exit code {}. {}.log ends: {}", done.code, name, last_line(done.log)));
}

Solved Runner::solve(const std::string& name, const std::string& scene, const Words& changes,
                     const std::string& backend, double limit, const Words& options, int expected) {
    Words arguments = with_changes({"run", scene, "--backend=" + backend, "-o", name}, changes);
    arguments.insert(arguments.end(), options.begin(), options.end());
    const double taken = run(name, arguments, limit, expected).seconds;
    return {Json::parse(read_bytes(folder() / name / "summary.json", longest_file)), taken};
}

}  // namespace jakago::proof
