// A checkpoint is a mark, a version, the scene's fingerprint, which mesh it was made on, what the solver
// keeps, and a checksum of all that. Format 1 does not say which mesh, for there was only the even one.
//
// Where a model is cut, the arrays that follow its mesh are not in that file. Each rank writes its share of
// them to a piece, which is sealed in the same way.
#pragma once

#include <filesystem>
#include <functional>

#include "host/model/model.hpp"
#include "host/support/archive.hpp"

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

/// A run that goes on with former defaults keeps the format that had them.
void write_checkpoint(const std::filesystem::path& path, const Scene& scene, PieceSet pieces,
                      const std::function<void(Archive&)>& write);

struct Checkpoint {
    Archive archive;  ///< it stands at what the solver kept
    Grid grid;
    PieceSet pieces;
};

/// Why an earlier format's checkpoint of this model holds a result that is known to be wrong, and cannot be
/// carried on. It is empty if there is no reason.
std::string why_superseded(const Checkpoint& checkpoint, const Model& model);

/// Checks the whole of `in` first. Throws `InputError`.
Checkpoint open_checkpoint(std::istream& in, const std::string& name, std::uint64_t scene);

}  // namespace jakago
