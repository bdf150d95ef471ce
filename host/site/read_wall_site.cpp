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

/// With a `ground`, these keys would say again what that does.
void refuse_shorthand(Table& table, std::initializer_list<const char*> keys) {
    for (const char* key : keys) {
        if (table.has(key))
            table.fail(key, "is given as well as model.ground, which describes the same. Leave it out.");
    }
}

void read_backfill_shorthand(Table& table, const Materials& materials, WallSpec& wall) {
    WallSpec::Backfill& backfill = wall.backfill.value();
    backfill.below_crest = table.quantity("below_crest");
    if (!wall.courses.empty() && backfill.below_crest > 0.9 * wall.courses.back().top())
        table.fail("below_crest", "leaves less than a tenth of the wall's height filled.");
    read_layers(table, materials, wall, backfill);
    if (!std::ranges::all_of(backfill.layers, [](const WallSpec::Layer& layer) {
            return soil_of(layer.material).has_value();
        }))
        table.warn("material",
                   "has a layer with no friction angle, so the wall has no classical checks. Give it law = "
                   "\"mohr-coulomb\".");
    wall.crack = read_crack(table);
    backfill.surcharge = table.quantity("surcharge");
    backfill.surcharge_action = table.choice_of<design::Action>("surcharge_action", usual_action(wall));
    backfill.surface = read_surface(table, wall, backfill.layers.front().material);
    backfill.is_endless = backfill.surface.size() > 1 && !table.has("surface") && !table.has("slope_length");
}

void read_backfill(Table& table, const Materials& materials, WallSpec& wall, double room) {
    WallSpec::Backfill& backfill = wall.backfill.emplace(WallSpec::Backfill{});
    if (wall.ground) {
        refuse_shorthand(table, {"material", "layers", "below_crest", "slope", "slope_length", "surface",
                                 "surcharge", "surcharge_action", "loads", "crack"});
    } else {
        read_backfill_shorthand(table, materials, wall);
    }
    if (table.has("reinforced")) {
        backfill.reinforced = materials.named(table, "reinforced", Materials::Use::solid);
        if (!wall.has_tails()) table.fail("reinforced", "is given, but no course has a tail.");
    }
    backfill.has_wall_friction = table.has("wall_friction");
    backfill.wall_friction = table.quantity("wall_friction", 0);
    backfill.compaction = table.quantity("compaction", 0);
    backfill.lift = table.quantity("lift", backfill.compaction > 0 ? 0.3 : 0);
    backfill.passes = backfill.compaction > 0 || table.has("passes") ? table.count("passes") : 0;
    if (backfill.passes > 0 && backfill.compaction == 0) table.fail("passes", "is given, but no compaction.");

    double longest_tail = 0;
    for (const WallSpec::Course& course : wall.courses) {
        if (course.tail)
            longest_tail =
                std::max(longest_tail, course.toe.x + course.tail->length - wall.courses.back().toe.x);
    }
    const double height = wall.height();
    backfill.extent = read_extent(table, std::max(2 * height, longest_tail + height),
                                  std::max(0.9 * height, longest_tail + height / 4), room);
    if (backfill.extent < 1.5 * height * std::tan(wall.batter) ||
        backfill.extent < longest_tail + wall.element_size)
        table.fail("extent", fmt::format("is {}, too short to clear the leaning wall and its tails.",
                                         table.written("extent")));
    backfill.most_extent = table.has("extent") ? backfill.extent : room;
    for (Table& load : wall.ground ? std::vector<Table>() : table.tables("loads"))
        backfill.strips.push_back(read_strip(load, backfill.extent, std::min(height, room)));
}

void read_foundation_shorthand(Table& table, const Materials& materials, WallSpec& wall) {
    WallSpec::Foundation& foundation = wall.foundation;
    double level = 0;
    for (Table& layer : table.tables("layers")) {
        level -= layer.quantity("thickness");
        foundation.layers.push_back({materials.named(layer, "material", Materials::Use::solid), level});
    }
    foundation.is_rigid = !table.has("material");
    if (!foundation.is_rigid)
        foundation.layers.push_back({materials.named(table, "material", Materials::Use::solid), -unlimited});
    for (const char* key : {"layers", "slope", "surface"}) {
        if (table.has(key) && foundation.is_rigid)
            table.fail(key, "needs the foundation to have a material.");
    }
    foundation.surface = read_ground_in_front(table, wall);
    if (!foundation.is_rigid) check_steepness(table, foundation.surface, foundation.layers[0].material);

    const double embedment = table.quantity("embedment");
    if (embedment > 0 && foundation.is_rigid)
        table.fail("embedment", "needs a material for the ground in front.");
    if (!wall.courses.empty() && embedment > 0.75 * wall.courses_of(0).back().top())
        table.fail("embedment", "buries over three quarters of the wall.");
    if (embedment < foundation.excavation - 1e-9)
        table.fail("excavation",
                   "is deeper than the embedment, and would undermine the toe. Give a trench as a surface.");
    foundation.embedment = std::max(embedment - foundation.excavation, 0.0);
    foundation.has_firm_base = table.has("depth");
    foundation.depth = table.quantity("depth", 0);
    if (foundation.has_firm_base && foundation.depth < 1.1 * foundation.greatest_fall())
        table.fail("depth", "does not reach below the ground in front.");
}

void read_foundation(Table& table, const Materials& materials, WallSpec& wall) {
    WallSpec::Foundation& foundation = wall.foundation;
    foundation.excavation = table.quantity("excavation");
    if (wall.ground) {
        refuse_shorthand(
            table, {"material", "layers", "embedment", "slope", "berm", "slope_length", "surface", "depth"});
    } else {
        read_foundation_shorthand(table, materials, wall);
    }
    foundation.has_base_friction = table.has("base_friction");
    foundation.base_friction = table.quantity("base_friction", wall.joint_friction);
    foundation.has_adhesion = table.has("adhesion");
    foundation.adhesion = table.quantity("adhesion", 0);
    foundation.bearing_capacity = table.optional_quantity("bearing_capacity");
    foundation.allowable_pressure = table.optional_quantity("allowable_pressure");
}

void check_base(Table& table, const WallSpec::Foundation& foundation) {
    if (!foundation.material) return;
    const std::optional<SoilStrength> soil = soil_of(*foundation.material);
    if (!soil && !foundation.has_base_friction)
        table.warn("base_friction",
                   "is taken as 35 deg, since the foundation has no friction angle. Give it.");
    if (soil && foundation.adhesion > soil->cohesion)
        table.fail("adhesion", fmt::format("is more than the foundation's own cohesion of {:g} kPa.",
                                           soil->cohesion / 1e3));
}

/// How much of it is meshed. A survey may reach much further than the wall matters.
void choose_foundation_size(Table& table, WallSpec& wall, double room) {
    WallSpec::Foundation& foundation = wall.foundation;
    const double reach = std::max(wall.height(), wall.courses.empty() ? 0 : 1.5 * wall.courses[0].width);
    const double ahead = std::max(std::min(foundation.surface.back().x, wall.ground ? 3 * reach : unlimited),
                                  wall.river && wall.river->apron ? wall.river->apron->length : 0);
    foundation.extent = read_extent(table, reach + ahead, reach / 3, foundation.is_rigid ? unlimited : room);
    foundation.most_extent = table.has("extent") ? foundation.extent : room;
    if (wall.river && wall.river->apron && foundation.extent < wall.river->apron->length + wall.element_size)
        table.fail("extent", "does not reach past the apron.");
    if (foundation.extent < ahead)
        table.warn("extent",
                   "ends before the ground in front does, so only a part of its slope is simulated.");
    if (foundation.has_firm_base && wall.river && foundation.depth < 1.1 * foundation.greatest_fall())
        table.fail("depth", "does not reach below the scour.");
    if (foundation.has_firm_base || !table.is_sound()) return;
    const std::vector<WallSpec::Layer> layers = wall.strata.under({0, -1e-3});
    const double deepest = layers.size() < 2 ? 0 : -layers.end()[-2].base;
    const double fall =
        -std::ranges::min(design::part_of(foundation.surface, 0, ahead + reach), {}, &Planar::y).y;
    foundation.depth = std::max(reach + fall, std::min(deepest + reach / 2, 3 * reach));
    if (wall.bedrock.empty() || foundation.is_rigid) return;
    const double rock = std::ranges::min(wall.bedrock, {}, &Planar::y).y;
    foundation.has_firm_base = true;
    foundation.depth = std::max({wall.courses[0].heel().y - rock, 1.1 * fall, wall.element_size});
}

/// A ramp is taken in steps. A wall is on a rigid foundation if that is all that touches it.
void take_ground(Table& table, WallSpec& wall) {
    const Ground& ground = *wall.ground;
    if (!ground.reinforcement.empty())
        table.fail("reinforcement", "is for slopes. A wall's is the `tail` of each of its courses.");
    for (const Ground::Load& load : ground.loads) {
        const int steps = load.pressure == load.pressure_at_to ? 1 : 8;
        for (int step = 0; step < steps; ++step) {
            const auto at = [&](double part) { return std::lerp(load.from, load.to, (step + part) / steps); };
            wall.backfill.value().strips.push_back({at(0), at(1), load.at(at(0.5)), load.action});
        }
    }
    wall.bedrock = ground.bedrock;
    wall.crack = ground.crack;
    const auto is_at_toe = [](const Planar& at) { return std::abs(at.y) < 1e-3; };
    wall.foundation.is_rigid = !ground.bedrock.empty() && std::ranges::all_of(ground.bedrock, is_at_toe) &&
                               std::ranges::all_of(design::part_of(ground.surface, -1e7, -1e-4), is_at_toe);
    if (!ground.water.empty())
        wall.water = {
            .unit_weight = ground.water_weight, .before = ground.water_before, .given = ground.water};
    if (ground.water.empty() && !ground.water_before.empty())
        table.fail("drawdown_from", "needs the water_table that it falls to.");
}

/// A force on one place acts over the code's length, and spreads at 45° down through the top course.
double force_per_length(Table& barrier, const WallSpec& wall) {
    const std::optional<double> force = barrier.quantity_if("force", dimension::force);
    if (!force && barrier.has("spacing"))
        barrier.fail("spacing", "is that of posts, so give the force on one, as in \"10 kN\".");
    if (!force) return barrier.quantity("force");
    if (*force < 0) barrier.fail("force", "must not be negative.");
    const double spread = wall.required.code->conventions.impact_length +
                          (wall.courses.empty() ? 1 : 2 * wall.courses.back().height);
    return *force / std::min({spread, barrier.quantity("spacing", unlimited), wall.length()});
}

void read_loads_on_crest(Table& model, WallSpec& wall) {
    wall.crest_load = model.quantity("crest_load");
    wall.crest_action = model.choice_of<design::Action>("crest_load_action", usual_action(wall));
    if (std::optional<Table> table = model.table("barrier")) {
        wall.barrier = {force_per_length(*table, wall), table->quantity("height"),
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
    for (const std::size_t zone : wall.strata.zones()) note(wall.strata.soils[zone]);
    if (!names.empty())
        water.fail("seepage",
                   fmt::format("is true, so {} must have a permeability.", fmt::join(names, " and ")));
}

/// With seepage, a ground's water table gives the levels at the far edges of the mesh.
void read_water(Table& table, WallSpec& wall) {
    const bool seeps = table.flag("seepage");
    if (auto& water = wall.water) {
        refuse_shorthand(table, {"level", "front", "unit_weight", "drawdown_from"});
        water->seeps = seeps;
    } else {
        const double behind = table.quantity("level");
        const double usual_front =
            std::min(behind, wall.foundation.embedment - wall.foundation.greatest_fall());
        water = {table.quantity("front", usual_front), behind, table.quantity("unit_weight"), seeps};
        if (const auto before = table.optional_quantity("drawdown_from")) water->before = {{0, *before}};
    }
    if (!table.is_sound()) return;
    settle(wall);
    if (seeps) require_permeabilities(table, wall);
}

/// Unless the scene has water, it stands at the river's level on both sides.
void read_wall_river(Table& table, const Materials& materials, WallSpec& wall) {
    const double bed = wall.foundation.embedment - (wall.ground ? 0 : wall.foundation.greatest_fall());
    River river = read_river(table, materials, &wall.courses[0].parts,
                             wall.water ? std::optional(wall.water->front - bed) : std::nullopt);
    if (wall.foundation.is_rigid && (river.scour > 0 || river.apron))
        table.fail(river.apron ? "apron" : "scour", "needs the foundation to have a material.");
    if (!table.is_sound()) return;
    if (!wall.water)
        wall.water = {bed + river.depth, bed + river.depth, default_of("wall_water", "unit_weight")};
    wall.river = std::move(river);
    if (!wall.ground) scour(wall);
    settle(wall);
}

void read_pace(Table& model, WallSpec& wall) {
    wall.pace = model.quantity("pace", 0);
    if (wall.pace == 0 || !model.is_sound()) return;
    if (wall.pace < 60)
        model.fail("pace", "is under a minute for each course. Give it a unit, as in \"7 days\".");
    if (wall.water && wall.water->seeps)
        model.fail("pace", "cannot be given with seepage. Give the water table itself.");
    if (std::ranges::none_of(wall.strata.zones(),
                             [&](std::size_t zone) { return drains_slowly(wall.strata.soils[zone]); }))
        model.fail("pace", fmt::format("is given, but no soil has a permeability of {:g} m/s or less.",
                                       most_slow_permeability));
}

void read_earthquake(Table& model, WallSpec& wall) {
    if (std::optional<Table> quake = model.table("earthquake")) {
        const double horizontal = quake->quantity("horizontal");
        wall.earthquake = {
            horizontal,
            quake->quantity("vertical", wall.required.code->conventions.vertical_earthquake * horizontal)};
    }
}

}  // namespace

void read_wall_site(const KindInput& input, WallSpec& wall, bool straight) {
    Table& model = input.model;
    double behind = 0;
    double ahead = 0;
    for (const WallSpec::Course& course : wall.courses) {
        behind = std::max(behind, course.at(course.back(), course.top()).x);
        ahead = std::max(ahead, -course.toe.x - course.front);
    }
    behind = (straight ? unlimited : wall.room(true)) - behind;
    ahead = (straight ? unlimited : wall.room(false)) - ahead;
    std::optional<Table> ground = model.table("ground");
    if (ground) {
        wall.ground = std::make_shared<const Ground>(
            read_ground(*ground, input.materials, usual_action(wall), input.scene));
        input.scene.takes_cohesion_gain = true;
    }
    if (std::optional<Table> backfill =
            ground ? model.table_or_defaults("backfill") : model.table("backfill")) {
        read_backfill(*backfill, input.materials, wall, behind);
    } else if (std::min(behind, ahead) < 0) {
        model.fail("plan", "bends too tightly for the width of the wall.");
    }
    Table foundation = model.table_or_defaults("foundation");
    read_foundation(foundation, input.materials, wall);
    if (ground && ground->is_sound()) take_ground(*ground, wall);
    if (const std::optional<Clash> clash =
            model.is_sound() && !wall.courses.empty() ? settle(wall) : std::nullopt)
        model.fail(clash->key, clash->what);
    check_base(foundation, wall.foundation);
    read_loads_on_crest(model, wall);
    if (std::optional<Table> water = model.table("water")) read_water(*water, wall);
    if (std::optional<Table> river = model.table("river"))
        model.is_sound() && !wall.courses.empty() ? read_wall_river(*river, input.materials, wall)
                                                  : river->abandon();
    choose_foundation_size(foundation, wall, wall.backfill ? ahead : std::min(ahead, behind));
    if (wall.water && wall.water->seeps && wall.ground && model.is_sound()) {
        wall.water->front = design::height_at(wall.water->given, -wall.foundation.extent);
        wall.water->behind =
            design::height_at(wall.water->given, wall.fill_top().x + wall.backfill.value().extent);
    }
    read_pace(model, wall);
    read_earthquake(model, wall);
}

design::Action usual_action(const WallSpec& wall) {
    return wall.required.code->is_global() ? design::Action::permanent : design::Action::variable;
}

}  // namespace jakago
