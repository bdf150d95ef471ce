// Finding groups, making them, and finding their surfaces.
#pragma once

#include "host/model/model.hpp"
#include "host/scene/input_error.hpp"

namespace jakago {

/// The group that the reference names, in any letter case. If there is none, or it is empty, the fault is
/// noted and null is returned.
const Group* find_group(const Model& model, const Reference& group, Diagnostics& diagnostics);

/// Notes that the group "is …, which `clause`".
void object_to(const Reference& group, std::string_view clause, Diagnostics& diagnostics);

/// Adds the group of the nodes, cells and cells' sides that lie within a box.
void add_group(const GroupSpec& spec, Model& model, Diagnostics& diagnostics);

/// Which of the model's nodes are in the list.
std::vector<bool> mask_of(const Model& model, std::span<const Index> nodes);
bool all_in(const std::vector<bool>& mask, std::span<const Index> nodes);

/// The outward sides of a solid, in space or in the plane.
std::vector<Facet> sides_of(std::span<const Index> solid);

struct Face {
    Facet facet;
    const Part* solid;  ///< the one solid behind it, or null
};

/// The group's facets, turned to face out of the solids that are present. For a group of nodes alone, it is
/// the free sides that they cover.
std::vector<Face> surface_of(const Model& model, const Group& group, std::size_t stage);

}  // namespace jakago
