#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// For each stage up to the first dynamic one, a checksum of all that solving the model so far depends on.
/// Two models whose digests agree at a stage end that stage in the same state.
std::vector<std::uint64_t> stage_digests(const Model& model);

}  // namespace jakago
