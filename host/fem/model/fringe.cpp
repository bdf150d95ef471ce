#include "host/fem/model/fringe.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

/// The fraction of each corner, by sampling. A lattice rule spreads the samples evenly along both sides.
std::array<double, 4> shares_within(const Model& model, const GroupSpec& bounds, const Facet& facet,
                                    double margin) {
    constexpr int samples = 4181, stride = 2584;
    std::array<double, 4> inside{};
    std::array<double, 4> all{};
    for (int i = 0; i < samples; ++i) {
        const double s = (i + 0.5) / samples;
        const double t = (i * stride % samples + 0.5) / samples;
        const std::array weights{(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t};
        Point at{};
        for (int c = 0; c < 4; ++c) at += weights[c] * model.coordinates[facet[c]];
        const double area = !model.plane && facet[2] == facet[3] ? 1 - t : 1;
        for (int c = 0; c < 4; ++c) {
            all[c] += area * weights[c];
            inside[c] += bounds.contains(at, margin) ? area * weights[c] : 0;
        }
    }
    for (int c = 0; c < 4; ++c) inside[c] /= all[c];
    return inside;
}

}  // namespace

std::vector<FringeSide> fringe_of(const Model& model, const GroupSpec& bounds,
                                  const std::vector<Face>& surface, std::size_t stage) {
    std::map<Index, Point> normals;
    std::set<mesh::Key> seen;
    for (const Face& face : surface) {
        seen.insert(mesh::key_of(face.facet));
        for (const Index node : face.facet) normals[node] += area_of(model, face.facet);
    }
    const double margin = 1e-6 * model.shortest_edge;
    std::vector<FringeSide> fringe;
    const auto offer = [&](const Facet& facet, const Part& part) {
        const Index* const shared =
            std::ranges::find_if(facet, [&](Index node) { return normals.contains(node); });
        if (shared == facet.end()) return;
        const double alignment = dot(unit(area_of(model, facet)), unit(normals.at(*shared)));
        if (std::abs(alignment) < 0.7 || !seen.insert(mesh::key_of(facet)).second) return;
        FringeSide side{facet, area_shares(model, facet), part.end_stage};
        const std::array<double, 4> shares = shares_within(model, bounds, facet, margin);
        for (int c = 0; c < 4; ++c) side.areas[c] = std::copysign(shares[c], alignment) * side.areas[c];
        if (std::ranges::max(shares) > 0) fringe.push_back(side);
    };
    const bool is_of_solids =
        std::ranges::any_of(surface, [](const Face& face) { return face.solid != nullptr || face.is_inner; });
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || (part.set.cell() == Cell::solid) != is_of_solids) continue;
        for (std::size_t e = 0;
             part.set.cell() <= (model.plane ? Cell::bar : Cell::membrane) && e < part.set.size(); ++e) {
            const std::span<const Index> n = part.set.places_of(e);
            if (std::ranges::none_of(n, [&](Index node) { return normals.contains(node); })) continue;
            const Facet own = model.plane ? Facet{n[0], n[1], n[1], n[0]} : Facet{n[0], n[1], n[2], n.back()};
            for (const Facet& facet : is_of_solids ? sides_of(n) : std::vector{own}) offer(facet, part);
        }
    }
    return fringe;
}

}  // namespace jakago
