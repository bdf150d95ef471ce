// What sizing changes in a scene, as `--set` would.
#include <fmt/format.h>

#include "host/design/wall/sizing/sizing.hpp"

namespace jakago {
namespace {

/// In feet if the sheet is, and it comes out round.
std::string length_in_scene(double length, const WallSpec& wall) {
    const double feet = length / 0.3048;
    if (wall.required.notation.us_units && std::abs(4 * feet - std::round(4 * feet)) < 1e-4)
        return fmt::format("\"{:g} ft\"", feet);
    return fmt::format("\"{:.7g} m\"", length);
}

}  // namespace

bool is_of_wire(const design::Check& check) {
    return std::ranges::any_of(std::array{"mesh of", "lacing", "ties of", "frame of"},
                               [&](const char* name) { return check.name.starts_with(name); });
}

std::vector<std::string> changes_between(const WallSpec& given, const WallSpec& sized) {
    std::vector<std::string> changes;
    for (std::size_t i = 0; i < sized.courses.size(); ++i) {
        const WallSpec::Course& course = sized.courses[i];
        const auto set = [&](const char* key, const std::string& value) {
            changes.push_back(fmt::format(
                "model.{}courses.{}.{}={}", course.tier > 0 ? fmt::format("tiers.{}.", course.tier - 1) : "",
                course.number - sized.courses_of(course.tier)[0].number, key, value));
        };
        if (std::abs(course.width - given.courses[i].width) > 1e-6)
            set("width", length_in_scene(course.width, sized));
        if (!course.tail) continue;
        const WallSpec::Tail& tail = *course.tail;
        const WallSpec::Tail& before = given.courses[i].tail.value();
        if (std::abs(tail.length - before.length) > 1e-6)
            set("tail.length", length_in_scene(tail.length, sized));
        if (tail.count != before.count) set("tail.count", std::to_string(tail.count));
        if (std::abs(tail.strength / before.strength - 1) < 1e-9) continue;
        set("tail.strength", fmt::format("\"{:.7g} kN/m\"", tail.strength * tail.reduction / 1e3));
        if (tail.has_stiffness)
            set("tail.stiffness",
                fmt::format("\"{:.3g} MN/m\"", before.stiffness * tail.strength / before.strength / 1e6));
    }
    return changes;
}

/// Ties cost least. They are of the usual bracing wire, and then of a heavier one at closer centres.
std::vector<WireStep> wire_steps(const Scene& scene, const WallSpec& wall) {
    std::vector<WireStep> steps{{}};
    std::map<std::string, WireMeshSpec> meshes;
    for (const WallSpec::Course& course : wall.courses) {
        if (course.parts.mesh)
            meshes[course.parts.mesh->name] =
                std::get<WireMeshSpec>(scene.materials.at(course.parts.mesh->name).law);
    }
    if (!wall.stock.sizes_wire || meshes.empty()) return steps;
    std::string name = "tie_wire";
    while (scene.materials.contains(name)) name += '_';
    for (const auto& [diameter, levels] :
         {std::pair(2.2, 2), {3.0, 2}, {3.0, 3}, {4.0, 3}, {5.0, 3}, {5.0, 4}}) {
        WireStep step{fmt::format("ties of {:g} mm wire, at {} levels", diameter, levels), {}};
        if (!wall.ties) {
            step.changes = {
                "model.ties={}",
                fmt::format(
                    R"(materials.{}={{law="von-mises", young="200 GPa", poisson=0.3, yield_stress="350 MPa"}})",
                    name),
                fmt::format(R"(model.ties.material="{}")", name)};
        } else if (levels < wall.ties->levels ||
                   std::numbers::pi * square(diameter / 2e3) < wall.ties->bar.area) {
            continue;
        }
        step.changes.push_back(fmt::format(R"(model.ties.diameter="{:g} mm")", diameter));
        step.changes.push_back(fmt::format("model.ties.levels={}", levels));
        steps.push_back(std::move(step));
    }
    const WireStep tied = steps.back();
    for (const double millimetres : {2.7, 3.0, 3.4, 3.9, 4.0, 5.0}) {
        WireStep step = tied;
        for (const auto& [own, mesh] : meshes) {
            const bool is_sold = std::holds_alternative<DoubleTwistSpec>(mesh)
                                     ? millimetres < 4
                                     : std::fmod(millimetres, 1) == 0;
            if (is_sold && wire_of(mesh).diameter < millimetres / 1e3 - 1e-6)
                step.changes.push_back(
                    fmt::format(R"(materials.{}.wire_diameter="{:g} mm")", own, millimetres));
        }
        step.words += fmt::format("{}wire mesh of {:g} mm", step.words.empty() ? "" : ", and ", millimetres);
        if (step.changes.size() > tied.changes.size()) steps.push_back(std::move(step));
    }
    return steps;
}

}  // namespace jakago
