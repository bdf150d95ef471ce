#include "host/fem/solve/flow/zones.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/solve/snapshot.hpp"

namespace jakago {
namespace {

/// What tells its material from others. It is empty if the part cannot flow.
std::vector<double> flowing_material(const Part& part) {
    return part.set.visit([&]<class E>(const E& element) -> std::vector<double> {
        if constexpr (E::cell == Cell::solid) {
            if (element.law.stays_stiff() || element.large_deformation == 0) return {};
            std::vector<double> key{static_cast<double>(part.set.element.index()), part.weight};
            std::ranges::copy(to_fields(element), std::back_inserter(key));
            return key;
        }
        return {};
    });
}

Zone zone_of(const Model& model, const ElementAddress& address, int material) {
    Zone zone{address, model.parts[address.part].set.nodes_of(address.index), material, {}, unlimited};
    for (const Facet& facet : sides_of(zone.nodes)) {
        Facet behind{};
        for (int c = 0; c < 4; ++c) {
            behind[c] = corner_behind(zone.nodes, facet, c);
            zone.size = std::min(zone.size, norm(model.coordinates[behind[c]] - model.coordinates[facet[c]]));
        }
        zone.sides.push_back({facet, behind});
    }
    return zone;
}

void join_neighbours(std::vector<Zone>& zones) {
    std::map<mesh::Key, std::pair<Index, int>> unmatched;
    for (Index z = 0; z < std::ssize(zones); ++z) {
        for (int s = 0; s < std::ssize(zones[z].sides); ++s) {
            Zone::Side& side = zones[z].sides[s];
            const auto [entry, is_new] = unmatched.try_emplace(mesh::key_of(side.facet), z, s);
            const auto [other, other_side] = entry->second;
            if (is_new || zones[other].material != zones[z].material) continue;
            std::tie(side.next, side.next_side) = entry->second;
            zones[other].sides[other_side].next = z;
            zones[other].sides[other_side].next_side = s;
        }
    }
}

}  // namespace

Zones::Zones(const Model& model, std::size_t stage, const State& state) : round(model.coordinates.size()) {
    std::vector<Index> pinned;
    std::map<std::vector<double>, int> materials;
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        if (!model.parts[p].is_present(stage)) continue;
        const std::vector<double> key = flowing_material(model.parts[p]);
        const int material = materials.try_emplace(key, std::ssize(materials)).first->second;
        const ElementSet& set = set_of(model, state, p);
        for (std::size_t e = 0, count = set.size(); e < count; ++e) {
            const std::span<const Index> nodes = set.nodes_of(e);
            if (key.empty() || std::set(nodes.begin(), nodes.end()).size() < nodes.size()) {
                std::ranges::copy(nodes, std::back_inserter(pinned));
                continue;
            }
            for (const Index node : nodes) round[node].push_back(static_cast<Index>(all.size()));
            all.push_back(zone_of(model, {p, e}, material));
        }
    }
    join_neighbours(all);
    for (const NodalDashpot& dashpot : model.stages[stage].dashpots)
        std::ranges::copy(model.parts[dashpot.solid.part].set.nodes_of(dashpot.solid.index),
                          std::back_inserter(pinned));
    for (Index node = 0; node < std::ssize(round); ++node) {
        if (model.master[node] != node) pinned.insert(pinned.end(), {node, model.master[node]});
    }
    for (const Index node : pinned) round[node].clear();
}

}  // namespace jakago
