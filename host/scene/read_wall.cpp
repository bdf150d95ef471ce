#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

using Use = Materials::Use;

/// A table that may also be left out, or given as "none".
std::optional<Table> optional_table(Table& model, std::string_view key) {
    return model.is_text(key, "none") ? std::nullopt : model.table(key);
}

double friction_of(const Material& material) {
    const auto* soil = std::get_if<MohrCoulombSpec>(&material.law);
    return soil != nullptr ? soil->friction : 35 * degree;
}

BarSpec read_bar(Table& table, const Materials& materials) {
    const double diameter = table.quantity("diameter", measure::size);
    if (diameter > 0.2) {
        table.fail("diameter",
                   fmt::format("is {0:g} m, too thick for a basket. Did you mean \"{0:g} mm\"?", diameter));
    }
    return {materials.named(table, "material", Use::bar), std::numbers::pi * diameter * diameter / 4};
}

std::vector<WallSpec::Course> read_courses(Table& model) {
    std::vector<WallSpec::Course> courses;
    for (Table& table : model.tables("courses", true)) {
        WallSpec::Course course{0, table.quantity("width", measure::size),
                                table.quantity("height", measure::size)};
        const auto setback = table.optional_quantity("setback", measure::offset);
        if (courses.empty()) {
            if (std::abs(setback.value_or(0)) > 0)
                table.fail("setback", "is given, but no course lies below this one.");
        } else {
            const WallSpec::Course& below = courses.back();
            course.front = setback ? below.front + *setback : below.back() - course.width;
            if (std::min(course.back(), below.back()) - std::max(course.front, below.front) <
                1e-3 * course.width) {
                table.fail("setback", fmt::format("is {}, so the course does not rest on the one below.",
                                                  table.written("setback")));
            }
        }
        courses.push_back(course);
    }
    return courses;
}

WallSpec::Backfill read_backfill(Table& table, const Materials& materials, const WallSpec& wall) {
    const Material soil = materials.named(table, "material", Use::solid);
    WallSpec::Backfill backfill{soil, table.quantity("wall_friction", measure::friction, friction_of(soil)),
                                table.quantity("surcharge", measure::strength, 0),
                                table.quantity("extent", measure::size, 2 * wall.height())};
    if (backfill.extent < 1.5 * wall.height() * std::tan(wall.batter)) {
        table.fail("extent",
                   fmt::format("is {}, too short to clear the leaning wall.", table.written("extent")));
    }
    return backfill;
}

WallSpec::Foundation read_foundation(Table& model, const Materials& materials, const WallSpec& wall) {
    const double reach = std::max(wall.height(), wall.courses.empty() ? 0 : 1.5 * wall.courses[0].width);
    WallSpec::Foundation foundation{{}, wall.joint_friction, reach, reach};
    std::optional<Table> table = optional_table(model, "foundation");
    if (!table) return foundation;
    if (table->has("material")) {
        foundation.material = materials.named(*table, "material", Use::solid);
        foundation.base_friction = friction_of(*foundation.material);
    }
    foundation.base_friction = table->quantity("base_friction", measure::friction, foundation.base_friction);
    foundation.depth = table->quantity("depth", measure::size, reach);
    foundation.extent = table->quantity("extent", measure::size, reach);
    return foundation;
}

/// The strength is ASTM A975's least for a connection. The stiffness reaches it after about 4 mm.
/// Welded mesh hands its pull to the lacing through the welds on its edge, and these may be weaker.
WallSpec::Lacing read_lacing(Table& model, const std::optional<Material>& mesh) {
    if (model.is_text("lacing", "none")) return {};
    WallSpec::Lacing lacing{mesh ? 20.4e3 : 0, 5e6};
    if (const auto* welded =
            std::get_if<WeldedSpec>(mesh ? std::get_if<WireMeshSpec>(&mesh->law) : nullptr)) {
        lacing.strength = std::min(lacing.strength, welded->edge_strength());
    }
    if (std::optional<Table> table = model.table("lacing")) {
        lacing.strength = table->quantity("strength", measure::spring, lacing.strength);
        lacing.stiffness = table->quantity("stiffness", measure::modulus, lacing.stiffness);
    }
    return lacing;
}

}  // namespace

BasketParts read_basket_parts(Table& model, const Materials& materials) {
    BasketParts parts;
    if (!model.is_text("mesh", "none")) parts.mesh = materials.named(model, "mesh", Use::wire_mesh);
    parts.infill = materials.named(model, "infill", Use::solid);
    if (std::optional<Table> frame = optional_table(model, "frame"))
        parts.frame = read_bar(*frame, materials);
    return parts;
}

WallSpec read_wall(Table& model, const Materials& materials) {
    WallSpec wall;
    wall.length = model.quantity("length", measure::size);
    wall.batter = model.quantity("batter", {dimension::angle, Range::from(0, 30)}, 0);
    wall.element_size = model.quantity("element_size", measure::size, 0.25);
    wall.basket_length = model.quantity("basket_length", measure::size, 2);
    wall.diaphragm_spacing = model.is_text("diaphragm_spacing", "none")
                                 ? wall.basket_length
                                 : model.quantity("diaphragm_spacing", measure::size, 1);
    wall.courses = read_courses(model);
    wall.baskets = read_basket_parts(model, materials);
    wall.joint_friction = model.quantity("joint_friction", measure::friction,
                                         std::min(35 * degree, friction_of(wall.baskets.infill)));
    wall.lacing = read_lacing(model, wall.baskets.mesh);
    if (std::optional<Table> ties = optional_table(model, "ties")) {
        wall.ties = {read_bar(*ties, materials), static_cast<int>(ties->integer("levels", 1, 100, 2)),
                     ties->quantity("spacing", measure::size, 1.0 / 3)};
    }
    if (std::optional<Table> backfill = optional_table(model, "backfill")) {
        wall.backfill = read_backfill(*backfill, materials, wall);
    }
    wall.foundation = read_foundation(model, materials, wall);

    double least_span = std::min({wall.length, wall.basket_length, wall.diaphragm_spacing});
    for (const WallSpec::Course& course : wall.courses) least_span = std::min(least_span, course.height);
    if (wall.element_size > 0.999 * least_span) {
        model.warn("element_size",
                   "leaves some panels one element across, so they cannot bulge, and ties have "
                   "nothing to hold. Use at most a quarter of a panel's side.");
    }
    return wall;
}

}  // namespace jakago
