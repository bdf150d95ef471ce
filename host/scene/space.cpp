#include <fmt/core.h>

#include "host/scene/readers.hpp"
#include "host/support/overloaded.hpp"

namespace jakago {

Point Space::vector(Table& table, std::string_view key, const Measure& measure) {
    const std::vector<double> values = table.quantities(key, measure);
    if (values.size() == 2) {
        pairs_.push_back(table.place(key));
        return {values[0], values[1], 0};
    }
    if (values.size() == 3) {
        has_triples_ = true;
        if (std::abs(values[2]) > 0) note_depth(table, key);
        return {values[0], values[1], values[2]};
    }
    if (!values.empty())
        table.fail(key, fmt::format("has {} entries, but needs x, y and z, or x and y in plane strain.",
                                    values.size()));
    return {};
}

bool Space::is_plane(const FileSpec& file, const Scene& scene) const {
    if (file.dimension != 0) return file.dimension == 2;
    if (!file.mesh || file.mesh->dimension() == 3) return false;
    const auto has_part = [&](PartSpec::Kind kind) {
        return std::ranges::count(scene.parts, kind, &PartSpec::kind) > 0;
    };
    if (has_part(PartSpec::Kind::solid)) return true;
    const std::vector<Point>& points = file.mesh->points;
    const bool flat = std::ranges::all_of(points, [&](const Point& at) { return at.z == points[0].z; });
    return flat && !has_part(PartSpec::Kind::membrane) && !has_part(PartSpec::Kind::shell) &&
           (!pairs_.empty() || (!has_triples_ && deep_.empty()));
}

void Space::settle(Scene& scene, Diagnostics& diagnostics) const {
    scene.plane = std::visit(
        Overloaded{[](const BoxSpec& box) { return box.divisions[2] == 0; },
                   [&](const FileSpec& file) { return is_plane(file, scene); },
                   [](const TunnelSpec&) { return true; }, [](const FrameDamSpec&) { return true; },
                   [](const SlopeSpec&) { return true; }, [](const auto&) { return false; }},
        scene.model);
    if (auto* file = std::get_if<FileSpec>(&scene.model))
        file->has_shells = std::ranges::count(scene.parts, PartSpec::Kind::shell, &PartSpec::kind) > 0;
    for (const std::string& place : scene.plane ? deep_ : pairs_) {
        diagnostics.error(place + (scene.plane
                                       ? " leaves the x-y plane, but the model is in plane strain, with y up."
                                       : " has 2 entries, but the model is 3-D and needs x, y and z."));
    }
}

}  // namespace jakago
