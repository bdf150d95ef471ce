#include "host/io/mesh/assembly.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/io/input_error.hpp"

namespace jakago::mesh {

Index add_cell(Mesh& mesh, const Entry& entry, const Numbering& nodes) {
    const auto look_up = [&](Id node) {
        const auto found = nodes.find(node);
        if (found != nodes.end()) return found->second;
        throw InputError(fmt::format("{}: element {} has node {}, which the file does not define.", mesh.file,
                                     entry.id, node));
    };
    Cell cell{entry.id, entry.form};
    const Topology& topology = cell.topology();
    for (int c = 0; c < topology.corners; ++c) cell.nodes[c] = look_up(entry.nodes[c]);
    for (std::size_t e = 0; e < topology.edges.size() && topology.corners + e < entry.nodes.size(); ++e) {
        const auto [a, b] = std::minmax(cell.nodes[topology.edges[e][0]], cell.nodes[topology.edges[e][1]]);
        if (a != b) mesh.middles[{a, b}] = look_up(entry.nodes[topology.corners + e]);
    }
    mesh.cells.push_back(cell);
    return static_cast<Index>(mesh.cells.size()) - 1;
}

}  // namespace jakago::mesh
