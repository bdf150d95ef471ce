// The usual slips in a user's mesh. Each may be meant, so each gives a warning.
#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

/// Nodes that touch an element and are not joined to it, parts that touch nothing, elements that are there
/// twice, and elements that belong to no part. Nodes from `mesh_nodes` on are jakago's own.
void check_joins(const Scene& scene, const Model& model, std::size_t mesh_nodes, Diagnostics& diagnostics);

/// Bodies that nothing holds in a static stage, or that nothing holds against their loads.
void check_supports(const Model& model, Diagnostics& diagnostics);

/// A place where two neighbours in a surface face opposite ways.
std::optional<Point> find_opposed_normals(const Model& model, std::span<const Facet> facets);

}  // namespace jakago
