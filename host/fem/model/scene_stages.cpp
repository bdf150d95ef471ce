#include <fmt/format.h>

#include "host/fem/model/motion.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/scene_loads.hpp"
#include "host/fem/model/scene_tables.hpp"
#include "host/fem/model/seepage/seals.hpp"
#include "host/fem/model/seepage/seepage.hpp"
#include "host/fem/model/weights.hpp"
#include "host/io/overloaded.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

/// A frictional bond learns of its confinement only between increments.
constexpr int increments_for_frictional_bond = 8;

class StageMaker {
public:
    StageMaker(const Scene& scene, const StageSpec& spec, const Model& model, Diagnostics& diagnostics)
        : model_(model),
          diagnostics_(diagnostics),
          index_(model.stages.size()),
          water_(spec.plan.water.value_or(water_in(model, index_))),
          stage_(spec.plan) {
        stage_.removes = !spec.remove.empty();
        if (spec.seepage) add_seepage(*spec.seepage, spec.place);
        if (water_.seepage && !stage_.water && (stage_.removes || !spec.add.empty()))
            diagnostics_.warn(
                spec.place +
                " changes the ground, but keeps the pore pressure of an earlier seepage. Give it its own.");
        if (spec.compaction) add_compaction(*spec.compaction);
        if (stage_.consolidation) add_drains(spec);
        pace_new_baskets();
        add_loads(spec.loads, model, stage_, diagnostics);
        if (stage_.dynamics) set_in_motion(spec, model, scene, water_, stage_, diagnostics);
        if (stage_.dynamics) check_masses(spec.place);
        if (stage_.water && !water_.table.empty() && !stage_.gravity &&
            std::ranges::none_of(model.stages, &Stage::gravity))
            diagnostics_.warn(
                spec.place +
                " has water but no gravity, so the ground is buoyed up and has no weight to hold it down.");
        if (stage_.finds_safety && model.contacts.empty() && !has_part([](const auto& element) {
                return to_fields(element.weakened(2)) != to_fields(element.weakened(1));
            })) {
            diagnostics_.error(spec.place +
                               " is a safety stage, but nothing in the model has a strength to reduce.");
        }
        if (has_part(Overloaded{[](const Bond<double>& bond) { return bond.friction > 0; },
                                [](const auto&) { return false; }})) {
            stage_.increments = std::max(stage_.increments, increments_for_frictional_bond);
        }
    }

    Stage take() { return std::move(stage_); }

private:
    template <class Test>
    bool has_part(const Test& test) const {
        return std::ranges::any_of(
            model_.parts, [&](const Part& part) { return part.is_present(index_) && part.set.visit(test); });
    }

    void fail(const Reference& name, std::string_view clause) { object_to(name, clause, diagnostics_); }

    void add_seepage(const SeepageSpec& spec, const std::string& place) {
        SeepageProblem problem{.stage = index_,
                               .unit_weight = spec.unit_weight,
                               .section_x = [&](Index node) { return model_.x_of(node); }};
        for (const auto& [name, level] : spec.openings) {
            if (const Group* group = find_group(model_, name, Use::nodes, diagnostics_))
                problem.openings.push_back({group->nodes, level});
        }
        if (const std::vector<std::string> names = lacking_permeability(model_, index_); !names.empty())
            diagnostics_.error(fmt::format("{} has seepage, so {} must have a permeability.", place,
                                           fmt::join(names, " and ")));
        if (!has_part([]<class E>(const E&) { return E::cell == Cell::solid; }))
            diagnostics_.error(place + " has seepage, but no solid for the water to flow through.");
        if (diagnostics_.has_errors()) return;
        stage_.water = water_ = solve_seepage(model_, problem);
        if (water_.table.empty())
            diagnostics_.error(place +
                               " has seepage, but every level is below its group, so no water enters.");
        for (std::size_t i = 0; water_.seepage && i < spec.openings.size(); ++i) {
            if (std::ranges::count(water_.seepage->idle_openings, i) > 0)
                fail(spec.openings[i].group,
                     "touches no solid that is there, or only through a beam or a sheet, which seals. Give "
                     "it a whole side of a solid");
        }
    }

    void add_drains(const StageSpec& spec) {
        std::vector<Index> nodes;
        for (const Reference& name : spec.drains) {
            if (const Group* group = find_group(model_, name, Use::nodes, diagnostics_))
                std::ranges::copy(group->nodes, std::back_inserter(nodes));
        }
        if (!spec.drains.empty()) stage_.drains = mask_of(model_, nodes);
        if (std::ranges::none_of(model_.parts, [&](const Part& part) {
                return part.is_present(index_) && part.set.cell() == Cell::solid && part.permeability;
            }))
            diagnostics_.error(spec.place + " is a consolidation, but no solid has a permeability.");
    }

    /// What the roller can lock in depends on the weight above, so the lift must bear that already.
    void add_compaction(const CompactionSpec& spec) {
        const Group* group = find_group(model_, spec.group, Use::elements, diagnostics_);
        if (group == nullptr) return;
        const std::vector<bool> inside = mask_of(model_, group->nodes);
        bool found = false;
        bool is_placed = std::ranges::any_of(model_.stages, &Stage::gravity);
        for (const Part& part : model_.parts) {
            for (std::size_t e = 0;
                 part.is_present(index_) && part.set.cell() == Cell::solid && e < part.set.size(); ++e) {
                if (!all_in(inside, part.set.nodes_of(e))) continue;
                found = true;
                is_placed = is_placed && part.first_stage < index_ && part.weight > 0;
            }
        }
        if (!found) fail(spec.group, "holds no solid to compact");
        if (found && !is_placed)
            fail(spec.group,
                 "does not yet bear its own weight. Place it under gravity in one stage, and compact it in "
                 "the next");
        stage_.compaction = {spec.line_load, group->nodes};
    }

    /// Baskets that the stage adds or puts back are pulled taut and filled as a wall's own courses are.
    void pace_new_baskets() {
        for (const Part& part : model_.parts) {
            if (part.first_stage != index_ || !part.mesh) continue;
            stage_.starts_unbalanced = stage_.starts_unbalanced || !part.pretension.empty();
            for (const Stage& earlier : model_.stages)
                stage_.least_ramp = std::max(stage_.least_ramp, earlier.least_ramp);
        }
    }

    void check_masses(const std::string& place) {
        const std::vector<double> masses = lumped_masses(model_, index_, water_);
        const auto is_massless = [&](Index node) {
            return masses[model_.master[node]] == 0 &&
                   (!stage_.released.empty() || std::ranges::count(model_.held[node], false) > 0);
        };
        for (const Part& part : model_.parts) {
            if (!part.is_present(index_) || std::ranges::none_of(part.set.nodes, is_massless)) continue;
            return diagnostics_.error(fmt::format(
                "{} is dynamic, but \"{}\" has no mass. Give that material a density.", place, part.name));
        }
    }

    const Model& model_;
    Diagnostics& diagnostics_;
    std::size_t index_;
    Water water_;
    Stage stage_;
};

/// A structure's own seepage is solved before the scene's parts are there.
void check_permeabilities(const Scene& scene, const Model& model, Diagnostics& diagnostics) {
    const auto seeps = [](const Stage& stage) { return stage.water && stage.water->seepage; };
    const auto own_stages = std::span(model.stages).first(model.stages.size() - scene.stages.size());
    for (const Part& part : model.parts) {
        if (is_seal(part, model.plane) && std::ranges::any_of(own_stages, seeps)) {
            return diagnostics.error(
                fmt::format("{}: the seepage in [model] does not see the sheet of \"{}\", which would seal. "
                            "Give a stage the seepage instead.",
                            scene.path.string(), part.name));
        }
    }
    // The check of piping asks whether the ground is fine.
    const bool is_checked =
        scene.kind->has_checks() &&
        std::ranges::any_of(own_stages, [](const Stage& stage) { return stage.water.has_value(); });
    const bool has_seepage = std::ranges::any_of(
        model.stages, [&](const Stage& stage) { return seeps(stage) || stage.consolidation; });
    for (const auto& entry : scene.materials) {
        const auto is_of_it = [&](const Part& part) { return part.name == entry.first; };
        const auto uses_it = [&](const Part& part) { return is_of_it(part) && part.permeability; };
        if (!entry.second.permeability || entry.second.undrained_strength ||
            std::ranges::none_of(model.parts, is_of_it) ||
            ((has_seepage || is_checked) && std::ranges::any_of(model.parts, uses_it)))
            continue;
        diagnostics.warn(fmt::format(
            "materials.{}.permeability is not used, because {}.", entry.first,
            has_seepage ? "water flows round bars, and round beams in 3-D" : "no stage has seepage"));
    }
}

}  // namespace

void add_supports_and_stages(const Scene& scene, Model& model, Diagnostics& diagnostics) {
    for (std::size_t node = 0; model.plane && node < model.held.size(); ++node) {
        if (node < model.node_count()) {
            model.held[node][2] = true;
        } else {
            model.held[node] = {true, true, false};
        }
    }
    bool all_found = true;
    for (const SupportSpec& support : scene.supports) {
        const Group* group = find_group(model, support.group, Use::nodes, diagnostics);
        all_found = all_found && group != nullptr;
        if (group == nullptr) continue;
        for (const auto [node, axis] : dofs_of(model, *group, support.fix)) model.held[node][axis] = true;
    }
    for (StageSpec spec : scene.stages) {
        if (!all_found)
            std::tie(spec.absorb, spec.free_field) = std::pair(std::vector<Reference>(), std::nullopt);
        model.stages.push_back(StageMaker(scene, spec, model, diagnostics).take());
    }
    check_permeabilities(scene, model, diagnostics);
}

}  // namespace jakago
