#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace jakago {

/// No shell is involved, so its words may hold anything.
struct Command {
    std::vector<std::string> words;  ///< the program, which is looked for on the path, and its arguments
    std::filesystem::path folder;    ///< in which it runs
    std::string log;                 ///< the file there that takes all that it prints
    std::vector<std::string> settings = {};  ///< of its environment, as NAME=VALUE
    /// Then stopping it stops its own children too, and a signal from the terminal reaches none of them.
    bool has_own_group = false;
};

/// Returns its exit code, or 128 and the signal that ended it. There is none if it was killed because
/// `wants_stop` said so. Throws `std::system_error` if it cannot be started.
std::optional<int> run_command(Command command, const std::function<bool()>& wants_stop);

}  // namespace jakago
