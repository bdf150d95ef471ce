// Where a model fails.
#pragma once

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

/// Its places are those of the undeformed mesh.
struct Mechanism {
    Point at{};           ///< what moves furthest
    Point low{}, high{};  ///< the bounds of all that moves at least a third as far
    /// Whether that is only the ground just under a load, as when a footing punches into it.
    bool is_local = false;

    std::string in_words(const Model& model) const;
    void transfer(Archive& archive) { archive("at", at)("low", low)("high", high)("is_local", is_local); }
};

/// From the displacements of a model that has failed.
Mechanism find_mechanism(const Snapshot& snapshot);

}  // namespace jakago
