// A scene's `[[contacts]]`. A tie becomes a part, and the rest become rules for the solver.
#include <fmt/core.h>

#include "host/fem/model/contact/pairing.hpp"
#include "host/fem/model/scene_tables.hpp"

namespace jakago {
namespace {

void complain(const ContactSpec& spec, int side, const std::string& clause, Diagnostics& diagnostics) {
    const Reference& group = spec.groups[side];
    if (!spec.is_from_file) return object_to(group, clause, diagnostics);
    diagnostics.warn(
        fmt::format("{} is \"{}\", which {}. That contact is left out.", group.place, group.name, clause));
}

/// A tie comes and goes with the solids or sheets on both its sides.
void add_tie(std::size_t rule, const ContactSpec& spec, std::size_t stages, Model& model,
             Diagnostics& diagnostics) {
    std::map<std::pair<std::size_t, std::size_t>, Part> ties;
    std::vector<std::array<std::size_t, 2>> lives(model.coordinates.size(), {no_stage, 0});
    std::set<std::size_t> beginnings;
    for (const Part& part : model.parts) {
        if (part.first_stage >= stages || part.set.cell() > Cell::membrane) continue;
        beginnings.insert(part.first_stage);
        for (const Index node : part.set.nodes)
            lives[node] = {std::min(lives[node][0], part.first_stage),
                           std::max(lives[node][1], part.end_stage)};
    }
    for (const std::size_t stage : beginnings) {
        const std::vector<ContactSide> sides = contact_sides(
            model, stage, [&](const ContactRule& one) { return &one == &model.contacts[rule]; });
        for (const ContactPoint& point : pair_sides(model, sides, model.coordinates, search_on_host)) {
            std::array<std::size_t, 2> life{0, no_stage};
            for (int c = 0; c < 8; ++c) {
                const auto [first, end] = lives[point.sides[c % 2]->nodes[c / 2]];
                life = {std::max(life[0], first), std::min(life[1], end)};
            }
            if (life[0] != stage) continue;
            const Part blank{model.contacts[rule].name, {Contact<double>{}}, 0, life[0], life[1]};
            point.add_to(ties.try_emplace({life[0], life[1]}, blank).first->second.set, model.contacts[rule]);
        }
    }
    if (ties.empty())
        complain(spec, 0, fmt::format("does not touch \"{}\"", spec.groups[1].name), diagnostics);
    for (auto& [life, part] : ties) model.parts.push_back(std::move(part));
}

bool has_side(const Model& model, std::size_t rule, int group) {
    std::set<std::size_t> stages;
    for (const Part& part : model.parts) stages.insert({part.first_stage, part.end_stage});
    return std::ranges::any_of(stages, [&](std::size_t stage) {
        return std::ranges::any_of(
            contact_sides(model, stage,
                          [&](const ContactRule& one) { return &one == &model.contacts[rule]; }),
            [&](const ContactSide& side) { return (side.groups[rule] & (1 << group)) != 0; });
    });
}

}  // namespace

/// They come before a structure's own rules, so that a scene can override those.
void add_contacts(const Scene& scene, Model& model, Diagnostics& diagnostics) {
    for (std::size_t rule = 0; rule < scene.contacts.size(); ++rule) {
        const ContactSpec& spec = scene.contacts[rule];
        ContactRule added{.name = fmt::format("{} on {}", spec.groups[0].name, spec.groups[1].name),
                          .friction = spec.friction,
                          .is_tie = spec.is_tie};
        for (int side = 0; side < 2; ++side) {
            if (const Group* group = find_group(model, spec.groups[side], Use::surface, diagnostics))
                added.nodes[side] = mask_of(model, group->nodes);
        }
        model.contacts.insert(model.contacts.begin() + static_cast<std::ptrdiff_t>(rule), std::move(added));
        for (int side = 0; side < 2 && !diagnostics.has_errors(); ++side) {
            if (!has_side(model, rule, side))
                complain(spec, side, "has no free side of a solid, and no sheet", diagnostics);
        }
        if (spec.is_tie && !diagnostics.has_errors())
            add_tie(rule, spec, model.stages.size() + scene.stages.size(), model, diagnostics);
    }
}

}  // namespace jakago
