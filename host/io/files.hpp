#pragma once

#include <filesystem>
#include <fstream>
#include <functional>

namespace jakago {

/// Writes a file so that it appears whole or not at all. On failure it throws `std::runtime_error`, and
/// leaves any earlier file of that name as it was.
/// A `durable` file is on the disk before it takes the name, and so outlasts a power cut.
void write_whole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write,
                 bool durable = false);
void write_whole(const std::filesystem::path& path, std::string_view text);

/// Removes what writers that were killed have left in a folder.
void remove_drafts(const std::filesystem::path& folder);

}  // namespace jakago
