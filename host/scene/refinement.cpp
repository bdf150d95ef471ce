#include "host/scene/refinement.hpp"

namespace jakago {

Scene refined(Scene scene) {
    scene.structure = scene.structure->halved();
    if (scene.former_structure) scene.former_structure = scene.former_structure->halved();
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

void use_former_defaults(Scene& scene) {
    if (!scene.former_structure) return;
    scene.structure = scene.former_structure;
    scene.has_former_defaults = true;
    scene.warnings.emplace_back(
        "This carries on with the defaults of the version that began it, which were less cautious. So no "
        "wall "
        "passes: run the scene again to design with it.");
}

void use_grid(Scene& scene, Grid grid) {
    const std::shared_ptr<const StructureSpec> changed = scene.structure->on_grid(grid);
    if (!changed) return;
    scene.structure = changed;
    if (grid != Grid::even) return;
    scene.warnings.emplace_back(
        "This was begun by an earlier jakago, and carries on with its even mesh, which can hide most of a "
        "basket's bulge. For an answer to design with, run it again without --resume.");
}

}  // namespace jakago
