// Runs the proof's commands, each within a limit of its own and all within one.
#pragma once

#include <chrono>

#include "host/app/proof/proof.hpp"
#include "host/io/json.hpp"
#include "host/io/output_folder.hpp"

namespace jakago::proof {

using Words = std::vector<std::string>;

/// Ends a check that has not passed.
struct Shortfall : std::runtime_error {
    enum Kind {
        failed,
        skipped,  ///< this machine cannot make it, and that says nothing against the card
        not_run,
        too_large  ///< for the card or for the machine. Of any but the largest model, that is a failure
    };

    Shortfall(Kind which, const std::string& why) : std::runtime_error(why), kind(which) {}

    Kind kind;
};

struct Finished {
    int code;
    double seconds;
    std::string log;  ///< all that it printed
};

struct Solved {
    Json summary;
    double seconds;  ///< of the whole process
};

class Runner {
public:
    Runner(const ProofPlan& plan, Listener& listener)
        : plan_(plan), listener_(listener), files_(plan.folder, {"prove-gpu", "", {}}, {}) {}

    /// Whatever its exit code. `tool` goes before the program, and `name` is that of its log.
    Finished start(const std::string& name, const Words& arguments, double limit, const Words& tool = {},
                   const Words& settings = {});

    /// It fails unless the exit code is `expected`.
    Finished run(const std::string& name, const Words& arguments, double limit, int expected = 0);

    /// Into the folder `name`, with `--set` for each change.
    Solved solve(const std::string& name, const std::string& scene, const Words& changes,
                 const std::string& backend, double limit, const Words& options = {}, int expected = 0);

    const std::filesystem::path& folder() const { return plan_.folder; }
    OutputFolder& files() { return files_; }
    double seconds() const { return std::chrono::duration<double>(Clock::now() - begun_).count(); }

private:
    using Clock = std::chrono::steady_clock;

    const ProofPlan& plan_;
    Listener& listener_;
    OutputFolder files_;
    Clock::time_point begun_ = Clock::now();
};

/// The arguments, and then `--set` for each change.
Words with_changes(Words arguments, const Words& changes);

std::string last_line(const std::string& log);

}  // namespace jakago::proof
