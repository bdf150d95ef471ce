#pragma once

#include <ostream>

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

/// A compressed VTK unstructured grid of the solids, membranes and bars that are present on this rank.
/// Returns the declarations of its arrays, for `write_pvtu`.
std::string write_vtu(std::ostream& out, const Snapshot& snapshot);

/// A parallel grid, whose pieces are in those files.
void write_pvtu(std::ostream& out, const std::string& declarations, const std::vector<std::string>& files);

/// A ParaView collection, with the files as times 1, 2, 3 and so on.
void write_pvd(std::ostream& out, const std::vector<std::string>& files, const std::vector<double>& times);

}  // namespace jakago
