// The sides that may come into contact.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// A free side of a solid, one face of a sheet, or a piece of rigid ground.
struct ContactSide {
    Facet nodes;
    double size;       ///< its shortest edge
    double stiffness;  ///< Pa/m
    /// For each rule of the model, 1 if it is in the first group, plus 2 if it is in the second.
    std::vector<std::uint8_t> groups;
    ElementAddress owner = {};  ///< unless it is rigid, or of a geogrid
    bool is_sheet = false;
    const RigidSide* rigid = nullptr;
    bool flows = false;     ///< its solid is so distorted that it may be folded
    bool is_grain = false;  ///< it is its first node alone
    /// Of its solid.
    double thickness = unlimited;
    Index body = -1;  ///< the same for joined solids whose parts have one name, and −1 for any other side
    bool can_tear = false;  ///< whether it is of a membrane or a shell
};

/// Of a part's solids, for a contact on one that is this thick.
double contact_stiffness(const Part& part, double thickness);

/// `in_force` tells which of the model's rules count.
std::vector<ContactSide> contact_sides(const Model& model, std::size_t stage,
                                       const std::function<bool(const ContactRule&)>& in_force);

}  // namespace jakago
