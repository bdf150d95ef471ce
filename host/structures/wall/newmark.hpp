// A wall's lasting displacement in its shaken stages, as a rigid block that slides (Richards and Elms 1979).
#pragma once

#include "host/results/json.hpp"
#include "host/solve/outcome.hpp"
#include "host/structures/wall/layout.hpp"

namespace jakago {

struct Newmark {
    double yield_coefficient = 0;
    double displacement = 0, reversed = 0;  ///< outward; and with the records turned round
    std::optional<double> simulated = {};   ///< the sway that those stages add

    TextTable table() const;
    Json json() const;
};

/// It is empty unless a stage shakes the wall along x, and it has classical checks. `outcome` may be null.
std::optional<Newmark> newmark_of(const WallLayout& layout, const Model& model, const Outcome* outcome);
/// The same, with no mesh.
std::optional<Newmark> newmark_of(const WallLayout& layout, const Scene& scene);

}  // namespace jakago
