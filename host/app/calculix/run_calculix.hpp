// Runs CalculiX on a deck that `write_calculix` wrote, and reads what it finds.
#pragma once

#include <filesystem>
#include <functional>

#include "host/fem/model/model.hpp"

namespace jakago {

struct CalculixRun {
    double seconds = 0;
    std::size_t stages = 0;  ///< how many it completed
    /// After those, counted as jakago counts them: from the datum, or from when the node was placed.
    std::vector<Point> displacement = {};
    std::map<std::size_t, Point> contact_forces = {};  ///< on the first body of each part of interfaces
};

/// Throws `InputError` if the program cannot be started, or lacks a law that the model needs.
std::string calculix_version(const std::string& program, const Model& model,
                             const std::filesystem::path& folder);

/// Its files go beside the deck, and what it prints into `calculix.log`. It is ended once `wants_stop` is
/// true.
CalculixRun run_calculix(const std::string& program, const std::filesystem::path& deck, const Model& model,
                         int threads, const std::function<bool()>& wants_stop);

}  // namespace jakago
