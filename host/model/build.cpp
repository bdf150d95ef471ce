// Runs a scene's generator, and applies the scene's own tables to the groups that it yields.
#include <fmt/core.h>

#include <set>

#include "host/model/generators.hpp"
#include "host/model/parts.hpp"
#include "host/model/probes.hpp"
#include "host/support/memory.hpp"
#include "host/support/overloaded.hpp"

namespace jakago {
namespace {

ModelSize size_of(const Scene& scene) {
    return std::visit([](const auto& spec) { return jakago::size_of(spec); }, scene.model);
}

void refuse_if_too_big(const Scene& scene) {
    constexpr double most_elements = 2.5e8;  // so that every corner has a 32-bit number
    const ModelSize size = size_of(scene);
    const double elements = size.solids + size.membranes;
    if (estimate_memory(scene) > memory_limit() || elements > most_elements) {
        throw InputError(
            fmt::format("{} asks for about {:.2g} elements, which need about {:.3g} GB of memory. This "
                        "machine has {:.3g} GB. Use larger elements, or a smaller model.",
                        scene.size_place, elements, estimate_memory(scene) / 1e9, memory_limit() / 1e9));
    }
}

/// Wires run along x where the facet allows it, and otherwise along y.
Point wires_on(const Model& model, const Facet& facet) {
    return std::abs(unit(area_shares(model, facet)[0]).x) < 0.9 ? Point{1, 0, 0} : Point{0, 1, 0};
}

class Builder {
public:
    explicit Builder(Model& model) : model_(model) {}

    void add(const PartSpec& spec) {
        const Group* group = find_group(model_, spec.group, diagnostics_);
        if (group == nullptr) return;
        Part part = make_part(spec, *group);
        if (part.set.nodes.empty()) {
            constexpr std::array needs{"free volume to fill", "surface to cover", "lines to follow"};
            fail(spec.group, fmt::format("has no {}", needs[static_cast<int>(spec.kind)]));
        } else if (spec.kind == PartSpec::Kind::solid && !filled_.insert(spec.group.name).second) {
            fail(spec.group, "an earlier part already fills");
        } else {
            part.first_stage = model_.stages.size();
            model_.parts.push_back(std::move(part));
        }
    }

    void add(const SupportSpec& spec) {
        if (const Group* group = find_group(model_, spec.group, diagnostics_))
            model_.hold(group->nodes, spec.fix);
    }

    void add(const StageSpec& spec) {
        Stage stage{spec.name, spec.increments, spec.gravity, false, spec.initial_stress};
        for (const LoadSpec& load : spec.loads) {
            const Group* group = find_group(model_, load.group, diagnostics_);
            if (group == nullptr || !is_attached(*group, load.group)) continue;
            std::visit(
                Overloaded{
                    [&](const LoadSpec::Pressure& p) { add_pressure(p.value, *group, load.group, stage); },
                    [&](const LoadSpec::Force& force) { add_force(force.total, *group, stage); },
                    [&](const LoadSpec::Displacement& move) { add_move(move, *group, load.group, stage); }},
                load.action);
        }
        moved_.clear();
        model_.stages.push_back(std::move(stage));
    }

    void add(const ProbeSpec& spec) { model_.probes.push_back(place_probe(model_, spec, diagnostics_)); }

    /// Call it once all the parts are there.
    void survey() {
        diagnostics_.raise();
        attached_.resize(model_.coordinates.size());
        model_.shortest_edge = unlimited;
        for (const Part& part : model_.parts) {
            const ElementSet& set = part.set;
            for (const Index node : set.nodes) attached_[node] = true;
            if (set.cell() == Cell::link) continue;
            for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                const std::span<const Index> nodes = set.nodes_of(e);
                for (const Index other : nodes.subspan(1)) {
                    const double length = norm(model_.coordinates[other] - model_.coordinates[nodes[0]]);
                    model_.shortest_edge = std::min(model_.shortest_edge, length);
                }
            }
        }
    }

    void finish() const { diagnostics_.raise(); }

private:
    void fail(const Reference& group, std::string_view clause) {
        diagnostics_.error(fmt::format("{} is \"{}\", which {}.", group.place, group.name, clause));
    }

    Part make_part(const PartSpec& spec, const Group& group) const {
        if (spec.kind == PartSpec::Kind::solid) {
            Part part = solid_part(spec.material, model_.solver.large_deformation);
            for (const Brick& brick : group.bricks) add_cell(part, brick);
            return part;
        }
        if (spec.kind == PartSpec::Kind::membrane) {
            Part part = membrane_part(spec.material, spec.thickness);
            for (const Facet& facet : group.facets)
                add_membrane(part, facet, wires_on(model_, facet), facet[0] % 2 == 1);
            return part;
        }
        Part part = bar_part(spec.material, spec.area);
        for (const Line& line : group.lines) add_cell(part, line);
        return part;
    }

    bool is_attached(const Group& group, const Reference& name) {
        if (std::ranges::all_of(group.nodes, [&](Index node) { return attached_[node]; })) return true;
        fail(name, "has nodes that belong to no part, so they cannot be loaded");
        return false;
    }

    void add_pressure(double pressure, const Group& group, const Reference& name, Stage& stage) {
        if (group.facets.empty()) fail(name, "is not a surface, so it cannot take a pressure");
        const bool has_solids =
            std::ranges::any_of(model_.parts, [](const Part& p) { return p.set.cell() == Cell::solid; });
        stage.pressures.push_back({group.facets, pressure, model_.solver.large_deformation || !has_solids});
    }

    /// Evenly over the group's area if it has one, and otherwise over its nodes.
    void add_force(const Point& total, const Group& group, Stage& stage) const {
        double area = 0;
        for (const Facet& facet : group.facets) {
            for (const Point& share : area_shares(model_, facet)) area += norm(share);
        }
        if (area > 0) return add_traction(model_, group.facets, (1 / area) * total, stage);
        for (const Index node : group.nodes) {
            stage.forces.push_back({node, (1 / static_cast<double>(group.nodes.size())) * total});
        }
    }

    void add_move(const LoadSpec::Displacement& move, const Group& group, const Reference& name,
                  Stage& stage) {
        for (const Index member : group.nodes) {
            for (int axis = 0; axis < 3; ++axis) {
                const std::optional<double>& distance = move[axis];
                if (!distance) continue;
                const Index node = model_.leader[member];
                const auto [entry, is_new] = moved_.try_emplace({node, axis}, *distance);
                if (is_new) stage.moves.push_back({node, axis, *distance});
                if (entry->second != *distance)
                    return fail(name, "has nodes that another load of the stage moves differently");
            }
        }
    }

    Model& model_;
    Diagnostics diagnostics_;
    std::set<std::string> filled_;
    std::vector<bool> attached_;
    std::map<std::pair<Index, int>, double> moved_;
};

}  // namespace

double estimate_memory(const Scene& scene) {
    const ModelSize size = size_of(scene);
    const double widening = scene.solver.precision == Precision::full ? 1.5 : 1;
    return 2e7 + widening * (900 * size.solids + 1500 * size.membranes);
}

Model build_model(const Scene& scene) {
    refuse_if_too_big(scene);
    Model model;
    model.title = scene.title;
    model.solver = scene.solver;
    model.warnings = scene.warnings;
    std::visit([&](const auto& spec) { generate(spec, model); }, scene.model);
    for (auto& [name, group] : model.groups) group.complete();

    Builder builder(model);
    for (const PartSpec& part : scene.parts) builder.add(part);
    builder.survey();
    add_hinges(model);
    for (const SupportSpec& support : scene.supports) builder.add(support);
    for (const StageSpec& stage : scene.stages) builder.add(stage);
    for (const ProbeSpec& probe : scene.probes) builder.add(probe);
    builder.finish();
    return model;
}

}  // namespace jakago
