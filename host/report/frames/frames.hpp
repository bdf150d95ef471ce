// The files that show a model at one moment.
#pragma once

#include <filesystem>

#include "host/fem/solve/snapshot.hpp"
#include "host/io/output_folder.hpp"

namespace jakago {

/// Within a folder of results, for the files that each rank writes of its own stretch.
inline constexpr const char* shares_folder_name = "shares";

/// Writes `<stem>.vtu`. If several ranks share the model, each writes its piece, and `<stem>.pvtu` names
/// those. The first file then has them all as one grid, for programs that read no parallel grids.
/// The first rank alone has the folder's `ledger`.
void write_frame(const std::filesystem::path& folder, OutputFolder* ledger, const std::string& stem,
                 const Snapshot& snapshot);

/// Those of one frame in `shares`, from that rank on.
void remove_pieces(const std::filesystem::path& folder, const std::string& stem, int from = 0);

}  // namespace jakago
