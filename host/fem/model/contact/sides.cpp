#include "host/fem/model/contact/sides.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/weights.hpp"
#include "host/io/disjoint_sets.hpp"

namespace jakago {
namespace {

/// A contact gives as much as a layer of the softer body that is this fraction of an element thick.
constexpr double contact_thickness = 0.2;

/// Slack mesh has no stiffness of its own. It is taken to reach its strength at this strain.
constexpr double strain_of_taut_mesh = 0.05;

class SideFinder {
public:
    SideFinder(const Model& model, const std::function<bool(const ContactRule&)>& in_force)
        : model_(model), bodies_(model.coordinates.size()) {
        for (const ContactRule& rule : model.contacts) counts_.push_back(in_force(rule));
    }

    std::vector<ContactSide> find(std::size_t stage) {
        for (std::size_t part = 0; part < model_.parts.size(); ++part) {
            if (model_.parts[part].is_present(stage) && model_.parts[part].set.cell() == Cell::solid)
                note_solids(part);
        }
        std::map<std::pair<Index, std::string>, Index> numbers;
        for (const auto& [key, side] : of_solids_) {
            if (!side) continue;
            const std::pair body(bodies_.root_of(side->nodes[0]), model_.parts[side->owner.part].name);
            sides_.emplace_back(*side).body = numbers.try_emplace(body, std::ssize(numbers)).first->second;
        }
        for (std::size_t part = 0; part < model_.parts.size(); ++part) {
            if (model_.parts[part].is_present(stage) && model_.parts[part].set.cell() == Cell::membrane)
                add_sheets(part);
        }
        add_geogrids(stage);
        for (const RigidSide& rigid : model_.rigid_sides) {
            const Facet nodes{rigid.node, rigid.node, rigid.node, rigid.node};
            if (auto groups = groups_of(nodes, {}); !groups.empty())
                sides_.push_back({nodes, rigid.size, unlimited, std::move(groups), {}, false, &rigid});
        }
        return std::move(sides_);
    }

private:
    double shortest_edge(const Facet& facet) const {
        double shortest = unlimited;
        for (int c = 0; c < 4; ++c) {
            const double edge = norm(model_.coordinates[facet[c]] - model_.coordinates[facet[(c + 1) % 4]]);
            if (edge > 0) shortest = std::min(shortest, edge);
        }
        return shortest;
    }

    /// It is empty if the facet is in none.
    std::vector<std::uint8_t> groups_of(const Facet& facet, const Point& normal) const {
        bool is_edge_of_model = false;
        for (int axis = 0; axis < 3; ++axis) {
            is_edge_of_model |= std::abs(normal[axis]) > 0.99 && std::ranges::all_of(facet, [&](Index node) {
                                    return model_.held[node][axis];
                                });
        }
        std::vector<std::uint8_t> groups(counts_.size());
        for (std::size_t r = 0; r < groups.size(); ++r) {
            const ContactRule& rule = model_.contacts[r];
            if (!counts_[r] || (rule.skips_supported && is_edge_of_model)) continue;
            groups[r] = (rule.has(0, facet) ? 1 : 0) + (rule.has(1, facet) ? 2 : 0);
        }
        return std::ranges::max(groups) > 0 ? groups : std::vector<std::uint8_t>();
    }

    /// A side that two solids share is inside the model.
    void note_solids(std::size_t index) {
        const Part& part = model_.parts[index];
        const std::vector<double> volumes = model_.sizes(part);
        for (std::size_t e = 0; e < volumes.size(); ++e) {
            bodies_.join(part.set.nodes_of(e));
            for (const Facet& facet : sides_of(part.set.nodes_of(e))) {
                const Point area = area_of(model_, facet);
                std::vector<std::uint8_t> groups = groups_of(facet, unit(area));
                if (groups.empty() || norm(area) < 1e-6 * volumes[e] / shortest_edge(facet)) continue;
                const double size = shortest_edge(facet);
                const double thickness = volumes[e] / norm(area);
                const auto [entry, is_new] = of_solids_.try_emplace(
                    mesh::key_of(facet),
                    ContactSide{.nodes = facet,
                                .size = size,
                                .stiffness = contact_stiffness(part, std::max(thickness, size)),
                                .groups = std::move(groups),
                                .owner = {index, e},
                                .thickness = thickness});
                if (!is_new) entry->second.reset();
                for (const Index node : facet) on_solid_.insert(node);
            }
        }
    }

    /// A sheet that lies on a solid is touched through the solid's side.
    void add_sheets(std::size_t index) {
        const Part& part = model_.parts[index];
        for (std::size_t e = 0; e < part.set.size(); ++e) {
            const std::span<const Index> n = part.set.places_of(e);
            const Facet facet{n[0], n[1], n[2], n.back()};
            const std::vector<std::uint8_t> groups = groups_of(facet, {});
            if (groups.empty() ||
                std::ranges::all_of(n, [&](Index node) { return on_solid_.contains(node); }))
                continue;
            const double spring = part.set.visit([&]<class E>(const E& element) {
                typename E::History history{};
                return norm(element.bound(part.set.shape<E>(e, model_.coordinates), history, {}).stiffness);
            });
            const double stiffness =
                std::max(spring, part.mesh ? nominal_strength(*part.mesh) / strain_of_taut_mesh : 0) /
                norm(area_of(model_, facet));
            const Facet back = n.size() == 3 ? Facet{n[0], n[2], n[1], n[1]} : Facet{n[0], n[3], n[2], n[1]};
            for (const Facet& face : {facet, back})
                sides_.push_back({.nodes = face,
                                  .size = shortest_edge(facet),
                                  .stiffness = stiffness,
                                  .groups = groups,
                                  .owner = {index, e},
                                  .is_sheet = true,
                                  .can_tear = true});
        }
    }

    /// They are as stiff as the stiffest side, so they give as the solids that press on them do.
    void add_geogrids(std::size_t stage) {
        if (model_.geogrid_sides.empty() || sides_.empty()) return;
        const std::vector<bool> attached = model_.attached(stage);
        const double stiffness = std::ranges::max(sides_, {}, &ContactSide::stiffness).stiffness;
        for (Facet facet : model_.geogrid_sides) {
            const std::vector<std::uint8_t> groups = groups_of(facet, {});
            for (int face = 0; face < 2 && !groups.empty() && all_in(attached, facet); ++face) {
                sides_.push_back({facet, shortest_edge(facet), stiffness, groups, {}, true});
                std::ranges::reverse(facet);
            }
        }
    }

    const Model& model_;
    DisjointSets bodies_;
    std::vector<bool> counts_;
    std::map<mesh::Key, std::optional<ContactSide>> of_solids_;
    std::set<Index> on_solid_;
    std::vector<ContactSide> sides_;
};

}  // namespace

double contact_stiffness(const Part& part, double thickness) {
    const Elastic<double> elastic = elasticity_of(part);
    return (elastic.lame + 2 * elastic.shear) / (contact_thickness * thickness);
}

std::vector<ContactSide> contact_sides(const Model& model, std::size_t stage,
                                       const std::function<bool(const ContactRule&)>& in_force) {
    return SideFinder(model, in_force).find(stage);
}

}  // namespace jakago
