// What a scene's own stages and parts mean for a wall's checks.
#include <fmt/format.h>

#include "host/site/wall.hpp"

namespace jakago {
namespace {

using design::Gap;

/// What a stage does that the classical checks cannot follow. It is empty if there is nothing.
std::string beyond_the_checks(const StageSpec& stage) {
    for (const LoadSpec& load : stage.loads) {
        if (!std::holds_alternative<LoadSpec::Pressure>(load.action) ||
            (load.group.name != "surface" && load.group.name != "crest"))
            return fmt::format("the load on \"{}\"", load.group.name);
    }
    if (stage.plan.water || stage.seepage) return "the water";
    if (!stage.add.empty() || !stage.remove.empty()) return "what is added or removed";
    return stage.compaction ? "the compaction" : "";
}

}  // namespace

/// A stage's loads are added to those before. The wall may be shaken either way, and may bend in plan.
WallSpec::Staged staged_in(const Scene& scene, const WallSpec& wall) {
    WallSpec::Staged staged;
    std::map<std::string, double> pressures;
    for (std::size_t i = 0; i < scene.stages.size(); ++i) {
        const StageSpec& stage = scene.stages[i];
        for (const LoadSpec& load : stage.loads) {
            if (const auto* pressure = std::get_if<LoadSpec::Pressure>(&load.action))
                pressures[load.group.name] += pressure->value;
        }
        staged.on_surface = std::max(staged.on_surface, pressures["surface"]);
        staged.on_crest = std::max(staged.on_crest, pressures["crest"]);
        if (const auto& pull = stage.plan.seismic; pull && norm(*pull) > 0) {
            const Planar before = staged.earthquake.value_or(Planar{});
            const double horizontal = std::hypot(pull->x, pull->y);
            const double vertical =
                pull->z != 0 ? pull->z : wall.required.code->conventions.vertical_earthquake * horizontal;
            staged.earthquake = {std::max(before.x, horizontal),
                                 std::abs(before.y) < std::abs(vertical) ? vertical : before.y};
        }
        const std::string name = fmt::format("the stage \"{}\"", stage.plan.name);
        const std::string japanese = fmt::format("段階「{}」", stage.plan.name);
        if (stage.plan.dynamics) {
            staged.gaps.push_back({name + ", which is dynamic", japanese, "Run the scene.", Gap::simulation});
        } else if (const std::string what = beyond_the_checks(stage); !what.empty()) {
            staged.gaps.push_back(
                {fmt::format("{} in {}", what, name), japanese,
                 "The checks take a stage's earthquake, and its pressures on \"surface\" and "
                 "\"crest\". Give the rest in [model], or run the scene with a safety stage after it.",
                 Gap::safety_stage, scene.stages.size() - i});
        }
    }
    for (const PartSpec& part : scene.parts) {
        staged.gaps.push_back({fmt::format("the scene's own part \"{}\"", part.group.name),
                               fmt::format("部材「{}」", part.group.name),
                               "Run the scene, with a stage of analysis = \"safety\".", Gap::safety_stage});
    }
    if (!scene.lacking_units.empty()) {
        const std::string keys = fmt::format("{}", fmt::join(scene.lacking_units, ", "));
        staged.gaps.push_back({"the size of " + keys, keys + " の大きさ",
                               "So small a number is most often meant in another unit. Write its unit."});
    }
    return staged;
}

}  // namespace jakago
