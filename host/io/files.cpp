#include "host/io/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "host/io/words.hpp"

namespace jakago {
namespace {

void flush_to_disk(const std::filesystem::path& path) {
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    const int fault = file < 0 || fsync(file) != 0 ? errno : 0;
    if (file >= 0) close(file);
    if (fault != 0) throw std::system_error(fault, std::generic_category());
}

}  // namespace

void remove_drafts(const std::filesystem::path& folder) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        const std::filesystem::path& path = entry.path();
        if (!path.filename().string().starts_with('.') || path.extension() != ".part") continue;
        const std::string number = path.stem().extension().string();
        const auto writer = number.empty() ? std::nullopt : to_whole(number.substr(1));
        if (writer && *writer > 0 && kill(static_cast<pid_t>(*writer), 0) != 0 && errno == ESRCH)
            std::filesystem::remove(path);
    }
}

void write_whole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write,
                 bool durable) {
    std::filesystem::path draft = path;
    draft.replace_filename(fmt::format(".{}.{}.part", path.filename().string(), getpid()));
    try {
        std::ofstream stream(draft, std::ios::binary);
        if (stream) write(stream);
        stream.close();
        if (!stream) throw std::system_error(errno, std::generic_category());
        if (durable) flush_to_disk(draft);
        std::filesystem::rename(draft, path);
    } catch (const std::exception& error) {
        std::error_code ignored;
        std::filesystem::remove(draft, ignored);
        throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.what()));
    }
}

void write_whole(const std::filesystem::path& path, std::string_view text) {
    write_whole(path, [text](std::ostream& stream) { stream << text; });
}

}  // namespace jakago
