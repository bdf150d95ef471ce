#pragma once

#include <ostream>

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

/// Writes the stretches of all ranks as one grid, with each node once and each part's cells together, as one
/// process does. The first rank gives a stream, and the others none. It never holds more than a few blocks of
/// their arrays.
void write_joined_vtu(std::ostream* out, const Snapshot& snapshot);

}  // namespace jakago
