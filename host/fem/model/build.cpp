// Builds a scene's structure, and applies the scene's own tables to the groups that it yields.
#include <fmt/core.h>

#include "host/fem/model/mesh_checks.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/scene_tables.hpp"
#include "host/fem/model/selection.hpp"
#include "host/io/memory.hpp"

namespace jakago {
namespace {

void set_length_scales(Model& model) {
    model.shortest_edge = unlimited;
    bool has_solids = false;
    for (const Part& part : model.parts) {
        has_solids = has_solids || part.set.cell() == Cell::solid;
        for (std::size_t e = 0, count = part.set.cell() < Cell::link ? part.set.size() : 0; e < count; ++e) {
            const std::span<const Index> nodes = part.set.places_of(e);
            for (const Index other : nodes.subspan(1)) {
                const double length = norm(model.coordinates[other] - model.coordinates[nodes[0]]);
                if (length > 0) model.shortest_edge = std::min(model.shortest_edge, length);
            }
        }
    }
    model.shortest_edge = model.partition.least(model.shortest_edge);
    // A beam or a membrane may swing right round, and still come to rest.
    if (model.span == 0) model.span = (has_solids ? 1 : 8) * mesh::extent_of(model.coordinates);
}

}  // namespace

double estimate_memory(const Scene& scene) {
    const ModelSize size = scene.structure->size();
    const double widening = scene.solver.precision == Precision::full ? 1.5 : 1;
    // Newton holds its matrix three times over. The factors take more, but how much depends on the shape.
    const double matrices =
        !scene.solver.newton ? 0 : (scene.plane ? 2e3 : 12e3) * size.solids + 3e3 * size.membranes;
    return 2e7 + matrices + widening * (500 * size.solids + 800 * size.membranes);
}

std::string why_too_big(const Scene& scene, const Communicator& communicator) {
    constexpr double most_elements = 2.5e8;  // so that every corner has a 32-bit number
    const ModelSize size = scene.structure->size();
    const double elements = size.solids + size.membranes;
    const double needed = estimate_memory(scene) * communicator.local_size / communicator.size;
    std::string why = fmt::format(
        "{} asks for about {:.2g} elements, which need about {:.3g} GB of memory{}. This "
        "machine has {:.3g} GB. Use larger elements, or a smaller model.",
        scene.size_place, elements, needed / 1e9,
        communicator.local_size < communicator.size ? " on each machine" : "", memory_limit() / 1e9);
    if (elements / communicator.size > most_elements) throw InputError(why);
    return needed > memory_limit() ? why : "";
}

std::string why_not_cut(const Scene& scene, int ranks) {
    if (std::string own = scene.structure->why_not_cut(ranks); !own.empty()) return own;
    if (scene.groups.size() + scene.parts.size() + scene.supports.size() + scene.contacts.size() > 0)
        return "the scene has groups, parts, supports or contacts of its own";
    if (std::ranges::any_of(scene.probes, [](const ProbeSpec& probe) { return probe.at.has_value(); }))
        return "a probe is given by its place, and not by a group";
    for (const StageSpec& stage : scene.stages) {
        if (stage.plan.consolidation)
            return fmt::format("the stage \"{}\" is a consolidation", stage.plan.name);
        if (stage.plan.dynamics) return fmt::format("the stage \"{}\" is dynamic", stage.plan.name);
        if (stage.loads.size() + stage.add.size() + stage.remove.size() > 0 || stage.seepage ||
            stage.compaction || stage.plan.initial_stress.index() != 0)
            return fmt::format(
                "the stage \"{}\" has loads, construction, seepage or an initial stress of its own",
                stage.plan.name);
    }
    return {};
}

Model build_model(const Scene& scene, const Partition& partition) {
    if (const std::string why = why_too_big(scene, partition.communicator()); !why.empty())
        throw InputError(why);
    Model model;
    model.partition = partition;
    model.title = scene.title;
    model.plane = scene.plane;
    model.solver = scene.solver;
    model.warnings = scene.warnings;
    scene.structure->build(scene, model);
    for (auto& [name, group] : model.groups) group.complete();

    Diagnostics diagnostics;
    for (const GroupSpec& group : scene.groups) add_group(group, model, diagnostics);
    diagnostics.raise();
    const std::size_t mesh_nodes = model.coordinates.size();
    add_boulders(scene, model, diagnostics);
    add_parts(scene, model, diagnostics);
    diagnostics.raise();
    if (!scene.mesh_file.empty()) check_joins(scene, model, mesh_nodes, diagnostics);
    if (!partition.is_cut()) add_hinges(model);  // a stretch gets them before it is cut from its margins
    schedule_parts(scene, model, diagnostics);
    diagnostics.raise();
    set_length_scales(model);
    add_contacts(scene, model, diagnostics);
    diagnostics.raise();
    add_supports_and_stages(scene, model, diagnostics);
    for (const ProbeSpec& probe : scene.probes)
        model.probes.push_back(place_probe(model, probe, diagnostics));
    diagnostics.raise();
    // The other kinds support what they make, unless the scene digs it loose.
    if (scene.kind->needs_parts || std::ranges::any_of(model.stages, &Stage::removes))
        check_supports(model, diagnostics);
    if (model.solver.acceleration == Acceleration::coarse &&
        std::ranges::any_of(model.parts, [](const Part& part) { return part.set.is_stress_dependent(); }))
        diagnostics.warn(
            "solver.acceleration = \"coarse\" is not used with hardening soil, whose stiffness changes "
            "during a stage.");
    std::ranges::copy(diagnostics.warnings(), std::back_inserter(model.warnings));
    model.instruments->complete(model);
    return model;
}

}  // namespace jakago
