#include "host/scene/refinement.hpp"

#include "host/support/overloaded.hpp"

namespace jakago {
namespace {

/// Null unless the model is of baskets.
auto* meshing_of(auto& scene) {
    auto* wall = std::get_if<WallSpec>(&scene.model);
    auto* basket = std::get_if<BasketSpec>(&scene.model);
    return wall != nullptr ? &wall->meshing : basket != nullptr ? &basket->meshing : nullptr;
}

void halve_elements(Scene& scene) {
    const Overloaded halve{[](BoxSpec& box) {
                               for (int& count : box.divisions) count *= 2;
                           },
                           [](TunnelSpec& tunnel) {
                               tunnel.around *= 2;
                               tunnel.outward *= 2;
                           },
                           [](FrameDamSpec& dam) {
                               dam.element_size /= 2;
                               dam.elements_to_a_member *= 2;
                           },
                           [&](FileSpec& file) {
                               file.halved = true;
                               for (const PartSpec& part : scene.parts) {
                                   if (part.kind == PartSpec::Kind::beam)
                                       file.beam_groups.push_back(part.group.name);
                               }
                           },
                           [](auto& spec) { spec.element_size /= 2; }};
    std::visit(halve, scene.model);
    // Between ties the face is fine already, and half as many elements again show how far it has converged.
    if (Meshing* meshing = meshing_of(scene)) *meshing = {.scale = 2.0 / 3};
}

}  // namespace

Scene refined(Scene scene) {
    halve_elements(scene);
    scene.solver.ramp *= 2;
    scene.solver.max_steps = 4 * std::min<std::int64_t>(scene.solver.max_steps, 1'000'000'000'000'000);
    // These methods see nothing of the path within an increment, so a slower ramp would not change them.
    for (StageSpec& stage : scene.stages) {
        if ((scene.solver.newton || scene.solver.frozen) && !stage.plan.dynamics && !stage.plan.finds_safety)
            stage.plan.increments *= 2;
    }
    scene.title += ", refined";
    scene.essence += "\nrefined";
    scene.size_place += ", with --refine,";
    scene.is_refined = true;
    return scene;
}

void use_even_mesh(Scene& scene) {
    Meshing* meshing = meshing_of(scene);
    if (meshing == nullptr) return;
    meshing->even = true;
    scene.warnings.emplace_back(
        "This was begun by an earlier jakago, and carries on with its even mesh, which can hide most of a "
        "basket's bulge. For an answer to design with, run it again without --resume.");
}

bool has_even_mesh(const Scene& scene) {
    const Meshing* meshing = meshing_of(scene);
    return meshing != nullptr && meshing->even;
}

}  // namespace jakago
