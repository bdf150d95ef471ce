#include "host/fem/model/motion.hpp"

#include "host/fem/model/contact/sides.hpp"
#include "host/fem/model/loose_bodies.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/scene_loads.hpp"
#include "host/fem/model/weights.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

/// Lysmer and Kuhlemeyer's dashpots. Returns whether the group has any side to put them on.
bool add_dashpots(const Model& model, const Group& group, const Water& water, bool follows_free_field,
                  Stage& stage) {
    const std::size_t before = stage.dashpots.size();
    std::map<const Part*, std::vector<double>> sizes;
    for (const auto& [facet, solid, element, is_inner] : surface_of(model, group, model.stages.size())) {
        if (solid == nullptr) continue;
        const Elastic<double> elastic = elasticity_of(*solid);
        const auto [entry, is_new] = sizes.try_emplace(solid);
        if (is_new) entry->second = model.sizes(*solid);
        const double size = entry->second[element];
        const double density = body_force(model, *solid, element, size, water).weight / size / gravity;
        const double pressure = std::sqrt(density * (elastic.lame + 2 * elastic.shear));
        const double shear = std::sqrt(density * elastic.shear);
        const ElementAddress address{static_cast<std::size_t>(solid - model.parts.data()), element};
        const Corners<double, 4> areas = area_shares(model, facet);
        for (int c = 0; c < 4; ++c) {
            const Point n = unit(areas[c]);
            stage.dashpots.push_back(
                {facet[c],
                 norm(areas[c]) *
                     (Point::all(shear) + (pressure - shear) * Point{n.x * n.x, n.y * n.y, n.z * n.z}),
                 address, follows_free_field});
        }
        if (follows_free_field) stage.free_field.push_back({facet, address});
    }
    return stage.dashpots.size() > before;
}

/// A free field needs upright sides, and a column of solids of its own behind each.
bool suits_free_field(const Model& model, std::span<const SolidSide> sides) {
    std::set<Index> outer;
    for (const SolidSide& side : sides) outer.insert(side.facet.begin(), side.facet.end());
    return std::ranges::all_of(sides, [&](const SolidSide& side) {
        const std::span<const Index> solid = model.parts[side.solid.part].set.nodes_of(side.solid.index);
        const auto on_sides = std::ranges::count_if(solid, [&](Index node) { return outer.contains(node); });
        return 2 * on_sides == std::ssize(solid) &&
               std::abs(unit(area_shares(model, side.facet)[0])[model.up()]) < 0.02;
    });
}

/// The supports that name an open boundary let go, and so do a structure's own rollers on `ground_sides`.
void release_supports(const Model& model, const Scene& scene, const std::vector<Reference>& open,
                      std::span<const Index> rollers, Stage& stage, Diagnostics& diagnostics) {
    std::map<std::pair<Index, int>, bool> kept;
    for (const Index node : rollers) kept[{node, 0}] = model.held[node][model.up()];
    for (const SupportSpec& support : scene.supports) {
        const Group* held = find_group(model, support.group, Use::nodes, diagnostics);
        if (held == nullptr) continue;
        const bool is_open = std::ranges::any_of(open, [&](const Reference& one) {
            return lower_case(one.name) == lower_case(support.group.name);
        });
        for (const auto [node, axis] : dofs_of(model, *held, support.fix))
            kept[{node, axis}] |= !is_open || axis > model.up();
    }
    for (const NodalMove& move : stage.moves) kept[{move.node, move.axis}] = true;
    for (const auto& [dof, stays] : kept) {
        if (!stays) stage.released.push_back({dof.first, dof.second});
    }
}

void add_boundaries(const StageSpec& spec, const Model& model, const Scene& scene, const Water& water,
                    Stage& stage, Diagnostics& diagnostics) {
    std::vector<Reference> open = spec.absorb;
    if (spec.free_field) std::ranges::copy(*spec.free_field, std::back_inserter(open));
    for (std::size_t i = 0; i < open.size(); ++i) {
        const Group* group = find_group(model, open[i], Use::surface, diagnostics);
        if (group != nullptr && !add_dashpots(model, *group, water, i >= spec.absorb.size(), stage))
            object_to(open[i], "is not on the outside of a solid, so it cannot absorb waves", diagnostics);
    }
    if (!suits_free_field(model, stage.free_field)) {
        diagnostics.error(
            spec.place +
            " has a free field whose sides are not upright, or meet at a corner, or are less than two "
            "elements apart.");
    }
    const bool by_itself = open.empty() && !spec.free_field && !model.ground_sides.facets.empty() &&
                           add_dashpots(model, model.ground_sides, water, true, stage);
    if (by_itself || !open.empty())
        release_supports(model, scene, open,
                         by_itself ? std::span(model.ground_sides.nodes) : std::span<const Index>(), stage,
                         diagnostics);
}

/// Friction feeds the vibration of an elastic body that slides, until it chatters along with too little
/// resistance. Real bodies damp that. This is the damping, in proportion to stiffness, which does so for the
/// loose bodies that friction can hold. It goes with the time that a shear wave takes to cross one.
double damping_against_chatter(const Model& model, const Stage& stage) {
    constexpr double share_of_crossing = 0.3;
    constexpr double most = 0.05 / (10 * std::numbers::pi);  // 5% at 10 Hz, which soil has
    const std::size_t index = model.stages.size();
    const std::vector<ContactSide> sides = contact_sides(
        model, index, [](const ContactRule& rule) { return !rule.is_tie && rule.friction > 0; });
    std::vector<bool> rubs(model.coordinates.size());
    double slowness = 0;
    for (const ContactSide& side : sides) {
        if (side.is_sheet || std::ranges::all_of(side.nodes, [&](Index node) {
                return model.held[node][0] && model.held[node][model.up()];
            }))
            continue;
        const Part& part = model.parts[side.owner.part];
        slowness = std::max(slowness, std::sqrt(part.weight / gravity / elasticity_of(part).shear));
        for (const Index node : side.nodes) rubs[node] = true;
    }
    double thickness = 0;
    for (const LooseBody& body :
         slowness > 0 ? loose_bodies(model, index, stage) : std::vector<LooseBody>()) {
        if (std::ranges::any_of(body.nodes, [&](Index node) { return rubs[node]; }))
            thickness = std::max(thickness, body.thickness(model));
    }
    return std::min(share_of_crossing * thickness * slowness, most);
}

bool presses(const Stage& stage) {
    return stage.gravity || stage.forces.size() + stage.pressures.size() + stage.moves.size() > 0;
}

}  // namespace

void set_in_motion(const StageSpec& spec, const Model& model, const Scene& scene, const Water& water,
                   Stage& stage, Diagnostics& diagnostics) {
    add_boundaries(spec, model, scene, water, stage, diagnostics);
    // An impact is left as sharp as it is.
    if (auto& plan = stage.dynamics; plan && !plan->has_own_stiffness_damping && !spec.boulder &&
                                     !model.contacts.empty() &&
                                     (presses(stage) || std::ranges::any_of(model.stages, presses)))
        plan->stiffness_damping = std::max(plan->stiffness_damping, damping_against_chatter(model, stage));
    for (const auto& [name, value] : spec.velocities) {
        const Group* group = find_group(model, name, Use::nodes, diagnostics);
        if (group == nullptr) continue;
        for (const Index node : group->nodes) stage.velocities.push_back({node, value});
    }
    for (const Part& part : model.parts) {
        if (!spec.boulder || !part.is_boulder || part.first_stage != model.stages.size()) continue;
        for (const Index node : part.set.nodes) stage.velocities.push_back({node, spec.boulder->velocity});
    }
}

}  // namespace jakago
