// The members that water cannot pass freely: shells, membranes that are not wire mesh, and beams in plane
// strain.
#pragma once

#include <set>

#include "host/fem/model/model.hpp"

namespace jakago {

bool is_seal(const Part& part, bool plane);

class Seals {
public:
    /// One of the two faces of a member's element. Its nodes are the ground's, where it lies in the ground.
    struct Face {
        Facet facet;
        double leakance;  ///< permeability over thickness
    };

    Seals(const Model& model, std::size_t stage);

    /// Faces 2 i and 2 i + 1 are back to back.
    const std::vector<Face>& faces() const { return faces_; }
    bool has(Index node) const { return own_nodes_.contains(node); }
    /// The member's node that lies on one of the ground's. They differ where it is bonded.
    Index own_node(Index node) const { return own_nodes_.at(node); }

    /// The faces that a solid's side presses on. A quadrilateral may lie under two triangles.
    std::vector<std::size_t> against(const Facet& side) const;

private:
    const Model& model_;
    std::vector<Face> faces_;
    std::map<mesh::Key, std::size_t> first_faces_;
    std::map<Index, Index> own_nodes_;
};

}  // namespace jakago
