// What surrounds and loads a wall.
#include <fmt/format.h>

#include "host/site/wall.hpp"

namespace jakago {
namespace {

void read_layers(Table& table, const Materials& materials, const WallSpec& wall,
                 WallSpec::Backfill& backfill) {
    double level = wall.courses.empty() ? 0 : wall.crest().y - backfill.below_crest;
    for (Table& layer : table.tables("layers")) {
        level -= layer.quantity("thickness");
        backfill.layers.push_back({materials.named(layer, "material", Materials::Use::solid), level});
    }
    backfill.layers.push_back({materials.named(table, "material", Materials::Use::solid), -unlimited});
}

/// From (0, 0), through the points of the table `surface`.
design::Polyline read_points(Table& table) {
    design::Polyline surface{{0, 0}};
    std::optional<Table> points = table.table("surface");
    if (!points) return surface;
    if (table.has("slope") || table.has("slope_length"))
        table.fail("surface", "is given as well as a slope. Give one of them.");
    const std::vector<double> x = points->quantities("distance");
    const std::vector<double> y = points->quantities("rise");
    if (x.size() != y.size() || std::ranges::adjacent_find(x, std::greater_equal()) != x.end())
        points->fail("distance", "must grow from entry to entry, and have one for each rise.");
    for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) surface.push_back({x[i], y[i]});
    return surface;
}

void check_steepness(Table& table, const design::Polyline& surface, const Material& soil) {
    const char* key = table.has("surface") ? "surface" : "slope";
    const double steepest = design::steepest_of(surface);
    if (steepest > 45.01 * degree) {
        table.fail(key, "is steeper than 45 deg in places.");
    } else if (steepest > 0 && steepest >= friction_of(soil) && cohesion_of(soil) == 0) {
        table.warn(key, "is as steep as the soil's friction angle, so the ground cannot stand by itself.");
    }
}

design::Polyline read_surface(Table& table, const WallSpec& wall, const Material& soil) {
    design::Polyline surface = read_points(table);
    if (!table.has("surface")) {
        const double slope = table.quantity("slope");
        const double run = table.quantity("slope_length", 50 * wall.height());
        if (slope > 0) surface.push_back({run, run * std::tan(slope)});
    }
    if (std::ranges::min(surface, {}, &Planar::y).y < -wall.height() / 2)
        table.fail("surface", "falls by more than half the wall's height.");
    check_steepness(table, surface, soil);
    return surface;
}

/// A slope falls from the end of its berm, by default as far as the wall is high.
design::Polyline read_ground_in_front(Table& table, const WallSpec& wall) {
    design::Polyline surface = read_points(table);
    if (std::ranges::max(surface, {}, &Planar::y).y > 0)
        table.fail("surface",
                   "rises above the ground at the wall. Count on no more than that: give a rise of 0.");
    const double slope = table.quantity("slope");
    const double berm = table.quantity("berm");
    const std::optional<double> run = table.optional_quantity("slope_length");
    if ((berm > 0 || run) && !table.has("slope"))
        table.fail(run ? "slope_length" : "berm", "is given, but no slope.");
    if (slope > 0 && !table.has("surface")) {
        const double length = run.value_or(wall.height() / std::tan(std::max(slope, 10 * degree)));
        if (berm > 0) surface.push_back({berm, 0});
        surface.push_back({berm + length, -length * std::tan(slope)});
    }
    return surface;
}

/// A line load is spread over a width, because soil could not carry it on a line. Within `reach` a load moves
/// the wall, so it must be simulated.
WallSpec::Strip read_strip(Table& load, double extent, double reach) {
    const double start = load.quantity("distance");
    WallSpec::Strip strip;
    if (load.has("force") == load.has("pressure")) load.fail("", "needs exactly one of pressure and force.");
    if (load.has("force")) {
        const double width = load.quantity("width", 0.5);
        const double from = std::max(start - width / 2, 0.0);
        strip = {from, from + width, load.quantity("force") / width};
    } else {
        strip = {start, start + load.quantity("width"), load.quantity("pressure", 0)};
    }
    strip.action = load.choice_of<design::Action>("action");
    if (load.has("force") && strip.pressure > 0 && strip.pressure * (strip.to - strip.from) < 100)
        load.warn_of_unit("force", "is under 100 N/m. Is a unit such as \"kN/m\" missing?");
    if (strip.to <= extent) return strip;
    const std::string past = fmt::format(
        "puts some of the load past the {:g} m of backfill that are simulated. Raise backfill.extent.",
        extent);
    std::max(strip.from, extent) < reach ? load.fail("distance", past) : load.warn("distance", past);
    return strip;
}

/// The default shrinks to fit the plan.
double read_extent(Table& table, double usual, double least, double room) {
    const double extent = table.quantity("extent", std::max(std::min(usual, room), least));
    if (extent > room) {
        table.fail(
            "extent",
            fmt::format("is {:.3g} m, but at the plan's tightest bend there is room for {:.3g} m. Lengthen "
                        "the pieces beside the corner, or widen the arc.",
                        extent, std::max(room, 0.0)));
    }
    return extent;
}

WallSpec::Backfill read_backfill(Table& table, const Materials& materials, WallSpec& wall, double room) {
    WallSpec::Backfill backfill;
    backfill.below_crest = table.quantity("below_crest");
    if (backfill.below_crest > 0.9 * wall.height() && !wall.courses.empty())
        table.fail("below_crest", "leaves less than a tenth of the wall's height filled.");
    read_layers(table, materials, wall, backfill);
    if (!std::ranges::all_of(backfill.layers, [](const WallSpec::Layer& layer) {
            return soil_of(layer.material).has_value();
        }))
        table.warn("material",
                   "has a layer with no friction angle, so the wall has no classical checks. Give it law = "
                   "\"mohr-coulomb\".");
    double friction = unlimited;
    for (const WallSpec::Layer& layer : backfill.layers)
        friction = std::min(friction, friction_of(layer.material));
    backfill.wall_friction = table.quantity("wall_friction", 2 * friction / 3);
    backfill.surcharge = table.quantity("surcharge");
    backfill.surcharge_action = table.choice_of<design::Action>("surcharge_action", usual_action(wall));
    backfill.compaction = table.quantity("compaction", 0);
    backfill.lift = table.quantity("lift", backfill.compaction > 0 ? 0.3 : 0);
    backfill.passes = backfill.compaction > 0 || table.has("passes") ? table.count("passes") : 0;
    if (backfill.passes > 0 && backfill.compaction == 0) table.fail("passes", "is given, but no compaction.");
    backfill.surface = read_surface(table, wall, backfill.layers.front().material);
    backfill.is_endless = backfill.surface.size() > 1 && !table.has("surface") && !table.has("slope_length");

    double longest_tail = 0;
    for (WallSpec::Course& course : wall.courses) {
        if (!course.tail) continue;
        longest_tail = std::max(longest_tail, course.tail->length);
        if (course.tail->friction < 0) course.tail->friction = std::atan(0.8 * std::tan(friction));
    }
    const double height = wall.height();
    backfill.extent = read_extent(table, std::max(2 * height, longest_tail + height),
                                  std::max(0.9 * height, longest_tail + height / 4), room);
    if (backfill.extent < 1.5 * height * std::tan(wall.batter) ||
        backfill.extent < longest_tail + wall.element_size)
        table.fail("extent", fmt::format("is {}, too short to clear the leaning wall and its tails.",
                                         table.written("extent")));
    backfill.most_extent = table.has("extent") ? backfill.extent : room;
    for (Table& load : table.tables("loads"))
        backfill.strips.push_back(read_strip(load, backfill.extent, std::min(height, room)));
    return backfill;
}

void read_strata(Table& table, const Materials& materials, WallSpec::Foundation& foundation) {
    double level = 0;
    for (Table& layer : table.tables("layers")) {
        level -= layer.quantity("thickness");
        foundation.layers.push_back({materials.named(layer, "material", Materials::Use::solid), level});
    }
    if (table.has("material"))
        foundation.material = materials.named(table, "material", Materials::Use::solid);
    for (const char* key : {"layers", "slope", "surface"}) {
        if (table.has(key) && !foundation.material)
            table.fail(key, "needs the foundation to have a material.");
    }
}

/// Undrained ground grips the base by adhesion alone, unless the scene gives it friction.
void read_base(Table& table, WallSpec::Foundation& foundation) {
    std::optional<SoilStrength> soil;
    if (foundation.material) {
        soil = soil_of(foundation.material_at(0));
        foundation.base_friction = friction_of(foundation.material_at(0));
        if (!soil && !table.has("base_friction"))
            table.warn("base_friction",
                       "is taken as 35 deg, since the foundation has no friction angle. Give it.");
    }
    foundation.has_base_friction = table.has("base_friction");
    foundation.base_friction = table.quantity("base_friction", foundation.base_friction);
    const bool undrained = soil && soil->friction < 1e-3 && foundation.base_friction < 1e-3;
    foundation.adhesion = table.quantity("adhesion", undrained ? soil->cohesion : 0);
    if (soil && foundation.adhesion > soil->cohesion)
        table.fail("adhesion", fmt::format("is more than the foundation's own cohesion of {:g} kPa.",
                                           soil->cohesion / 1e3));
    foundation.bearing_capacity = table.optional_quantity("bearing_capacity");
    foundation.allowable_pressure = table.optional_quantity("allowable_pressure");
}

WallSpec::Foundation read_foundation(Table& model, const Materials& materials, const WallSpec& wall,
                                     double room) {
    const double reach = std::max(wall.height(), wall.courses.empty() ? 0 : 1.5 * wall.courses[0].width);
    WallSpec::Foundation foundation{{}, wall.joint_friction, reach, reach};
    std::optional<Table> table = model.table("foundation");
    if (!table) return foundation;
    read_strata(*table, materials, foundation);
    read_base(*table, foundation);
    foundation.surface = read_ground_in_front(*table, wall);
    if (foundation.material) check_steepness(*table, foundation.surface, foundation.material_at(0));

    const double fall = foundation.greatest_fall();
    const double deepest_layer = foundation.layers.empty() ? 0 : -foundation.layers.back().base;
    foundation.has_firm_base = table->has("depth");
    foundation.depth =
        table->quantity("depth", std::max(reach + fall, std::min(deepest_layer + reach / 2, 3 * reach)));
    if (foundation.depth < 1.1 * fall) table->fail("depth", "does not reach below the ground in front.");
    const double ahead = foundation.surface.back().x;
    foundation.extent = read_extent(*table, reach + ahead, reach / 3, foundation.material ? room : unlimited);
    foundation.most_extent = table->has("extent") ? foundation.extent : room;
    if (foundation.extent < ahead)
        table->warn("extent",
                    "ends before the ground in front does, so only a part of its slope is simulated.");

    const double embedment = table->quantity("embedment");
    foundation.embedment = embedment - table->quantity("excavation");
    if (embedment > 0 && !foundation.material)
        table->fail("embedment", "needs a material for the ground in front.");
    if (embedment > 0.75 * wall.height()) table->fail("embedment", "buries over three quarters of the wall.");
    if (foundation.embedment < -1e-9)
        table->fail("excavation",
                    "is deeper than the embedment, and would undermine the toe. Give a trench as a surface.");
    foundation.embedment = std::max(foundation.embedment, 0.0);
    return foundation;
}

void read_loads_on_crest(Table& model, WallSpec& wall) {
    wall.crest_load = model.quantity("crest_load");
    wall.crest_action = model.choice_of<design::Action>("crest_load_action", usual_action(wall));
    if (std::optional<Table> table = model.table("barrier")) {
        wall.barrier = {table->quantity("force"), table->quantity("height"),
                        table->choice_of<design::Action>("action")};
        if (wall.barrier->force > 0 && wall.barrier->force < 100)
            table->warn_of_unit(
                "force", fmt::format("is only {0:g} N/m. Did you mean \"{0:g} kN/m\"?", wall.barrier->force));
    }
}

void require_permeabilities(Table& water, const WallSpec& wall) {
    std::set<std::string> names;
    const auto note = [&](const Material& solid) {
        if (!solid.permeability && !solid.name.empty()) names.insert('"' + solid.name + '"');
    };
    for (const WallSpec::Course& course : wall.courses) note(course.parts.infill);
    for (const WallSpec::Layer& layer : wall.foundation.strata()) note(layer.material);
    for (const WallSpec::Layer& layer :
         wall.backfill ? wall.backfill->layers : std::vector<WallSpec::Layer>())
        note(layer.material);
    if (!names.empty())
        water.fail("seepage",
                   fmt::format("is true, so {} must have a permeability.", fmt::join(names, " and ")));
}

void read_water_and_earthquake(Table& model, WallSpec& wall) {
    if (std::optional<Table> water = model.table("water")) {
        const double behind = water->quantity("level");
        const bool seeps = water->flag("seepage");
        const double usual_front =
            std::min(behind, wall.foundation.embedment - wall.foundation.greatest_fall());
        wall.water = {water->quantity("front", usual_front), behind, water->quantity("unit_weight"), seeps};
        if (seeps) require_permeabilities(*water, wall);
    }
    if (std::optional<Table> quake = model.table("earthquake")) {
        const double horizontal = quake->quantity("horizontal");
        wall.earthquake = {
            horizontal,
            quake->quantity("vertical", wall.required.code->conventions.vertical_earthquake * horizontal)};
    }
}

}  // namespace

void read_wall_site(Table& model, const Materials& materials, WallSpec& wall, bool straight) {
    double behind = 0;
    double ahead = 0;
    for (const WallSpec::Course& course : wall.courses) {
        behind = std::max(behind, wall.tilted(course.back(), course.top()).x);
        ahead = std::max(ahead, -course.front);
    }
    behind = (straight ? unlimited : wall.room(true)) - behind;
    ahead = (straight ? unlimited : wall.room(false)) - ahead;
    if (std::optional<Table> backfill = model.table("backfill")) {
        wall.backfill = read_backfill(*backfill, materials, wall, behind);
    } else if (std::min(behind, ahead) < 0) {
        model.fail("plan", "bends too tightly for the width of the wall.");
    }
    wall.foundation =
        read_foundation(model, materials, wall, wall.backfill ? ahead : std::min(ahead, behind));
    read_loads_on_crest(model, wall);
    read_water_and_earthquake(model, wall);
}

design::Action usual_action(const WallSpec& wall) {
    return wall.required.code->is_global() ? design::Action::permanent : design::Action::variable;
}

}  // namespace jakago
