// Gathers the faces that a *SURFACE names.
#pragma once

#include <set>

#include "host/io/mesh/inp_types.hpp"

namespace jakago::mesh {

class SurfaceMaker {
public:
    /// `families` are those of the mesh's elements. Each face of one becomes a further cell of the mesh.
    SurfaceMaker(Mesh& mesh, const std::vector<std::optional<Family>>& families)
        : mesh_(mesh), families_(families) {}

    /// Returns false if the label is that of a beam's side, which a line does not have. Throws `InputError`
    /// if the element has no such face.
    bool add(Index cell, std::string_view label, const DataLine& line);

    /// An element that was named with no label gives those of its faces that no other element shares.
    Set finish() &&;

    bool names_both_sides() const;

private:
    void add_face(Index cell, std::size_t face);
    void add_side(Index cell, bool reversed);

    Mesh& mesh_;
    const std::vector<std::optional<Family>>& families_;
    Set found_;
    std::set<Index> unlabelled_;
    std::set<std::pair<Index, std::size_t>> faces_;
    std::set<std::pair<Index, bool>> sides_;
};

}  // namespace jakago::mesh
