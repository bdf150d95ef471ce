// A checkpoint is a mark, a version, the scene's fingerprint, what the solver keeps, and a checksum of all
// that.
#pragma once

#include <filesystem>
#include <functional>

#include "host/model/model.hpp"
#include "host/support/archive.hpp"

namespace jakago {

/// It changes with anything that would change the run, but for the limit on steps.
std::uint64_t fingerprint(const Scene& scene);

void write_checkpoint(const std::filesystem::path& path, std::uint64_t scene,
                      const std::function<void(Archive&)>& write);

/// Checks the whole of `in`, and returns an archive that stands at what the solver kept. Throws `InputError`.
Archive open_checkpoint(std::istream& in, const std::string& name, std::uint64_t scene);

}  // namespace jakago
