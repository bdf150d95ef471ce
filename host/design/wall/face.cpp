#include "host/design/wall/face.hpp"

namespace jakago::design {
namespace {

double yield_force(const BarSpec& bar) {
    const std::optional<MetalStrength> metal = metal_of(bar.material);
    return metal ? metal->yield_stress * bar.area : unlimited;
}

}  // namespace

std::optional<FaceLoad> face_load(const FreeBody& body, const Resultant& resultant) {
    const WallSpec& wall = body.wall();
    const WallSpec::Course& course = wall.courses[body.index];
    const std::optional<SoilStrength> stone = soil_of(course.parts.infill);
    if (!stone) return {};
    const double bay = std::min(wall.basket_length, wall.diaphragm_spacing);
    const double active = square(std::tan(std::numbers::pi / 4 - stone->friction / 2));
    const double by_friction = resultant.sliding.resisting - resultant.adhesion;
    // A wall that leans on its fill bears hardest at its back, where the fill holds the mesh.
    Joint joint = resultant.joint;
    if (wall.backfill) joint.eccentricity = std::max(joint.eccentricity, 0.0);
    FaceLoad untied{
        .coefficient = (active + 1 - std::sin(stone->friction)) / 2,
        .vertical = joint.mean_pressure(),
        .relief = 2 * stone->cohesion * std::sqrt(active),
        .height = course.height,
        .length = bay,
        .cell = course.height * bay,
        .slenderness = std::sqrt(std::min(course.height / course.width, 2.0)),
        .lacing_strength = std::min(course.lacing, wall.courses[body.index == 0 ? 0 : body.index - 1].lacing),
        .slip = std::max(resultant.sliding.driving - by_friction, 0.0),
        .edges = 2 * (1 + body.joint.width / wall.basket_length),
        .perimeter = 2 * (course.height + bay)};
    if (!course.parts.mesh) return untied;
    const auto& mesh = std::get<WireMeshSpec>(course.parts.mesh->law);
    untied.mesh_strength = strength_of_mesh(mesh);
    if (const auto* welded = std::get_if<WeldedSpec>(&mesh))
        untied.stiffness = welded->wire.young * welded->wire.area() / welded->spacing;
    if (course.parts.frame) untied.frame_strength = yield_force(*course.parts.frame);
    if (!wall.ties) return untied;

    FaceLoad tied = untied;
    tied.height /= wall.ties->levels + 1;
    tied.length /= wall.ties->parts_of(bay);
    tied.tie_strength = yield_force(wall.ties->bar);
    const auto least = [&](const FaceLoad& face) {
        return std::min({face.mesh().factor(), body.is_on_ground() ? unlimited : face.lacing().factor(),
                         face.tie_strength ? face.ties().factor() : unlimited});
    };
    const double required = wall.required.code->required(body.combination.mesh);
    return least(tied) >= std::min(required, least(untied)) ? tied : untied;
}

}  // namespace jakago::design
