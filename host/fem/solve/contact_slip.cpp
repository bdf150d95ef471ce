#include "host/fem/solve/contact_slip.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

bool is_contact(const Part& part) {
    return std::holds_alternative<Interface<double>>(part.set.element) ||
           (std::holds_alternative<Bond<double>>(part.set.element) && !is_roller(part.set));
}

Point separation(const Part& part, std::size_t link, std::span<const Point> displacement) {
    const std::span<const Index> pair = part.set.nodes_of(link);
    return displacement[pair[1]] - displacement[pair[0]];
}

/// At each node, the size of the largest solid that it belongs to.
std::vector<float> solid_sizes(const Model& model) {
    std::vector<float> sizes(model.coordinates.size());
    for (const Part& part : model.parts) {
        if (part.set.cell() != Cell::solid) continue;
        std::vector<double> sides = model.sizes(part);
        for_each_index(sides.size(), [&](std::size_t e) {
            sides[e] = model.plane ? std::sqrt(sides[e]) : std::cbrt(sides[e]);
        });
        for (std::size_t e = 0, corners = part.set.corners(); e < sides.size(); ++e) {
            for (const Index node : std::span(part.set.nodes).subspan(e * corners, corners))
                sizes[node] = std::max(sizes[node], static_cast<float>(sides[e]));
        }
    }
    model.partition.fold_at_nodes(sizes, [](float a, float b) { return std::max(a, b); });
    return sizes;
}

}  // namespace

void SlipWatch::note_new_contacts(const Model& model, const State& state, std::size_t stage) {
    origins_.resize(model.parts.size());
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const Part& part = model.parts[p];
        if (!is_contact(part) || part.first_stage != stage) continue;
        origins_[p].resize(part.set.size());
        for (std::size_t e = 0; e < origins_[p].size(); ++e)
            origins_[p][e] = separation(part, e, state.displacement);
    }
}

double SlipWatch::slip_of(const Part& part, std::size_t index, std::size_t link,
                          std::span<const Point> displacement) const {
    // A checkpoint of format 1 has no origins.
    const bool noted = index < origins_.size() && link < origins_[index].size();
    const Point moved = separation(part, link, displacement) - (noted ? origins_[index][link] : Point{});
    return std::holds_alternative<Interface<double>>(part.set.element)
               ? norm(cross(moved, unit(part.set.axes[link])))
               : norm(moved);
}

std::optional<Slip> SlipWatch::worst_among(const Snapshot& snapshot, std::span<const Point> displacement,
                                           bool with_bonds, std::span<const float> reaches) const {
    const Model& model = snapshot.model;
    std::optional<Slip> worst;
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const Part& part = model.parts[p];
        if (!is_contact(part) || !snapshot.is_present(p) || snapshot.state.sets.contains(p) ||
            (!with_bonds && std::holds_alternative<Bond<double>>(part.set.element)))
            continue;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            const double distance = slip_of(part, p, e, displacement);
            const std::span<const Index> pair = part.set.nodes_of(e);
            const double reach =
                reaches.empty() ? model.shortest_edge : std::max(reaches[pair[0]], reaches[pair[1]]);
            if (reach > 0 && distance > reach * (worst ? worst->distance / worst->reach : 1))
                worst = Slip{p, snapshot.centre({p, e}), distance, reach};
        }
    }
    return worst;
}

bool SlipWatch::calls_for_sliding(const Snapshot& snapshot, std::span<const Point> displacement) const {
    return worst_among(snapshot, displacement, false, {}) &&
           worst_among(snapshot, displacement, false, solid_sizes(snapshot.model));
}

std::optional<Slip> SlipWatch::worst_excess(const Snapshot& snapshot) const {
    const Model& model = snapshot.model;
    if (std::ranges::none_of(model.parts, is_contact)) return {};
    const std::optional<Slip> worst =
        worst_among(snapshot, snapshot.state.displacement, true, solid_sizes(model));
    const std::vector<Slip> all = model.partition.from_all(worst ? std::vector{*worst} : std::vector<Slip>());
    if (all.empty()) return {};
    return std::ranges::max(all, {}, [](const Slip& slip) { return slip.distance / slip.reach; });
}

}  // namespace jakago
