#include "host/io/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

namespace jakago {
namespace {

pid_t start_process(Command& command) {
    if (std::string& program = command.words.at(0); program.find('/') != std::string::npos)
        program = std::filesystem::absolute(program).string();
    std::vector<char*> arguments;
    for (std::string& word : command.words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    std::vector<char*> environment;
    for (std::string& setting : command.settings) environment.push_back(setting.data());
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const auto replaces = [=](std::string_view setting) {
            return std::string_view(*entry).starts_with(setting.substr(0, setting.find('=') + 1));
        };
        if (std::ranges::none_of(command.settings, replaces)) environment.push_back(*entry);
    }
    environment.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, command.log.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    if (command.has_own_group) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int fault =
        posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (fault != 0) throw std::system_error(fault, std::generic_category());
    return child;
}

}  // namespace

std::optional<int> run_command(Command command, const std::function<bool()>& wants_stop) {
    constexpr std::chrono::milliseconds glance(2);
    constexpr int glances_after_a_kill = 1000;  // one that is stuck in a driver may never end
    const pid_t child = start_process(command);
    int status = 0;
    const auto has_ended = [&] {
        std::this_thread::sleep_for(glance);
        return waitpid(child, &status, WNOHANG) != 0;
    };
    while (!has_ended()) {
        if (!wants_stop()) continue;
        kill(command.has_own_group ? -child : child, SIGKILL);
        for (int i = 0; i < glances_after_a_kill && !has_ended();) ++i;
        return {};
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace jakago
