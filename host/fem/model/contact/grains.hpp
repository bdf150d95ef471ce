// The surface of soil that has flowed far is folded, and its inner nodes come to lie outside it. So each node
// of such soil is a grain, which touches other sides by itself.
#pragma once

#include "host/fem/model/contact/sides.hpp"

namespace jakago {

/// Loose soil has nothing to keep its sides flat, and a twisted one has no one normal by which to face
/// another. So it is split into the two triangles that cover it.
std::vector<ContactSide> untwisted(const Model& model, std::span<const ContactSide> sides,
                                   std::span<const Point> places);

/// Marks the sides of the solids that flow, and adds their nodes as grains. A grain is in every group that a
/// side of its part is in.
std::vector<ContactSide> with_grains(const Model& model, std::vector<ContactSide> sides,
                                     std::span<const ElementAddress> flowing);

}  // namespace jakago
