// The checkpoint of a model that is cut into stretches.
//
// Nodes and elements are numbered along the wall in the same way, however it is cut. So each piece holds one
// run of each array, and a rank finds its own run in whichever pieces overlap it.
#pragma once

#include "host/app/checkpoint.hpp"

namespace jakago {

/// Every rank writes its piece, and then the first writes the checkpoint itself. Returns the pieces.
PieceSet write_in_pieces(const std::filesystem::path& path, const Scene& scene, const Model& model,
                         const std::function<void(Archive&)>& write);

/// Lets the checkpoint's archive read this rank's share. Each piece is checked as it is first needed.
void attach_pieces(Checkpoint& checkpoint, const std::filesystem::path& folder, std::uint64_t scene,
                   const Model& model);

/// All in that folder of results, but for those of one checkpoint.
void remove_checkpoint_pieces(const std::filesystem::path& folder, const PieceSet& kept = {});

}  // namespace jakago
