#include "host/fem/model/contact/grains.hpp"

namespace jakago {

std::vector<ContactSide> untwisted(const Model& model, std::span<const ContactSide> sides,
                                   std::span<const Point> places) {
    constexpr double most_twist = 0.03;  // how far its corners may stand off its mean plane, over its size
    std::vector<ContactSide> found;
    for (const ContactSide& side : sides) {
        const Facet& n = side.nodes;
        found.push_back(side);
        if (model.plane || side.is_sheet || n[2] == n[3] || !model.parts[side.owner.part].role.is_ground)
            continue;
        const Point normal = unit(cross(places[n[2]] - places[n[0]], places[n[3]] - places[n[1]]));
        const double twist = dot(normal, places[n[0]] - places[n[1]]) / 2;
        if (std::abs(twist) <= most_twist * side.size) continue;
        const auto corner = [&](int c) { return n[(c + (twist > 0 ? 0 : 1)) % 4]; };
        found.back().nodes = {corner(0), corner(1), corner(2), corner(2)};
        found.emplace_back(side).nodes = {corner(2), corner(3), corner(0), corner(0)};
    }
    return found;
}

std::vector<ContactSide> with_grains(const Model& model, std::vector<ContactSide> sides,
                                     std::span<const ElementAddress> flowing) {
    std::set<std::pair<std::size_t, std::size_t>> solids;
    for (const ElementAddress& solid : flowing) solids.emplace(solid.part, solid.index);
    std::map<std::size_t, std::vector<std::uint8_t>> groups;
    std::map<std::size_t, Index> bodies;
    for (ContactSide& side : sides) {
        if (side.rigid != nullptr || side.is_sheet) continue;
        side.flows = solids.contains({side.owner.part, side.owner.index});
        bodies[side.owner.part] = side.body;
        std::vector<std::uint8_t>& of_part = groups[side.owner.part];
        of_part.resize(side.groups.size());
        std::ranges::transform(of_part, side.groups, of_part.begin(), std::bit_or<std::uint8_t>());
    }
    std::set<Index> done;
    std::map<std::size_t, std::vector<double>> volumes;
    for (const ElementAddress& solid : flowing) {
        if (!groups.contains(solid.part)) continue;
        const Part& part = model.parts[solid.part];
        if (!volumes.contains(solid.part)) volumes[solid.part] = model.sizes(part);
        const double size = std::pow(volumes[solid.part][solid.index], model.plane ? 1.0 / 2 : 1.0 / 3);
        const std::span<const Index> nodes = part.set.nodes_of(solid.index);
        for (const Index node : nodes) {
            if (!done.insert(model.master[node]).second) continue;
            const Index filler = nodes[nodes[0] == node ? 1 : 0];
            sides.push_back({.nodes = {node, filler, filler, filler},
                             .size = size,
                             .stiffness = contact_stiffness(part, size),
                             .groups = groups[solid.part],
                             .owner = solid,
                             .flows = true,
                             .is_grain = true,
                             .body = bodies[solid.part]});
        }
    }
    return sides;
}

}  // namespace jakago
