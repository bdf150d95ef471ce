// A checkpoint is a mark, a version, the scene's fingerprint, which mesh it was made on, what the solver
// keeps, and a checksum of all that.
//
// Where a model is cut, the arrays that follow its mesh are not in that file. Each rank writes its share of
// them to a piece, which is sealed in the same way.
#pragma once

#include <filesystem>
#include <functional>

#include "host/fem/model/model.hpp"
#include "host/io/archive.hpp"

namespace jakago {

/// It changes with anything that would change the run, but for the limit on steps.
std::uint64_t fingerprint(const Scene& scene);

/// Which pieces go with a checkpoint. Those of the next have another serial number, so one that is never
/// finished spoils nothing.
struct PieceSet {
    std::uint64_t serial = 0;
    int count = 0;  ///< 0 if the model was whole

    /// Beside the checkpoint in that folder.
    std::filesystem::path path(const std::filesystem::path& folder, int piece) const;
    void transfer(Archive& archive) { archive("serial", serial)("count", count); }
};

void write_checkpoint(const std::filesystem::path& path, const Scene& scene, PieceSet pieces,
                      const std::function<void(Archive&)>& write);

struct Checkpoint {
    Archive archive;  ///< it stands at what the solver kept
    bool full_grid;   ///< as all were, before format 4
    PieceSet pieces;
};

/// Checks the whole of `in` first. Throws `InputError`.
Checkpoint open_checkpoint(std::istream& in, const std::string& name, std::uint64_t scene);

}  // namespace jakago
