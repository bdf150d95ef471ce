// Construction and excavation.
#include "host/fem/model/bearers.hpp"
#include "host/fem/model/scene_tables.hpp"

namespace jakago {
namespace {

using Presence = std::vector<bool>;  ///< in each stage

class Schedule {
public:
    Schedule(Model& model, std::size_t stages)
        : model_(model), stages_(stages), is_anchor_(model.coordinates.size(), true) {
        for (const Part& part : model.parts) {
            Presence presence(stages);
            for (std::size_t stage = 0; stage < stages; ++stage) presence[stage] = part.is_present(stage);
            presence_.emplace_back(part.set.size(), presence);
            named_.emplace_back(part.set.size());
            for (const Index node : part.set.nodes)
                is_anchor_[node] = is_anchor_[node] && part.set.cell() == Cell::link;
        }
    }

    /// An element that is first named in an `add` is absent until then. Returns whether anything changed.
    bool set(const Group& group, std::size_t from, bool present) {
        const Members members(model_, group);
        bool changed = false;
        for (std::size_t p = 0; p < presence_.size(); ++p) {
            const ElementSet& set = model_.parts[p].set;
            for (std::size_t e = 0; e < presence_[p].size(); ++e) {
                if (!members.contain(set.cell(), set.places_of(e))) continue;
                Presence& presence = presence_[p][e];
                if (present && !named_[p][e]) presence.assign(stages_, false);
                named_[p][e] = true;
                changed = changed || presence[from] != present;
                std::fill(presence.begin() + static_cast<std::ptrdiff_t>(from), presence.end(), present);
            }
        }
        return changed;
    }

    /// A link is there only while it has something at both ends. Returns whether any element is left.
    bool settle_links(std::size_t stage) {
        std::vector<bool> attached(model_.coordinates.size());
        for (const bool links : {false, true}) {
            for (std::size_t p = 0; p < presence_.size(); ++p) {
                const ElementSet& set = model_.parts[p].set;
                for (std::size_t e = 0; (set.cell() == Cell::link) == links && e < presence_[p].size(); ++e) {
                    if (!presence_[p][e][stage]) continue;
                    if (links)
                        presence_[p][e][stage] = std::ranges::all_of(
                            set.nodes_of(e), [&](Index node) { return attached[node] || is_anchor_[node]; });
                    for (const Index node : set.nodes_of(e)) attached[node] = attached[node] || !links;
                }
            }
        }
        return std::count(attached.begin(), attached.end(), true) > 0;
    }

    /// Each spell of presence is a part, so what is put back starts afresh.
    std::vector<Part> split() const {
        std::vector<Part> parts;
        for (std::size_t p = 0; p < presence_.size(); ++p) {
            const Part& whole = model_.parts[p];
            std::map<std::array<std::size_t, 2>, Part> spells;
            for (std::size_t e = 0; e < presence_[p].size(); ++e) {
                for (std::size_t first = 0, end = 0; first < stages_; first = end + 1) {
                    for (end = first; end < stages_ && presence_[p][e][end];) ++end;
                    if (end == first) continue;
                    const auto [spell, is_new] = spells.try_emplace({first, end});
                    Part& part = spell->second;
                    if (is_new) {
                        part = {
                            whole.name, {whole.set.element}, whole.weight, first,          end,
                            whole.mesh, whole.section,       {},           whole.porosity, whole.permeability,
                            whole.role};
                    }
                    std::ranges::copy(whole.set.nodes_of(e), std::back_inserter(part.set.nodes));
                    if (!whole.set.axes.empty()) part.set.axes.push_back(whole.set.axes[e]);
                    if (!whole.pretension.empty()) part.pretension.push_back(whole.pretension[e]);
                }
            }
            for (auto& [spell, part] : spells) parts.push_back(std::move(part));
        }
        return parts;
    }

    std::vector<Part> unbuilt() const {
        std::vector<Part> parts;
        for (std::size_t p = 0; p < presence_.size(); ++p) {
            const Part& whole = model_.parts[p];
            Part part{.name = whole.name, .set = {whole.set.element}, .end_stage = 0};
            for (std::size_t e = 0; e < presence_[p].size(); ++e) {
                if (std::count(presence_[p][e].begin(), presence_[p][e].end(), true) == 0)
                    std::ranges::copy(whole.set.nodes_of(e), std::back_inserter(part.set.nodes));
            }
            if (!part.set.nodes.empty()) parts.push_back(std::move(part));
        }
        return parts;
    }

private:
    Model& model_;
    std::size_t stages_;
    std::vector<bool> is_anchor_;  ///< the nodes that only links have, such as those of a rigid foundation
    std::vector<std::vector<Presence>> presence_;  ///< of each element of each part
    std::vector<std::vector<bool>> named_;
};

}  // namespace

void schedule_parts(const Scene& scene, Model& model, Diagnostics& diagnostics) {
    if (std::ranges::all_of(scene.stages,
                            [](const StageSpec& stage) { return stage.add.empty() && stage.remove.empty(); }))
        return;
    if (!scene.kind->can_be_dug)
        return diagnostics.error(scene.size_place +
                                 ": this kind of model cannot have stages that add or remove.");
    std::size_t stage = model.stages.size();
    Schedule schedule(model, stage + scene.stages.size());
    for (const StageSpec& spec : scene.stages) {
        for (const bool present : {false, true}) {
            for (const Reference& name : present ? spec.add : spec.remove) {
                const Group* group = find_group(model, name, Use::elements, diagnostics);
                if (group == nullptr || schedule.set(*group, stage, present)) continue;
                object_to(name,
                          present ? "has no element of any part that is not there already"
                                  : "has no element that is there to remove",
                          diagnostics);
            }
        }
        ++stage;
    }
    for (stage = 0; stage < scene.stages.size(); ++stage) {
        if (!schedule.settle_links(model.stages.size() + stage))
            diagnostics.error(scene.stages[stage].place + " has no elements left to analyse.");
    }
    model.unbuilt = schedule.unbuilt();
    model.parts = schedule.split();
    end_surface_weights(model);
}

}  // namespace jakago
