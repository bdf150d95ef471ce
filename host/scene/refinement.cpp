#include "host/scene/refinement.hpp"

namespace jakago {

Scene refined(Scene scene) {
    scene.structure = scene.structure->halved();
    scene.solver.ramp *= 2;
    scene.solver.max_steps = 4 * std::min<std::int64_t>(scene.solver.max_steps, 1'000'000'000'000'000);
    // These methods see nothing of the path within an increment, so a slower ramp would not change them.
    for (StageSpec& stage : scene.stages) {
        if ((scene.solver.newton || scene.solver.frozen) && !stage.plan.dynamics &&
            !stage.plan.finds_safety && !stage.plan.consolidation)
            stage.plan.increments *= 2;
    }
    scene.title += ", refined";
    scene.canonical_text += "\nrefined";
    scene.size_place += ", with --refine,";
    scene.is_refined = true;
    return scene;
}

void use_full_grid(Scene& scene) {
    if (auto full = scene.structure->on_full_grid()) scene.structure = std::move(full);
}

}  // namespace jakago
