#pragma once

#include <filesystem>
#include <fstream>
#include <functional>

namespace jakago {

/// Writes a file so that it appears whole or not at all. On failure it throws `std::runtime_error`, and
/// leaves any earlier file of that name as it was.
void write_whole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_whole(const std::filesystem::path& path, std::string_view text);

}  // namespace jakago
