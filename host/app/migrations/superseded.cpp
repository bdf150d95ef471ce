#include "host/app/migrations/superseded.hpp"

#include <toml++/toml.h>

#include "host/design/situations.hpp"
#include "host/models/basket/spec.hpp"
#include "host/models/slope/slope.hpp"
#include "host/models/wall/layout.hpp"
#include "host/models/wall/section.hpp"

namespace jakago {
namespace {

bool gives(const Scene& scene, std::string_view key) {
    const toml::table keys = toml::parse(scene.canonical_text);
    return static_cast<bool>(keys.at_path(key)) && keys.at_path(key).value_or(true);
}

/// The first release cut a wall or a basket into even elements, with no skin and no line at a tie.
bool was_meshed_evenly(const Scene& scene) {
    if (const auto* basket = described_by<BasketSpec>(scene)) return basket->parts.mesh.has_value();
    const auto* wall = described_by<WallSpec>(scene);
    const auto has_mesh = [](const WallSpec::Course& course) { return course.parts.mesh.has_value(); };
    return wall != nullptr && (wall->ties || std::ranges::any_of(wall->courses, has_mesh));
}

/// Wall friction was φ, water in front stood at the level behind, and a safety stage's ground did not grow.
bool had_other_defaults(const Scene& scene) {
    const auto* wall = described_by<WallSpec>(scene);
    if (wall == nullptr) return false;
    const auto& water = wall->water;
    return (wall->backfill && wall->backfill->wall_friction > 0 &&
            !gives(scene, "model.backfill.wall_friction")) ||
           (water && !water->seeps && water->front < water->behind && !gives(scene, "model.water.front")) ||
           wall->staged.widest_element > 0;
}

bool mesh_follows_loads(const Scene& scene) {
    if (const auto* slope = described_by<SlopeSpec>(scene))
        return !slope->is_plain || grid_of(*slope) != even_grid(*slope, slope->element_size);
    if (const auto* basket = described_by<BasketSpec>(scene))
        return lines_of_groups(*basket, scene.groups).has_own_bounds;
    if (described_by<WallSpec>(scene) == nullptr) return false;
    WallSpec wall = *described_by<WallSpec>(scene);
    wall.meshing.kept = lines_of_groups(wall, scene.groups);
    const WallSection section{wall, WallSizes(wall)};
    return wall.meshing.kept.has_own_bounds || section.follows_loads() ||
           (wall.is_zoned() && (wall.batter > 0 || wall.foundation.greatest_fall() > 0)) ||
           (wall.backfill && wall.backfill->layers.size() > 1);
}

/// Of a simulation by either release.
std::string known_fault(const Scene& scene, const Model& model) {
    if (had_other_defaults(scene)) return "its wall had defaults that were less cautious";
    if (mesh_follows_loads(scene)) return "its mesh did not follow the layers, the loads and the groups";
    if (const auto* wall = described_by<WallSpec>(scene); wall != nullptr && !wall->foundation.is_rigid) {
        if (wall->water) return "its groundwater came after the wall, and hid its settlement";
        if (wall->required.settlement) return "its ground was too shallow to hold its settlement";
    }
    if (gives(scene, "model.long_soil"))
        return "its soil was in long elements, which did not meet the baskets' nodes";
    for (const Stage& stage : model.stages) {
        if (stage.water && stage.water->seepage)
            return "its seepage could make flow in still water, and passed through sheet piles";
        if (!stage.dynamics) continue;
        if (stage.dynamics->shaking && stage.dynamics->shaking->record.origin() < 0)
            return "it left out the start of the record";
        if (!model.contacts.empty() && stage.dynamics->mass_damping + stage.dynamics->stiffness_damping > 0)
            return "its bodies slid too far or too little";
    }
    const auto is_cut_short = [](const auto& entry) {
        return entry.second.bounds && entry.second.bounds->is_loaded;
    };
    return std::ranges::any_of(model.groups, is_cut_short) ? "a load did not cover its group's bounds" : "";
}

}  // namespace

std::string why_superseded(Archive& checkpoint, const Scene& scene, const Model& model) {
    if (checkpoint.format == Archive::newest_format) return {};
    if (checkpoint.format == 2) return "no release had its format";
    std::uint64_t is_even = checkpoint.format == 1 ? 1 : 0;  // the second release carried such a mesh on
    checkpoint.added("even_mesh", is_even);
    if (is_even == 1 && was_meshed_evenly(scene)) return "its even mesh could hide most of a basket's bulge";
    return known_fault(scene, model);
}

bool row_still_holds(int journal_format, const Job& job, const std::vector<std::string>& variant,
                     const ScanTable::Row& row) {
    const auto says = [&](const char* column, const ScanColumn::Value& value) {
        return std::ranges::count(row, ScanTable::Row::value_type(column, value)) > 0;
    };
    try {
        const Scene scene = job.read(variant, Needs::checks);
        if (had_other_defaults(scene)) return false;
        if (says("checks.passes", 1.0) && !check_situations(scene).json.value("passes", false)) return false;
        if (says("status", "checked")) return true;
        return !(journal_format == 1 && was_meshed_evenly(scene)) &&
               known_fault(scene, build_model(scene)).empty();
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace jakago
