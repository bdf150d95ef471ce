#include "host/fem/model/contact/previous_points.hpp"

namespace jakago {

/// On rigid ground a point has no place of its own, so it takes that of its partner.
void PreviousPoints::add(std::span<const Index> nodes, const Contact<double>::Shape& shape,
                         const Interface<double>::History& history, double built_overlap) {
    Old old{{}, shape.plane.normal, shape.law.pressure(history), history.shear, built_overlap};
    for (std::size_t c = 0; c < nodes.size(); ++c) {
        old.at[c % 2] += std::abs(shape.weights[c]) * places_[nodes[c]];
        if (std::abs(shape.weights[c]) > 1e-3) at_node_[nodes[c]].emplace_back(olds_.size(), c % 2);
    }
    old.hover = std::max(dot(old.normal, old.at[1] - old.at[0]) - history.gap, 0.0);
    for (std::size_t side = 0; side < 2 && nodes.size() > 2; ++side) {
        if (nodes[side] != nodes[side + 2]) continue;
        old.at[side] = old.at[1 - side];
        old.hover = 0;
    }
    olds_.push_back(old);
}

bool PreviousPoints::bears_on(std::size_t old, int old_side, const ContactSide& side) const {
    return std::ranges::any_of(side.nodes, [&](Index node) {
        return std::ranges::count(at_node_[node], std::pair(old, old_side)) > 0;
    });
}

std::optional<PreviousPoints::Carryover> PreviousPoints::carryover_to(const ContactPoint& point) const {
    const auto [first, second] = point.sides;
    const double stiffness = std::min(first->stiffness, second->stiffness);
    // Sheets have no body, and so count as one.
    const bool is_own = first->body == second->body && first->is_sheet == second->is_sheet;
    double nearest = std::max(first->size, second->size);
    std::optional<Carryover> carryover;
    for (int side = 0; side < 2; ++side) {
        for (const auto& [index, old_side] : at_node_[point.node_on(side)]) {
            const Old& old = olds_[index];
            const double sense = side == old_side ? 1 : -1;
            const double distance = norm(old.at[old_side] - point.at[side]);
            if (distance >= nearest || sense * dot(old.normal, point.normal) < 0.5) continue;
            if (is_own && !bears_on(index, 1 - old_side, *point.sides[1 - side])) continue;
            nearest = distance;
            const double gap = std::max(point.gap() - old.hover, -old.pressure / stiffness);
            const double fraction = gap < 0 ? -gap * stiffness / old.pressure : 0;
            carryover = {{gap, sense * fraction * (old.shear - dot(old.shear, point.normal) * point.normal)},
                         old.built_overlap};
        }
    }
    if (carryover) return carryover;
    const bool is_behind = point.gap() < -1e-6 * first->size;
    const auto is_fold = [](const ContactSide* side) { return side->flows && !side->is_grain; };
    if (is_behind && (is_own || is_fold(first) || is_fold(second))) return {};
    return Carryover{{std::max(point.gap(), 0.0), {}}};
}

}  // namespace jakago
