// A load lasts as long as the elements that it stands on.
#pragma once

#include <unordered_map>

#include "host/fem/model/model.hpp"

namespace jakago {

class Bearers {
public:
    /// For loads that come in this stage, on cells among these nodes.
    Bearers(const Model& model, std::span<const Index> nodes, std::size_t stage);

    /// The first stage in which the elements that the cell lies on have all gone. It is the loads' own stage
    /// if they are not there. A cell that is never on any element lasts as long as all its corners do.
    std::size_t end_stage(std::span<const Index> cell) const;

    bool bear(std::span<const Index> cell) const { return end_stage(cell) > stage_; }

private:
    std::optional<std::size_t> end_of_elements_with(std::span<const Index> corners, std::size_t needed) const;

    std::size_t stage_;
    std::unordered_map<Index, std::vector<std::pair<const Part*, std::size_t>>>
        elements_;  ///< at each node, in any stage
};

/// Gives the weights that a generator has laid on the model their end stages.
void end_surface_weights(Model& model);

}  // namespace jakago
