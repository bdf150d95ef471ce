#include "host/fem/model/seepage/junctions.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/io/disjoint_sets.hpp"

namespace jakago {

Index Junctions::place_of(const ElementAddress& solid, Index node) const {
    return seals_.has(node) ? corners_.at({node, solid.part, solid.index}) : node;
}

void Junctions::find_sides(const Model& model, std::size_t stage) {
    const auto is_on_seal = [&](Index node) { return seals_.has(node); };
    for (std::size_t p = 0; p < model.parts.size() && !seals_.faces().empty(); ++p) {
        for (std::size_t e = 0; conducts(model.parts[p], stage) && e < model.parts[p].set.size(); ++e) {
            const std::span<const Index> nodes = model.parts[p].set.nodes_of(e);
            if (std::ranges::none_of(nodes, is_on_seal)) continue;
            for (const Index node : nodes) {
                if (is_on_seal(node))
                    corners_.try_emplace({node, p, e}, model.coordinates.size() + corners_.size());
            }
            for (const Facet& facet : sides_of(nodes)) {
                if (std::ranges::any_of(facet, is_on_seal) &&
                    norm(area_of(model, facet)) > square(1e-6 * model.shortest_edge))
                    sides_.push_back({facet, {p, e}, seals_.against(facet)});
            }
        }
    }
}

Junctions::Junctions(const Model& model, const SeepageProblem& problem, const Seals& seals) : seals_(seals) {
    find_sides(model, problem.stage);
    numbers_.assign(model.coordinates.size() + corners_.size(), -1);
    DisjointSets sets(numbers_.size());
    std::map<mesh::Key, Side*> unmatched;
    for (Side& side : sides_) {
        const auto [other, is_new] = unmatched.try_emplace(mesh::key_of(side.facet), &side);
        if (is_new) continue;
        side.is_inner = other->second->is_inner = true;
        for (const Index node :
             side.sealed_by.empty() ? std::span<const Index>(side.facet) : std::span<const Index>())
            sets.join(place_of(side.solid, node), place_of(other->second->solid, node));
    }
    const auto any_place = [&](Index node) {
        const auto corner = corners_.lower_bound({node, 0, 0});
        return corner != corners_.end() && std::get<0>(corner->first) == node ? corner->second : node;
    };
    std::map<std::array<long, 2>, Index> in_section;
    for (const Part& part : model.parts) {
        const std::vector<Index>& nodes = part.set.nodes;
        if (part.is_present(problem.stage) && std::holds_alternative<Interface<double>>(part.set.element)) {
            for (std::size_t i = 0; i < nodes.size(); i += 2)
                sets.join(any_place(nodes[i]), any_place(nodes[i + 1]));
        }
        if (!problem.same_along_y || !conducts(part, problem.stage)) continue;
        for (const Index node : nodes) {
            const Point& at = model.coordinates[node];
            sets.join(node, in_section.try_emplace({std::lround(1e7 * at.x), std::lround(1e7 * at.z)}, node)
                                .first->second);
        }
    }
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        for (std::size_t e = 0; conducts(model.parts[p], problem.stage) && e < model.parts[p].set.size();
             ++e) {
            for (const Index node : model.parts[p].set.nodes_of(e)) {
                Index& number = numbers_[sets.root_of(place_of({p, e}, node))];
                if (number >= 0) continue;
                number = size();
                nodes_.push_back(node);
            }
        }
    }
    for (Index place = 0; place < std::ssize(numbers_); ++place)
        numbers_[place] = numbers_[sets.root_of(place)];
}

}  // namespace jakago
