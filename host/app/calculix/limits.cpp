#include <fmt/core.h>

#include "host/app/calculix/assembly.hpp"
#include "host/app/calculix/calculix.hpp"

namespace jakago {
namespace {

/// Null if CalculiX has a counterpart.
const char* lack_of(const Part& part, bool plane) {
    if (part.mesh) return "wire mesh needs elements whose sides run with its wires";
    if (!part.initial.empty()) return "welding stress is not exported";
    if (std::holds_alternative<Bond<double>>(part.set.element)) return "bonds have no counterpart there";
    if (plane && (part.set.cell() == Cell::link || part.first_stage > 0))
        return "contact and construction are not exported in plane strain";
    if (part.first_stage > 0 && part.set.cell() != Cell::solid && part.set.cell() != Cell::link &&
        !Assembly::is_made_of_springs(part))
        return "of what a later stage adds, only solids, bars and wire mesh are exported";
    if (part.section && part.section->shape != "rectangle")
        return "CalculiX makes beams of bricks, which suit only a rectangular section";
    return part.set.visit([&]<class E>(const E& element) -> const char* {
        if constexpr (E::cell == Cell::solid && !requires { strength_of(element.law); }) {
            if (!element.law.as_von_mises()) return "CalculiX has no such law";
        }
        if constexpr (requires { element.section; }) {
            const double members = element.section.rigidity().x / element.section.steel.young /
                                   part.section.value_or(SectionSpec{}).area();
            if (!plane && std::abs(members - 1) > 1e-9)
                return "a beam's spacing can be exported only in plane strain";
        }
        return nullptr;
    });
}

/// CalculiX's contact is between the sides of solids, and a geogrid has none.
bool grips_no_solid(const Part& part, const Model& model) {
    if (!std::holds_alternative<Interface<double>>(part.set.element)) return false;
    std::vector<bool> on_solid(model.coordinates.size());
    for (const Part& other : model.parts) {
        for (const Index node : other.set.nodes)
            on_solid[node] = on_solid[node] || other.set.cell() == Cell::solid;
    }
    for (std::size_t e = 0; e < part.set.size(); ++e) {
        const std::span<const Index> pair = part.set.nodes_of(e);
        if (!on_solid[pair[0]] || !(on_solid[pair[1]] || model.held[pair[1]][model.up()])) return true;
    }
    return false;
}

}  // namespace

bool has_soil(const Model& model) {
    return std::ranges::any_of(model.parts, [](const Part& part) {
        return part.set.visit([](const auto& element) {
            return requires {
                strength_of(element.law);
            };
        });
    });
}

std::map<std::pair<Index, int>, std::size_t> late_holds(const Model& model) {
    std::map<std::pair<Index, int>, std::size_t> holds;
    for (std::size_t stage = 0; stage < model.stages.size(); ++stage) {
        for (const NodalMove& move : model.stages[stage].moves) {
            if (!model.held[move.node][move.axis]) holds.try_emplace({move.node, move.axis}, stage);
        }
    }
    std::erase_if(holds, [](const auto& entry) { return entry.second == 0; });
    return holds;
}

std::set<std::string> beyond_calculix(const Model& model) {
    std::set<std::string> found;
    for (const auto& [dof, stage] : late_holds(model)) {
        if (dof.first >= static_cast<Index>(model.node_count()))
            found.insert(fmt::format(
                "stage \"{}\": CalculiX cannot turn a node from where earlier stages left it free",
                model.stages[stage].name));
    }
    for (const Part& part : model.parts) {
        if (const char* lack = lack_of(part, model.plane))
            found.insert(fmt::format("\"{}\": {}", part.name, lack));
        if (grips_no_solid(part, model))
            found.insert(fmt::format("\"{}\": CalculiX's contact needs a solid on both sides", part.name));
        if (!part.is_present(model.stages.size() - 1)) found.insert("excavation: parts must stay to the end");
    }
    for (const ContactRule& rule : model.contacts) {
        if (!rule.replaces_links)
            found.insert(
                fmt::format("\"{}\": sliding contacts, ties and boulders are not exported", rule.name));
    }
    bool is_wet = false;
    for (const Stage& stage : model.stages) {
        const auto refuse = [&](bool has, const char* what) {
            if (has) found.insert(fmt::format("stage \"{}\": {}", stage.name, what));
        };
        refuse(stage.finds_safety, "CalculiX has no strength reduction");
        refuse(stage.consolidation.has_value(), "CalculiX has no consolidation");
        refuse(stage.arc_length, "CalculiX has no arc-length control");
        refuse(stage.compaction.has_value(), "compaction is not exported");
        refuse(std::holds_alternative<AtRest>(stage.initial_stress), "stress from k0 is not exported");
        refuse(std::holds_alternative<Sym3<double>>(stage.initial_stress) && &stage != model.stages.data(),
               "only the first stage can have an initial stress");
        is_wet = stage.water ? !stage.water->table.empty() : is_wet;
        if (const auto& dynamics = stage.dynamics) {
            refuse(is_wet &&
                       std::ranges::any_of(model.parts, [](const Part& part) { return part.porosity > 0; }),
                   "the mass of the pore water is not exported");
            refuse(!stage.velocities.empty(), "first velocities are not exported");
            refuse(has_soil(model), "soil is exported for static stages alone");
            refuse(dynamics->shaking || !stage.dashpots.empty() ||
                       dynamics->mass_damping + dynamics->stiffness_damping > 0,
                   "shaking, damping and absorbing boundaries are not exported");
        }
    }
    return found;
}

}  // namespace jakago
