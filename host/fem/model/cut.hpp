#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// Cuts a model that was meshed with a margin down to one rank's share.
///
/// Each node lies on a cross-section, and a cell goes with the first section that it touches. Nodes and
/// elements are put in the order of their sections. Within one they keep the order in which they were made,
/// which is the same however the model is cut.
class Cut {
public:
    /// This rank owns the sections from `first` to before `end`. It holds those up to `last` too.
    Cut(std::vector<Index> section_of, Index first, Index end, Index last);

    /// Its nodes, parts, groups and stages. What only a dynamic stage would use goes.
    void apply(Model& model) const;

    bool owns(std::span<const Index> cell) const {
        return section_of(cell) >= first_ && section_of(cell) < end_;
    }
    /// Drops the nodes that it does not hold.
    void renumber(std::vector<Index>& nodes) const;
    /// Drops the facets that it does not own.
    void renumber(std::vector<Facet>& facets) const;

    /// For values at each node.
    template <class T>
    void reorder(std::vector<T>& values) const {
        std::vector<T> kept;
        kept.reserve(order_.size());
        for (const Index node : order_) kept.push_back(values[node]);
        values = std::move(kept);
    }

private:
    Index section_of(std::span<const Index> cell) const;
    Index number_of(Index node) const;
    void apply(Part& part) const;
    void apply(Stage& stage) const;

    std::vector<Index> sections_;
    Index first_, end_;
    std::vector<Index> order_;    ///< the nodes that it holds, by their old numbers
    std::vector<Index> numbers_;  ///< the new number of each, or −1
};

}  // namespace jakago
