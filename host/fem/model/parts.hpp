// Turns materials into empty parts, and fills parts with cells.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

Part solid_part(const Material& material, const Model& model);

/// `thickness` is that of an elastic sheet. Wire mesh has no use for it.
Part membrane_part(const Material& material, double thickness = 0);

/// A `slender` bar goes slack rather than carry compression.
Part bar_part(const Material& material, double area, bool slender = false);

/// Its lever is yet to be set.
Part beam_part(const Material& material, const SectionSpec& section, double per_width);

/// Its lever is yet to be set, as a beam's is.
Part shell_part(const Material& material, double thickness);

/// Until `add_rotations`, a beam's or a shell's rotations are given the nodes of its corners.
void add_shell(Part& part, const Facet& facet, const Point& along);
void add_beam(Part& part, const Line& line, const Point& up);

/// Whether these are bonds with no strength at all, which stand for a frictionless plane of symmetry.
inline bool is_roller(const ElementSet& set) {
    const auto* bond = std::get_if<Bond<double>>(&set.element);
    return bond != nullptr && bond->planar > 0 && bond->adhesion + bond->friction == 0;
}

/// The constrained modulus of a solid.
double stiffness_of(const Material& material);

template <std::size_t count>
void add_cell(Part& part, const std::array<Index, count>& corners) {
    part.set.nodes.insert(part.set.nodes.end(), corners.begin(), corners.end());
}

/// A stretch takes it all the same, so that every rank has the same list of parts.
inline void add_unless_empty(Part part, Model& model) {
    if (!part.set.nodes.empty() || model.partition.is_cut()) model.parts.push_back(std::move(part));
}

/// Covers a facet with membrane triangles whose wires run along `wires`. Let `other_diagonal` alternate like
/// a chessboard, so that the triangles favour no direction.
void add_membrane(Part& part, const Facet& facet, const Point& wires, bool other_diagonal);

/// Each corner's share of a facet's area vector.
Corners<double, 4> area_shares(const Model& model, const Facet& facet);
/// Their sum.
Point area_of(const Model& model, const Facet& facet);

/// Spreads a load over facets, as the force on each unit of their undeformed area.
void add_traction(const Model& model, const std::vector<Facet>& facets, const Point& traction, Stage& stage);

/// Gives each part of wire mesh the hinges that stand for its wires' bending.
void add_hinges(Model& model);

}  // namespace jakago
