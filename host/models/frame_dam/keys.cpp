#include "host/models/displacement_control.hpp"
#include "host/models/frame_dam/spec.hpp"

namespace jakago {
namespace {

void read_frame_dam(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    FrameDamSpec dam;
    dam.bays = model.count("bays");
    dam.storeys = model.count("storeys");
    dam.bay_width = model.quantity("bay_width");
    dam.storey_height = model.quantity("storey_height");
    dam.spacing = model.quantity("spacing");
    dam.steel = with_law<VonMisesSpec>(model, materials, "material", "von-mises");
    dam.columns = read_section(model);
    dam.beams = model.has("beam_section") ? read_section(model, "beam_section") : dam.columns;
    dam.braces = model.has("brace_section") ? read_section(model, "brace_section") : dam.columns;
    dam.bracing = model.choice_of<FrameDamSpec::Bracing>("bracing");
    dam.pinned = model.choice("base") == "pinned";
    dam.fill = with_law<MohrCoulombSpec>(model, materials, "fill", "mohr-coulomb");
    dam.solids = model.choice("fill_model") == "solids";
    dam.springs = model.count("springs");
    const double friction = friction_of(dam.fill);
    dam.k0 = model.quantity("k0", 1 - std::sin(friction));
    dam.dead_angle = model.quantity("dead_angle", 45 * degree - friction / 2);
    dam.wall_friction = model.quantity("wall_friction");
    dam.element_size = model.quantity("element_size", std::min(dam.bay_width, dam.storey_height) / 6);
    dam.displacement = model.quantity("displacement", 0.03 * dam.height());
    if (dam.displacement > 0.25 * dam.height())
        model.fail("displacement", "is over a quarter of the height. Is a unit such as \"mm\" missing?");
    if (model.is_sound() && dam.fill.unit_weight + cohesion_of(dam.fill) == 0)
        model.fail("fill", "has neither weight nor cohesion, and so no strength.");
    const double active = square(std::tan(45 * degree - friction / 2));
    if (model.is_sound() && cohesion_of(dam.fill) == 0 && (dam.k0 <= active || dam.k0 >= 1 / active))
        model.fail(
            "k0",
            fmt::format("is {:.3g}, but must lie between the fill's active and passive {:.3g} and {:.3g}.",
                        dam.k0, active, 1 / active));
    scene.plane = true;
    scene.structure = specified(dam);

    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    scene.supports = {{group("feet"), {true, true, false, false, false, !dam.pinned}}};
    if (dam.solids)
        scene.stages.push_back(
            {{.name = "filling", .gravity = true, .initial_stress = AtRest{dam.k0}}, model.place()});
    scene.stages.push_back(displacement_stage(model, "pushing", "tops", dam.displacement));
    add_probe(input, "filled_force", Quantity::Field::reaction, "N/m", "filled_top");
    add_probe(input, "empty_force", Quantity::Field::reaction, "N/m", "empty_top");
    add_probe(input, "top_displacement", Quantity::Field::displacement, "m", "filled_top");
}

}  // namespace

Kind frame_dam_kind() {
    return {.name = "frame-dam", .read = &read_frame_dam, .can_be_dug = false};
}

}  // namespace jakago
