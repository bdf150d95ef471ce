#pragma once

#include <fmt/core.h>

#include "host/fem/model/groups.hpp"
#include "host/io/disjoint_sets.hpp"

namespace jakago {

/// Which nodes elements join into one body.
class Bodies {
public:
    /// With no stage, every part counts. The nodes of each list `in_contact` are taken as joined. A boulder
    /// is no body.
    Bodies(const Model& model, std::optional<std::size_t> stage,
           std::span<const std::vector<Index>> in_contact = {})
        : sets_(model.master) {
        const auto counts = [&](const Part& part) {
            return !part.is_boulder && (!stage || part.is_present(*stage));
        };
        for (const std::vector<Index>& nodes : in_contact) sets_.join(nodes);
        for (const Part& part : model.parts) {
            for (std::size_t e = 0, count = counts(part) ? part.set.size() : 0; e < count; ++e)
                sets_.join(part.set.nodes_of(e));
        }
        for (const Part& part : model.parts) {
            for (std::size_t e = 0, count = counts(part) ? part.set.size() : 0; e < count; ++e) {
                const Index node = part.set.nodes_of(e)[0];
                Body& body = all.try_emplace(of(node), Body{&part, node}).first->second;
                body.elements += is_counted(part.set.cell()) ? 1 : 0;
                body.has_weight = body.has_weight || part.weight > 0;
            }
        }
    }

    struct Body {
        const Part* part;
        Index node;
        std::size_t elements = 0;
        bool has_weight = false;

        std::string in_words(const Model& model) const {
            return fmt::format("{} element{} of \"{}\" at {}", elements, elements == 1 ? "" : "s", part->name,
                               place_in_words(model, model.coordinates[node]));
        }
    };

    /// The node that stands for the whole body.
    Index of(Index node) { return sets_.root_of(node); }

    std::map<Index, Body> all;

private:
    DisjointSets sets_;
};

}  // namespace jakago
