// From a file's bytes to its text.
#pragma once

#include <filesystem>
#include <string>

namespace jakago {

/// That of the files which are not UTF-8. By default there is none, and such a file is refused.
class Encoding {
public:
    Encoding() = default;
    /// By iconv's name for it, or Python's. Throws `InputError` if there is no such encoding.
    explicit Encoding(const std::string& name);

    /// As UTF-8, with plain line ends and no byte-order mark. Throws `InputError` at a byte that does not
    /// fit.
    std::string decode(std::string_view bytes, const std::string& file) const;
    std::string read(const std::filesystem::path& path, std::size_t most_bytes) const;

private:
    std::string name_;
};

/// From here on, this process reads no input from outside that folder. It must be called before any thread
/// starts.
void confine_reading(const std::filesystem::path& folder);
/// With all its links followed.
bool is_within(const std::filesystem::path& path, const std::filesystem::path& folder);
/// Throws `InputError` if it is outside.
void require_readable(const std::filesystem::path& path);

/// Throws `InputError` if the file cannot be read, or holds more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes);

}  // namespace jakago
