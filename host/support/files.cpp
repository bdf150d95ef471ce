#include "host/support/files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

namespace jakago {

void write_whole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
    std::filesystem::path draft = path;
    draft.replace_filename(fmt::format(".{}.{}.part", path.filename().string(), getpid()));
    try {
        std::ofstream stream(draft, std::ios::binary);
        if (stream) write(stream);
        stream.close();
        if (!stream) throw std::system_error(errno, std::generic_category());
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
