// Turns the solids and the seals into a network, and its heads into pore pressures.
#include "host/fem/model/seepage/seepage.hpp"

#include <Eigen/SparseCore>

#include "host/fem/model/parts.hpp"
#include "host/fem/model/seepage/network.hpp"
#include "host/fem/model/seepage/open_water.hpp"

namespace jakago {
namespace {

using Entries = std::vector<Eigen::Triplet<double>>;

/// ∫ k ∇N · ∇N, sampled at the corners. On a box only the edges then conduct, so pressures do not overshoot.
void add_conductance(const Model& model, const ElementAddress& solid, double volume,
                     const Junctions& junctions, Entries& entries) {
    const Part& part = model.parts[solid.part];
    const std::span<const Index> nodes = part.set.nodes_of(solid.index);
    const std::size_t first = entries.size();
    const int count = static_cast<int>(nodes.size());
    double sampled = 0;
    for (int c = 0; c < count; ++c) {
        const int base = c / 4 * 4;
        const std::array ends{nodes[c], nodes[base + (c + 1) % 4], nodes[base + (c + 3) % 4],
                              nodes[(c + 4) % count]};
        const auto edge = [&](int i) { return model.coordinates[ends[i]] - model.coordinates[ends[0]]; };
        const Point third = edge(3) + model.depth();
        std::array<Point, 4> normals{Point{}, cross(edge(2), third), cross(third, edge(1)),
                                     model.plane ? Point{} : cross(edge(1), edge(2))};
        normals[0] = -(normals[1] + normals[2] + normals[3]);
        const double size = std::abs(dot(edge(1), normals[1]));
        if (size < 1e-6 * volume) continue;  // a merged corner
        sampled += size;
        for (int i = 0; i < 16; ++i)
            entries.emplace_back(junctions.of(solid, ends[i / 4]), junctions.of(solid, ends[i % 4]),
                                 dot(normals[i / 4], normals[i % 4]) / size);
    }
    for (auto& entry : std::span(entries).subspan(first))
        entry = {entry.row(), entry.col(), entry.value() * part.permeability.value_or(0) * volume / sampled};
}

class GroundFlow {
public:
    GroundFlow(const Model& model, const SeepageProblem& problem)
        : model_(model),
          problem_(problem),
          seals_(model, problem.stage),
          junctions_(model, problem, seals_),
          open_(find_open_water(model, problem, seals_, junctions_)),
          solid_at_(seals_.faces().size()) {
        for (Index i = 0; i < junctions_.size(); ++i)
            network_.junctions.push_back({place(i)[model.up()], open_.at_junctions[i]});
        for (const Junctions::Side& side : junctions_.sides_at_seals()) {
            for (const std::size_t face : side.sealed_by) solid_at_[face] = side.solid;
        }
        add_solids();
        add_leaks();
    }

    Water solve() const {
        const std::optional<NetworkFlow> flow = solve_flow(network_);
        if (!flow) return {};
        return {water_table(*flow), problem_.unit_weight, std::make_shared<const Seepage>(results(*flow))};
    }

private:
    const Point& place(Index junction) const { return model_.coordinates[junctions_.node_at(junction)]; }

    void add_solids() {
        using Matrix = Eigen::SparseMatrix<double>;
        Matrix sum(junctions_.size(), junctions_.size());
        Entries entries;
        const auto gather = [&] {
            Matrix more(sum.rows(), sum.cols());
            more.setFromTriplets(entries.begin(), entries.end());
            sum += more;
            entries.clear();
        };
        for (std::size_t p = 0; p < model_.parts.size(); ++p) {
            if (!conducts(model_.parts[p], problem_.stage)) continue;
            const std::vector<double> sizes = model_.sizes(model_.parts[p]);
            for (std::size_t e = 0; e < sizes.size(); ++e) {
                add_conductance(model_, {p, e}, sizes[e], junctions_, entries);
                if (entries.size() > 4'000'000) gather();
            }
        }
        gather();
        const Eigen::VectorXd diagonal = sum.diagonal();
        for (Index i = 0; i < junctions_.size(); ++i) {
            for (Matrix::InnerIterator entry(sum, i); entry && entry.row() < i; ++entry) {
                if (std::abs(entry.value()) > 1e-13 * std::min(diagonal[entry.row()], diagonal[i]))
                    network_.conduits.push_back({static_cast<Index>(entry.row()), i, -entry.value(),
                                                 norm(place(i) - place(static_cast<Index>(entry.row())))});
            }
        }
    }

    /// A leak through a bare face ends in a junction of its own.
    void add_leaks() {
        for (std::size_t face = 0; face < solid_at_.size(); face += 2) {
            const Seals::Face& seal = seals_.faces()[face];
            if (seal.leakance == 0 || !(solid_at_[face] || solid_at_[face + 1])) continue;
            const Corners<double, 4> areas = area_shares(model_, seal.facet);
            for (int c = 0; c < 4; ++c) {
                const auto end_at = [&](std::size_t side) {
                    if (const auto& solid = solid_at_[side]) return junctions_.of(*solid, seal.facet[c]);
                    network_.junctions.push_back(
                        {model_.coordinates[seal.facet[c]][model_.up()], open_.at_faces[side]});
                    return static_cast<Index>(network_.junctions.size() - 1);
                };
                if (norm(areas[c]) > 0)
                    network_.conduits.push_back(
                        {end_at(face), end_at(face + 1), seal.leakance * norm(areas[c])});
            }
        }
    }

    Seepage results(const NetworkFlow& flow) const {
        const auto water_at = [&](Index i) {
            return PoreWater{problem_.unit_weight * flow.pressure_heads[i], flow.saturations[i]};
        };
        Seepage seepage{
            std::vector<PoreWater>(model_.coordinates.size()), {}, {}, flow.discharge, open_.idle_openings};
        for (Index node = 0; node < std::ssize(model_.coordinates); ++node) {
            if (junctions_.of(node) >= 0) seepage.at_nodes[node] = water_at(junctions_.of(node));
        }
        std::map<Index, std::set<Index>> at_seals;
        for (const Junctions::Side& side : junctions_.sides_at_seals()) {
            const std::span<const Index> nodes = model_.parts[side.solid.part].set.nodes_of(side.solid.index);
            std::ranges::transform(nodes, seepage.beside_seals[mesh::key_of(nodes)].begin(),
                                   [&](Index node) { return water_at(junctions_.of(side.solid, node)); });
            for (const Index node : side.facet) at_seals[node].insert(junctions_.of(side.solid, node));
        }
        for (const auto& [node, sides] : at_seals) {
            seepage.at_nodes[node] = {};
            for (const Index i : sides)
                seepage.at_nodes[node].pressure += water_at(i).pressure / static_cast<double>(sides.size());
        }
        for (std::size_t face = 0; face < solid_at_.size(); ++face) {
            const Facet& facet = seals_.faces()[face].facet;
            const Corners<double, 4> areas = area_shares(model_, facet);
            for (int c = 0; c < 4; ++c) {
                const auto& solid = solid_at_[face];
                const double head =
                    solid ? flow.pressure_heads[junctions_.of(*solid, facet[c])]
                          : open_.at_faces[face].value_or(0) - model_.coordinates[facet[c]][model_.up()];
                if (head > 0)
                    seepage.on_seals.push_back(
                        {seals_.own_node(facet[c]), -problem_.unit_weight * head * areas[c]});
            }
        }
        return seepage;
    }

    /// From each wet junction whose steepest way up leads to a dry one, or that has none.
    std::vector<Planar> water_table(const NetworkFlow& flow) const {
        constexpr double least_sine = 0.5;
        std::vector<std::pair<double, Index>> steepest(junctions_.size(), {least_sine, -1});
        for (const auto& [from, to, conductance, length] : network_.conduits) {
            if (std::max(from, to) >= junctions_.size()) continue;
            const double sine = unit(place(to) - place(from))[model_.up()];
            steepest[from] = std::max(steepest[from], {sine, to});
            steepest[to] = std::max(steepest[to], {-sine, from});
        }
        std::map<long, double> levels;  // by millimetres
        for (Index i = 0; i < junctions_.size(); ++i) {
            if (!flow.is_wet[i] || (steepest[i].second >= 0 && flow.is_wet[steepest[i].second])) continue;
            const double level = network_.junctions[i].height + flow.pressure_heads[i];
            double& highest =
                levels.try_emplace(std::lround(1e3 * problem_.section_x(junctions_.node_at(i))), level)
                    .first->second;
            highest = std::max(highest, level);
        }
        std::vector<Planar> table;
        for (const auto& [x, level] : levels) table.push_back({1e-3 * static_cast<double>(x), level});
        return table;
    }

    const Model& model_;
    const SeepageProblem& problem_;
    Seals seals_;
    Junctions junctions_;
    OpenWater open_;
    std::vector<std::optional<ElementAddress>> solid_at_;  ///< each face of the seals
    FlowNetwork network_;
};

}  // namespace

std::array<PoreWater, 8> Seepage::at_corners(std::span<const Index> solid) const {
    if (!beside_seals.empty()) {
        if (const auto own = beside_seals.find(mesh::key_of(solid)); own != beside_seals.end())
            return own->second;
    }
    std::array<PoreWater, 8> corners{};
    std::ranges::transform(solid, corners.begin(), [&](Index node) {
        return node < std::ssize(at_nodes) ? at_nodes[node] : PoreWater{};
    });
    return corners;
}

std::vector<std::string> lacking_permeability(const Model& model, std::size_t stage) {
    std::set<std::string> names;
    for (const Part& part : model.parts) {
        if (conducts(part, stage) && !part.permeability) names.insert('"' + part.name + '"');
    }
    return {names.begin(), names.end()};
}

Water solve_seepage(const Model& model, const SeepageProblem& problem) {
    return GroundFlow(model, problem).solve();
}

}  // namespace jakago
