// What the readers of mesh files share: numbers in the file become places in the mesh.
#pragma once

#include <unordered_map>

#include "host/io/mesh/mesh.hpp"
#include "host/io/words.hpp"

namespace jakago::mesh {

/// The numbers of a file's nodes, or of its elements. They may have gaps, and come in any order.
using Numbering = std::unordered_map<Id, Index>;

/// An element as it is written, before its nodes have been looked up.
struct Entry {
    Id id;
    Form form;
    std::vector<Id> nodes;  ///< the corners, and then any mid-side nodes in the order of the form's edges
};

/// Adds the element to the mesh. Throws `InputError` if it names a node that is not there.
Index add_cell(Mesh& mesh, const Entry& entry, const Numbering& nodes);

}  // namespace jakago::mesh
