// A deck lies wherever its user puts it, so it carries its own proof that jakago wrote it and nobody has
// changed it: a last comment with a checksum of the rest.
#pragma once

#include <filesystem>
#include <vector>

namespace jakago {

/// Throws `InputError` unless there is no such file, or it is an unchanged deck that is not an input.
void require_replaceable(const std::filesystem::path& file, const std::vector<std::filesystem::path>& inputs);

void write_sealed_deck(const std::filesystem::path& file, std::string_view deck);

}  // namespace jakago
