#include "host/fem/model/seepage/seals.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago {

bool is_seal(const Part& part, bool plane) {
    return part.set.cell() == Cell::membrane ? !part.mesh : plane && part.section.has_value();
}

Seals::Seals(const Model& model, std::size_t stage) : model_(model) {
    std::map<Index, Index> in_ground;
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || !std::holds_alternative<Bond<double>>(part.set.element)) continue;
        for (std::size_t e = 0; e < part.set.size(); ++e)
            in_ground[part.set.nodes_of(e)[1]] = part.set.nodes_of(e)[0];
    }
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || !is_seal(part, model.plane)) continue;
        for (std::size_t e = 0; e < part.set.size(); ++e) {
            std::vector<Index> n;
            for (const Index node : part.set.places_of(e)) {
                n.push_back(in_ground.contains(node) ? in_ground.at(node) : node);
                own_nodes_[n.back()] = node;
            }
            const double leakance = part.permeability.value_or(0);
            const auto [entry, is_new] = first_faces_.try_emplace(mesh::key_of(n), faces_.size());
            if (!is_new) {
                for (Face& face : std::span(faces_).subspan(entry->second, 2))  // two members in series
                    face.leakance *= leakance / std::max(face.leakance + leakance, tiny);
                continue;
            }
            for (int face = 0; face < 2; ++face) {
                faces_.push_back(
                    {n.size() == 2 ? Facet{n[0], n[1], n[1], n[0]} : Facet{n[0], n[1], n[2], n.back()},
                     leakance});
                std::ranges::reverse(n);
            }
        }
    }
}

std::vector<std::size_t> Seals::against(const Facet& side) const {
    if (!std::ranges::all_of(side, [&](Index node) { return has(node); })) return {};
    std::set<mesh::Key> keys{mesh::key_of(side)};
    for (int c = 0; c < 4 && !model_.plane; ++c)
        keys.insert(mesh::key_of(std::array{side[c], side[(c + 1) % 4], side[(c + 2) % 4]}));
    std::vector<std::size_t> found;
    for (const mesh::Key& key : keys) {
        if (const auto entry = first_faces_.find(key); entry != first_faces_.end())
            found.push_back(
                entry->second +
                (dot(area_of(model_, faces_[entry->second].facet), area_of(model_, side)) < 0 ? 0 : 1));
    }
    return found;
}

}  // namespace jakago
