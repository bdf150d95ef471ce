#include <fmt/core.h>

#include "host/model/inertia.hpp"
#include "host/model/parts.hpp"
#include "host/model/scene_tables.hpp"
#include "host/scene/units.hpp"
#include "host/support/overloaded.hpp"

namespace jakago {
namespace {

/// A frictional bond learns of its confinement only between increments.
constexpr int increments_for_frictional_bond = 8;

/// The freedoms that a support holds. It has no rotations to hold where there is no beam.
std::vector<NodalFreedom> freedoms_of(const Model& model, const Group& group,
                                      const std::array<bool, 6>& fix) {
    std::vector<NodalFreedom> freedoms;
    for (const Index node : group.nodes) {
        for (int i = 0; i < 6; ++i) {
            if (fix[i] && (i < 3 || model.turning.contains(node)))
                freedoms.push_back({i < 3 ? model.leader[node] : model.turning.at(node), i % 3});
        }
    }
    return freedoms;
}

class StageMaker {
public:
    StageMaker(const Scene& scene, const StageSpec& spec, const Model& model, Diagnostics& diagnostics)
        : scene_(scene),
          model_(model),
          diagnostics_(diagnostics),
          index_(model.stages.size()),
          attached_(model.attached(index_)),
          stage_(spec.plan) {
        stage_.removes = !spec.remove.empty();
        for (const LoadSpec& load : spec.loads) add(load);
        for (const Reference& boundary : spec.absorb) absorb(boundary, spec.absorb);
        if (stage_.dynamics) check_masses(spec.place);
        if (stage_.finds_safety && !has_part([]<class E>(const E& e) {
                return requires {
                    e.law.friction_ratio;
                }
                || requires {
                    e.law.yield_stress;
                }
                || requires {
                    e.friction;
                };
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

    /// A load acts on as much of its group as is there.
    void add(const LoadSpec& load) {
        const Group* whole = find_group(model_, load.group, diagnostics_);
        if (whole == nullptr) return;
        Group group = *whole;
        std::erase_if(group.nodes, [&](Index node) { return !attached_[node]; });
        std::erase_if(group.lines, [&](const Line& line) { return !all_in(attached_, line); });
        std::erase_if(group.facets, [&](const Facet& facet) { return !all_in(attached_, facet); });
        if (group.nodes.empty())
            return fail(load.group, "has no node of any part that is there, so it cannot be loaded");
        std::visit([&](const auto& action) { apply(action, group, load.group); }, load.action);
    }

    std::vector<Facet> facets_of(const Group& group) const {
        std::vector<Facet> facets;
        for (const Face& face : surface_of(model_, group, index_)) facets.push_back(face.facet);
        return facets;
    }

    void apply(const LoadSpec::Pressure& pressure, const Group& group, const Reference& name) {
        const bool has_solids = has_part([]<class E>(const E&) { return E::cell == Cell::solid; });
        stage_.pressures.push_back(
            {facets_of(group), pressure.value, model_.solver.large_deformation || !has_solids});
        if (stage_.pressures.back().facets.empty())
            fail(name, "is not a surface, so it cannot take a pressure");
    }

    /// Evenly over the group's area if it has one, or else its length, or else its nodes.
    std::vector<std::pair<Index, double>> shares_of(const Group& group,
                                                    const std::vector<Facet>& facets) const {
        std::vector<std::pair<Index, double>> shares;
        for (const Facet& facet : facets) {
            const Corners<double, 4> areas = area_shares(model_, facet);
            for (int c = 0; c < 4; ++c) shares.emplace_back(facet[c], norm(areas[c]));
        }
        for (const Line& line : shares.empty() ? group.lines : std::vector<Line>{}) {
            for (const Index node : line)
                shares.emplace_back(node, norm(model_.coordinates[line[1]] - model_.coordinates[line[0]]));
        }
        for (const Index node : shares.empty() ? group.nodes : std::vector<Index>{})
            shares.emplace_back(node, 1);
        double sum = 0;
        for (const auto& [node, share] : shares) sum += share;
        for (auto& [node, share] : shares) share /= sum;
        return shares;
    }

    void apply(const LoadSpec::Force& force, const Group& group, const Reference& /*name*/) {
        for (const auto& [node, share] : shares_of(group, facets_of(group)))
            stage_.forces.push_back({node, share * force.total});
    }

    void apply(const LoadSpec::Moment& moment, const Group& group, const Reference& name) {
        const std::vector<NodalFreedom> freedoms = freedoms_of(model_, group, {false, false, false, true});
        if (freedoms.empty())
            return fail(name, "has no node of a beam or a shell, so it cannot take a moment");
        Group turning = group;
        std::erase_if(turning.nodes, [&](Index node) { return !model_.turning.contains(node); });
        std::erase_if(turning.lines, [&](const Line& line) {
            return !model_.turning.contains(line[0]) || !model_.turning.contains(line[1]);
        });
        for (const auto& [node, share] : shares_of(turning, {}))
            stage_.forces.push_back({model_.turning.at(node), (share / model_.lever) * moment.total});
    }

    void apply(const LoadSpec::Displacement& move, const Group& group, const Reference& name) {
        for (int i = 0; i < 6; ++i) {
            std::array<bool, 6> fix{};
            fix[i] = move[i].has_value();
            const double distance = move[i].value_or(0) * (i < 3 ? 1 : model_.lever);
            const std::vector<NodalFreedom> freedoms = freedoms_of(model_, group, fix);
            if (fix[i] && freedoms.empty())
                return fail(name, "has no node of a beam or a shell, so it cannot be turned");
            for (const auto [node, axis] : freedoms) {
                const auto [entry, is_new] = moved_.try_emplace({node, axis}, distance);
                if (is_new) stage_.moves.push_back({node, axis, distance});
                if (entry->second != distance)
                    return fail(name, "has nodes that another load of the stage moves differently");
            }
        }
    }

    /// Lysmer and Kuhlemeyer's dashpots, in place of the supports that name an absorbing group.
    void absorb(const Reference& name, const std::vector<Reference>& all) {
        const Group* group = find_group(model_, name, diagnostics_);
        if (group == nullptr) return;
        const std::size_t before = stage_.dashpots.size();
        for (const auto& [facet, solid] : surface_of(model_, *group, index_)) {
            if (solid == nullptr) continue;
            const Elastic<double> elastic = elasticity_of(*solid);
            const double pressure = std::sqrt(solid->weight / gravity * (elastic.lame + 2 * elastic.shear));
            const double shear = std::sqrt(solid->weight / gravity * elastic.shear);
            const Corners<double, 4> areas = area_shares(model_, facet);
            for (int c = 0; c < 4; ++c) {
                const Point n = unit(areas[c]);
                stage_.dashpots.push_back(
                    {facet[c],
                     norm(areas[c]) *
                         (Point::all(shear) + (pressure - shear) * Point{n.x * n.x, n.y * n.y, n.z * n.z})});
            }
        }
        if (stage_.dashpots.size() == before)
            fail(name, "is not on the outside of a solid, so it cannot absorb waves");

        std::map<std::pair<Index, int>, bool> kept;
        for (const SupportSpec& support : scene_.supports) {
            const Group* held = find_group(model_, support.group, diagnostics_);
            const bool absorbs = std::ranges::any_of(all, [&](const Reference& one) {
                return lower_case(one.name) == lower_case(support.group.name);
            });
            for (const auto [node, axis] : freedoms_of(model_, *held, support.fix))
                kept[{node, axis}] |= !absorbs || axis > model_.up();
        }
        stage_.released.clear();
        for (const auto& [freedom, stays] : kept) {
            if (!stays && !moved_.contains(freedom))
                stage_.released.push_back({freedom.first, freedom.second});
        }
    }

    void check_masses(const std::string& place) {
        const std::vector<double> masses = lumped_masses(model_, index_);
        const auto is_massless = [&](Index node) {
            return masses[model_.leader[node]] == 0 &&
                   (!stage_.released.empty() || std::ranges::count(model_.held[node], false) > 0);
        };
        for (const Part& part : model_.parts) {
            if (!part.is_present(index_) || std::ranges::none_of(part.set.nodes, is_massless)) continue;
            return diagnostics_.error(fmt::format(
                "{} is dynamic, but \"{}\" has no mass. Give that material a density.", place, part.name));
        }
    }

    const Scene& scene_;
    const Model& model_;
    Diagnostics& diagnostics_;
    std::size_t index_;
    std::vector<bool> attached_;
    Stage stage_;
    std::map<std::pair<Index, int>, double> moved_;
};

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
        const Group* group = find_group(model, support.group, diagnostics);
        all_found = all_found && group != nullptr;
        if (group == nullptr) continue;
        for (const auto [node, axis] : freedoms_of(model, *group, support.fix)) model.held[node][axis] = true;
    }
    for (StageSpec spec : scene.stages) {
        if (!all_found) spec.absorb.clear();
        model.stages.push_back(StageMaker(scene, spec, model, diagnostics).take());
    }
}

}  // namespace jakago
