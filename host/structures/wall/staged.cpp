// What a scene's own stages and parts mean for a wall's checks, and for the ground that it is meshed in.
#include <fmt/format.h>

#include "host/structures/wall/checks/circles.hpp"
#include "host/structures/wall/checks/gaps.hpp"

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

/// Strength reduction finds no mechanism in ground that is not meshed. Returns whether the ground has grown.
bool reach_past_critical_surfaces(WallSpec& wall) {
    if (!design::refusal_of(wall).empty()) return false;
    const auto [low, high] = design::near_critical_ground(wall.with_staged_loads());
    if (low.x > high.x) return false;
    bool has_grown = false;
    const auto grow = [&](double& size, double needed, double most) {
        wall.staged.has_short_ground = wall.staged.has_short_ground || needed > most;
        if (needed <= size || most <= size) return;
        size = std::min(std::ceil(1.25 * needed), most);
        has_grown = true;
    };
    if (wall.backfill) grow(wall.backfill->extent, high.x - wall.fill_top().x, wall.backfill->most_extent);
    if (WallSpec::Foundation& foundation = wall.foundation; foundation.material) {
        grow(foundation.extent, -low.x, foundation.most_extent);
        if (!foundation.has_firm_base) grow(foundation.depth, -low.y, unlimited);
    }
    if (has_grown) wall.staged.widest_element = wall.element_size * (high.x - low.x) / 12;
    return has_grown;
}

/// So that an earlier version's checkpoint finds the model that it was made on. Returns whether that differs.
bool take_former_defaults(WallSpec& wall) {
    const bool is_rougher =
        wall.backfill && !wall.backfill->has_wall_friction && wall.backfill->wall_friction > 0;
    const bool is_flooded = wall.water && !wall.water->has_front && wall.water->front < wall.water->behind;
    if (is_rougher) {
        wall.backfill->wall_friction = unlimited;
        for (const WallSpec::Layer& layer : wall.backfill->layers)
            wall.backfill->wall_friction =
                std::min(wall.backfill->wall_friction, friction_of(layer.material));
    }
    if (is_flooded) wall.water->front = wall.water->behind;
    wall.staged.gaps.push_back(
        {"the wall with today's defaults, which are more cautious than those that it was begun with",
         "現在の既定値による安定", "Run it again, without --resume."});
    return is_rougher || is_flooded;
}

/// The scene's own tables could act on any node, and waves and seepage need even elements.
bool needs_full_grid(const Scene& scene, const WallSpec& wall) {
    return scene.groups.size() + scene.parts.size() + scene.contacts.size() > 0 ||
           (wall.water && wall.water->seeps) || std::ranges::any_of(scene.stages, [](const StageSpec& stage) {
               return stage.plan.dynamics || stage.seepage;
           });
}

}  // namespace

void complete_wall(Scene& scene) {
    WallSpec wall = dynamic_cast<const MadeOfBaskets<WallSpec>&>(*scene.structure).spec();
    wall.staged = staged_in(scene, wall);
    if (needs_full_grid(scene, wall)) wall.meshing.grid = Grid::full;
    if (wall.whole) {
        WallSpec whole = *wall.whole;
        whole.staged = wall.staged;
        wall.whole = std::make_shared<const WallSpec>(std::move(whole));
    }
    WallSpec former = wall;
    bool has_changed = take_former_defaults(former);
    if (std::ranges::any_of(scene.stages, [](const StageSpec& stage) { return stage.plan.finds_safety; })) {
        has_changed = reach_past_critical_surfaces(wall) || has_changed;
        if (wall.staged.has_short_ground)
            scene.warnings.emplace_back(
                "Slip circles that are near critical reach past the ground that is simulated, so the safety "
                "stage cannot find them. Leave out the extent of the backfill and the foundation, or "
                "simulate "
                "a section.");
    }
    if (has_changed)
        scene.former_structure = std::make_shared<MadeOfBaskets<WallSpec>>(former, wall.element_size);
    scene.structure = std::make_shared<MadeOfBaskets<WallSpec>>(wall, wall.element_size);
}

}  // namespace jakago
