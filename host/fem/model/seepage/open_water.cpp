#include "host/fem/model/seepage/open_water.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

/// Spreads open water over the bare faces that it reaches.
class Flooding {
public:
    Flooding(const Model& model, const Seals& seals, std::vector<std::optional<double>>& levels)
        : model_(model), seals_(seals), levels_(levels) {
        for (std::size_t face = 0; face < levels.size(); ++face) {
            for (const Index node : seals.faces()[face].facet) {
                if (levels[face]) at_node_.emplace(node, face);
            }
        }
    }

    /// From a side of the ground that is open to it.
    void from_ground(const Facet& side, double level) {
        std::vector<std::size_t> wetted = wet_neighbours(side, level, true);
        while (!wetted.empty()) {
            const Facet facet = seals_.faces()[wetted.back()].facet;
            wetted.pop_back();
            std::ranges::copy(wet_neighbours(facet, level, false), std::back_inserter(wetted));
        }
    }

private:
    /// Two faces of one surface lie each in front of the other, or each behind, or in one plane. Water does
    /// not go from the ground round the top of a wall.
    bool are_on_one_side(const Facet& first, const Facet& second, bool only_hollow) const {
        if (mesh::key_of(first) == mesh::key_of(second)) return false;
        const Point way = unit(centre_of(model_, second) - centre_of(model_, first));
        const Point a = unit(area_of(model_, first));
        const Point b = unit(area_of(model_, second));
        const double ahead = dot(a, way);
        const double behind = -dot(b, way);
        if (std::abs(ahead) + std::abs(behind) < 0.1) return dot(a, b) > 0;
        return ahead * behind > 0 && (ahead > 0 || !only_hollow);
    }

    std::vector<std::size_t> wet_neighbours(const Facet& facet, double level, bool only_hollow) {
        std::vector<std::size_t> wetted;
        for (const Index node : facet) {
            if (model_.coordinates[node][model_.up()] >= level) continue;
            for (auto [entry, end] = at_node_.equal_range(node); entry != end; ++entry) {
                const std::size_t face = entry->second;
                if (levels_[face] >= level ||
                    !are_on_one_side(facet, seals_.faces()[face].facet, only_hollow))
                    continue;
                levels_[face] = level;
                wetted.push_back(face);
            }
        }
        return wetted;
    }

    const Model& model_;
    const Seals& seals_;
    std::vector<std::optional<double>>& levels_;
    std::multimap<Index, std::size_t> at_node_;
};

}  // namespace

OpenWater find_open_water(const Model& model, const SeepageProblem& problem, const Seals& seals,
                          const Junctions& junctions) {
    OpenWater open{std::vector<std::optional<double>>(junctions.size()),
                   std::vector<std::optional<double>>(seals.faces().size(), -unlimited),
                   {}};
    for (const Junctions::Side& side : junctions.sides_at_seals()) {
        for (const std::size_t face : side.sealed_by) open.at_faces[face].reset();
    }
    Flooding flooding(model, seals, open.at_faces);
    for (std::size_t i = 0; i < problem.openings.size(); ++i) {
        const Opening& opening = problem.openings[i];
        bool is_used = false;
        const auto raise = [&](std::optional<double>& level) {
            level = std::max(level.value_or(-unlimited), opening.level);
            is_used = true;
        };
        std::vector<bool> inside = mask_of(model, opening.nodes);
        for (const Junctions::Side& side : junctions.sides_at_seals()) {
            for (const Index node : side.facet)
                inside[node] = inside[node] || (seals.has(node) && inside[seals.own_node(node)]);
        }
        for (const Index node : opening.nodes) {
            if (junctions.of(node) >= 0) raise(open.at_junctions[junctions.of(node)]);
        }
        for (const Junctions::Side& side : junctions.sides_at_seals()) {
            if (!side.sealed_by.empty() || !all_in(inside, side.facet)) continue;
            for (const Index node : side.facet) raise(open.at_junctions[junctions.of(side.solid, node)]);
            if (!side.is_inner) flooding.from_ground(side.facet, opening.level);
        }
        for (std::size_t face = 0; face < open.at_faces.size(); ++face) {
            if (open.at_faces[face] && !open.at_faces[face ^ 1] && all_in(inside, seals.faces()[face].facet))
                raise(open.at_faces[face]);
        }
        if (!is_used) open.idle_openings.push_back(i);
    }
    return open;
}

}  // namespace jakago
