#pragma once

#include "host/fem/model/seepage/seals.hpp"
#include "host/fem/model/seepage/seepage.hpp"

namespace jakago {

inline bool conducts(const Part& part, std::size_t stage) {
    return part.is_present(stage) && part.set.cell() == Cell::solid;
}

/// Numbers the places that have a head. Nodes that face each other across an interface share one, and a node
/// on a seal has one for each side.
class Junctions {
public:
    /// The side of a solid that has a node on a seal.
    struct Side {
        Facet facet;
        ElementAddress solid;
        std::vector<std::size_t> sealed_by;  ///< see `Seals::against`
        bool is_inner = false;
    };

    Junctions(const Model& model, const SeepageProblem& problem, const Seals& seals);

    Index size() const { return static_cast<Index>(nodes_.size()); }
    Index node_at(Index junction) const { return nodes_[junction]; }
    /// Of a node that is on no seal. It is −1 if that is on no solid either.
    Index of(Index node) const { return numbers_[node]; }
    Index of(const ElementAddress& solid, Index node) const { return numbers_[place_of(solid, node)]; }

    const std::vector<Side>& sides_at_seals() const { return sides_; }

private:
    Index place_of(const ElementAddress& solid, Index node) const;
    void find_sides(const Model& model, std::size_t stage);

    const Seals& seals_;
    std::map<std::tuple<Index, std::size_t, std::size_t>, Index> corners_;  ///< places, after the nodes'
    std::vector<Side> sides_;
    std::vector<Index> numbers_, nodes_;
};

}  // namespace jakago
