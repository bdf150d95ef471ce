// A wall's way from its scene: to its checks, which need no mesh, and to its model.
#include "host/design/wall/sizing/sizing.hpp"
#include "host/models/wall/sizes.hpp"
#include "host/models/wall/structure.hpp"

namespace jakago {
namespace {

void describe(Scene& scene, const WallSpec& wall) {
    scene.structure = std::make_shared<MadeOfBaskets<WallSpec>>(wall, wall.element_size);
}

/// Strength reduction finds no mechanism in ground that is not meshed.
void reach_past_critical_surfaces(WallSpec& wall) {
    if (!design::refusal_of(wall).empty()) return;
    const auto [low, high] = design::near_critical_ground(wall.with_staged_loads());
    if (low.x > high.x) return;
    bool has_grown = false;
    const auto grow = [&](double& size, double needed, double most) {
        wall.staged.has_short_ground = wall.staged.has_short_ground || needed > most;
        if (needed <= size || most <= size) return;
        size = std::min(std::ceil(1.25 * needed), most);
        has_grown = true;
    };
    if (wall.backfill) grow(wall.backfill->extent, high.x - wall.fill_top().x, wall.backfill->most_extent);
    if (WallSpec::Foundation& foundation = wall.foundation; !foundation.is_rigid) {
        grow(foundation.extent, -low.x, foundation.most_extent);
        if (!foundation.has_firm_base) grow(foundation.depth, -low.y, unlimited);
    }
    if (has_grown) wall.staged.widest_element = wall.element_size * (high.x - low.x) / 12;
}

bool is_settlement_in_question(const WallSpec& wall) {
    return wall.pace > 0 || wall.required.settlement ||
           std::ranges::any_of(wall.strata.soils,
                               [](const Material& soil) { return soil.undrained_strength.has_value(); });
}

/// The rollers at the sides must be as far off as the ground is deep.
void reach_below_settling_ground(WallSpec& wall) {
    design::ThrustFinder finder;
    const auto found = design::refusal_of(wall).empty()
                           ? design::settlement_of(wall.with_staged_loads(), finder)
                           : std::nullopt;
    if (!found) return;
    WallSpec::Foundation& foundation = wall.foundation;
    if (!foundation.has_firm_base) foundation.depth = std::max(foundation.depth, std::ceil(found->depth));
    foundation.extent = std::max(foundation.extent, std::min(foundation.depth, foundation.most_extent));
    if (auto& fill = wall.backfill)
        fill->extent = std::max(fill->extent, std::min(foundation.depth, fill->most_extent));
}

/// The scene's own tables could act on any node, and waves and seepage need even elements.
bool needs_full_grid(const Scene& scene, const WallSpec& wall) {
    return scene.groups.size() + scene.parts.size() + scene.contacts.size() > 0 ||
           (wall.water && wall.water->seeps) || std::ranges::any_of(scene.stages, [](const StageSpec& stage) {
               return stage.plan.dynamics || stage.seepage;
           });
}

void complete_section(Scene& scene, WallSpec wall) {
    wall.staged = staged_in(scene, wall);
    wall.meshing.full_grid = needs_full_grid(scene, wall);
    wall.foundation.has_stiffness = std::ranges::none_of(
        scene.missing_stiffness, [](const std::string& key) { return key.starts_with("materials."); });
    if (is_settlement_in_question(wall)) reach_below_settling_ground(wall);
    if (wall.whole) {
        WallSpec whole = *wall.whole;
        whole.staged = wall.staged;
        whole.foundation.has_stiffness = wall.foundation.has_stiffness;
        wall.whole = std::make_shared<const WallSpec>(std::move(whole));
    }
    if (scene.is_for_a_glance) {
        wall.required.skips_slip = wall.required.only_section = true;
    } else if (std::ranges::any_of(scene.stages,
                                   [](const StageSpec& stage) { return stage.plan.finds_safety; })) {
        reach_past_critical_surfaces(wall);
        if (wall.staged.has_short_ground)
            scene.warnings.emplace_back(
                "Slip circles that are near critical reach past the ground that is simulated, so the safety "
                "stage cannot find them. Leave out the extent of the backfill and the foundation, or "
                "simulate a section.");
    }
    describe(scene, wall);
}

/// Whether all that it adds to the wall would have its place in any section.
bool suits_any_section(const Scene& scene) {
    return scene.groups.size() + scene.parts.size() + scene.supports.size() + scene.contacts.size() == 0 &&
           std::ranges::all_of(scene.stages, [](const StageSpec& stage) {
               return stage.add.empty() && stage.remove.empty() && stage.velocities.empty() &&
                      !stage.boulder && std::ranges::none_of(stage.loads, [](const LoadSpec& load) {
                          return lower_case(load.group.name).starts_with("course");
                      });
           });
}

/// The scene's own is the tallest, and alone has its probes.
void complete_wall(Scene& scene) {
    const WallSpec wall = *described_by<WallSpec>(scene);
    std::vector<Scene> others;
    std::set<std::pair<int, int>> seen{{wall.courses.front().number, wall.courses.back().number}};
    for (const Planar& stretch : wall.solves_each_section&& suits_any_section(scene)
                                     ? wall.whole->stretches()
                                     : std::vector<Planar>()) {
        WallSpec bay = bay_of(wall.whole, (stretch.x + stretch.y) / 2);
        if (!seen.emplace(bay.courses.front().number, bay.courses.back().number).second) continue;
        bay.required.only_section = true;
        bay.solves_each_section = false;
        Scene& other = others.emplace_back(scene);
        other.probes.clear();
        other.title +=
            fmt::format(", courses {} to {}", bay.courses.front().number, bay.courses.back().number);
        complete_section(other, std::move(bay));
    }
    complete_section(scene, wall);
    scene.sections = std::move(others);
}

/// Seepage alone needs a mesh, to find its water table. One bay serves a wall that is the same all along.
CheckedWall drained(const Scene& scene) {
    WallSpec wall = *described_by<WallSpec>(scene);
    if (wall.profile) {
        Scene tallest = scene;
        const auto stretch =
            std::ranges::min(wall.profile->stretches, {}, &WallSpec::Profile::Stretch::lowest);
        describe(tallest, bay_of(std::make_shared<const WallSpec>(wall), (stretch.from + stretch.to) / 2));
        return layout_of(build_model(tallest));
    }
    const bool repeats = !wall.one_bay && wall.plan.size() == 1 && wall.plan[0].curvature == 0 &&
                         wall.changes().size() == 2 && scene.groups.empty();
    if (!repeats) return layout_of(build_model(scene));
    WallSpec bay = wall;
    bay.plan = {{std::min({wall.length(), wall.basket_length, wall.diaphragm_spacing})}};
    for (WallSpec::Course& course : bay.courses) course.to = bay.length();
    Scene shortened = scene;
    describe(shortened, bay);
    shortened.probes.clear();
    wall.water = layout_of(build_model(shortened)).spec.water;
    return {wall, design::check_wall(wall)};
}

ClassicalChecks check_wall_scene(const Scene& scene) {
    const WallSpec& wall = *described_by<WallSpec>(scene);
    return classical_checks(
        wall.water && wall.water->seeps ? drained(scene) : CheckedWall{wall, design::check_wall(wall)},
        scene);
}

}  // namespace

std::vector<std::string> groups_of(const WallSpec& wall) {
    std::vector<std::string> names{"base", "crest", "face", "wall"};
    for (const WallSpec::Course& course : wall.courses)
        names.push_back(fmt::format("course{}", course.number));
    if (wall.backfill) names.insert(names.end(), {"backfill", "surface"});
    if (wall.river && wall.river->apron) names.emplace_back("apron");
    if (!wall.foundation.is_rigid) names.emplace_back("foundation");
    std::ranges::sort(names);
    return names;
}

Kind wall_kind() {
    return {.name = "wall",
            .read = [](const KindInput& input) { describe(input.scene, read_wall(input)); },
            .brings_stages = true,
            .complete = &complete_wall,
            .size = &size_wall,
            .check = &check_wall_scene};
}

}  // namespace jakago
