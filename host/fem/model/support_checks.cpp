#include "host/fem/model/bodies.hpp"
#include "host/fem/model/mesh_checks.hpp"
#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

/// What has been done to one body, up to a stage.
struct Restraint {
    std::array<bool, 3> held{};
    Point load{};
    double load_size = 0;

    void add(const Point& force) {
        load += force;
        load_size += norm(force);
    }
};

std::map<Index, Restraint> restraints_of(const Model& model, std::size_t stage, Bodies& bodies) {
    std::map<Index, Restraint> found;
    for (Index node = 0; node < static_cast<Index>(model.node_count()); ++node) {
        for (int axis = 0; axis <= model.up(); ++axis) {
            if (model.held[node][axis]) found[bodies.of(node)].held[axis] = true;
        }
    }
    Point pull{};
    Point seismic{};
    for (const Stage& earlier : std::span(model.stages).first(stage + 1)) {
        if (earlier.gravity) pull[model.up()] = -1;
        if (earlier.finds_safety && &earlier != &model.stages[stage]) continue;
        seismic = earlier.seismic.value_or(seismic);
        const auto is_place = [&](Index node) { return node < static_cast<Index>(model.node_count()); };
        for (const NodalMove& move : earlier.moves) {
            if (is_place(move.node) && stage < move.end_stage)
                found[bodies.of(move.node)].held[move.axis] = true;
        }
        for (const NodalForce& load : earlier.forces) {
            if (is_place(load.node) && stage < load.end_stage) found[bodies.of(load.node)].add(load.force);
        }
        for (const SurfacePressure& load : earlier.pressures) {
            for (std::size_t i = 0; i < load.facets.size(); ++i) {
                for (const Point& area : area_shares(model, load.facets[i]))
                    found[bodies.of(load.facets[i][0])].add((stage < load.end_stages[i] ? -load.value : 0) *
                                                            area);
            }
        }
    }
    for (const auto& [root, body] : bodies.all) {
        Restraint& restraint = found[root];
        if (body.has_weight) restraint.load += (restraint.load_size + 1) * (pull + seismic);
    }
    return found;
}

}  // namespace

void check_supports(const Model& model, Diagnostics& diagnostics) {
    constexpr double balanced_fraction = 1e-3;
    std::vector<std::vector<Index>> in_contact;
    for (const ContactRule& rule : model.contacts) {
        if (rule.replaces_links) continue;
        std::vector<Index>& nodes = in_contact.emplace_back();
        for (Index node = 0; node < std::ssize(rule.nodes[0]); ++node) {
            if (rule.nodes[0][node] || rule.nodes[1][node]) nodes.push_back(node);
        }
    }
    std::optional<Bodies> bodies;
    for (std::size_t index = 0; index < model.stages.size(); ++index) {
        const Stage& stage = model.stages[index];
        if (!bodies || std::ranges::any_of(model.parts, [&](const Part& part) {
                return part.is_present(index) != part.is_present(index - 1);
            }))
            bodies.emplace(model, index, in_contact);
        if (stage.dynamics) continue;
        const std::map<Index, Restraint> restraints = restraints_of(model, index, *bodies);
        for (const auto& [root, body] : bodies->all) {
            const Restraint& restraint = restraints.at(root);
            std::string lack = std::ranges::count(restraint.held, true) == 0 ? "no support" : "";
            for (int axis = 0; axis <= model.up() && lack.empty(); ++axis) {
                if (!restraint.held[axis] &&
                    std::abs(restraint.load[axis]) > balanced_fraction * restraint.load_size)
                    lack = fmt::format("no support along {}, and is loaded that way", dof_names[axis]);
            }
            if (!lack.empty())
                return diagnostics.warn(fmt::format("In stage \"{}\", a body of {} has {}.", stage.name,
                                                    body.in_words(model), lack));
        }
    }
}

}  // namespace jakago
