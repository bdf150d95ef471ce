#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

LoadSpec::Displacement read_displacement(Table& load, Space& space) {
    LoadSpec::Displacement displacement;
    std::optional<Table> table = load.table("displacement");
    if (!table) return displacement;
    if (table->keys().empty()) load.fail("displacement", "is empty. Give any of x, y and z.");
    for (int i = 0; i < 6; ++i) {
        displacement[i] = table->optional_quantity(dof_names[i]);
        if (i >= 2 && i <= 4 && std::abs(displacement[i].value_or(0)) > 0)
            space.note_depth(*table, dof_names[i]);
    }
    return displacement;
}

/// One number is a moment about z.
Point read_moment(Table& load, Space& space) {
    if (!load.is_list("moment")) return {0, 0, load.quantity("moment")};
    const std::vector<double> about = load.quantities("moment");
    if (about.size() != 3) {
        load.fail("moment", "must be one moment about z, or a list of three.");
        return {};
    }
    if (std::abs(about[0]) + std::abs(about[1]) > 0) space.note_depth(load, "moment");
    return {about[0], about[1], about[2]};
}

LoadSpec read_load(Table& table, Space& space) {
    LoadSpec load{table.reference("group"), {}};
    int actions = 0;
    const auto has = [&](std::string_view key) { return table.has(key) && ++actions > 0; };
    if (has("pressure")) load.action = LoadSpec::Pressure{table.quantity("pressure")};
    if (has("force")) load.action = LoadSpec::Force{space.vector(table, "force")};
    if (has("moment")) load.action = LoadSpec::Moment{read_moment(table, space)};
    if (has("displacement")) load.action = read_displacement(table, space);
    if (actions != 1) table.fail("", "needs exactly one of pressure, force, moment and displacement.");
    return load;
}

void read_initial_stress(Table& table, StagePlan& plan) {
    if (table.has("k0")) {
        const auto k0 = table.is_text("k0", "jaky") ? std::nullopt : table.optional_quantity("k0");
        plan.initial_stress = AtRest{k0, table.quantity("surcharge")};
        plan.gravity = true;
        return;
    }
    std::array<double, 6> components{};
    for (int i = 0; i < 6; ++i) components[i] = table.quantity(tensor_names[i]);
    plan.initial_stress = from_fields<Sym3<double>>(components.data());
}

std::optional<Water> read_water(Table& stage) {
    if (stage.is_text("water", "none")) return Water{};
    std::optional<Table> table = stage.table("water");
    if (!table) return {};
    Water water{{}, table->quantity("unit_weight")};
    if (!table->is_list("level")) {
        water.table.push_back({0, table->quantity("level")});
        return water;
    }
    const std::vector<double> levels = table->quantities("level");
    const std::vector<double> places = table->quantities("x");
    if (!places.empty() && (places.size() != levels.size() ||
                            std::ranges::adjacent_find(places, std::greater_equal()) != places.end())) {
        table->fail("x", "must rise from entry to entry, and have one for each level.");
    }
    for (std::size_t i = 0; i < std::min(places.size(), levels.size()); ++i)
        water.table.push_back({places[i], levels[i]});
    return water;
}

SeepageSpec read_seepage(Table& table) {
    SeepageSpec seepage{{}, table.quantity("unit_weight")};
    for (Table& head : table.tables("heads"))
        seepage.openings.push_back({head.reference("group"), head.quantity("level")});
    for (const Reference& drain : table.references("drains")) seepage.openings.push_back({drain, -unlimited});
    return seepage;
}

Point read_seismic(Table& table, Space& space) {
    Point fraction{};
    for (int axis = 0; axis < 3; ++axis) fraction[axis] = table.quantity(dof_names[axis]);
    if (std::abs(fraction.z) > 0) space.note_depth(table, "z");
    return fraction;
}

RecordKeys read_record_keys(Table& table) {
    RecordKeys keys{{}, table.optional_quantity("time_step"), {}};
    if (table.has("unit")) keys.unit = table.choice("unit");
    if (table.is_text("column")) {
        keys.column = table.text("column");
    } else if (table.has("column")) {
        keys.column = table.integer("column");
    }
    return keys;
}

std::optional<Shaking> read_shaking(Table& stage, Space& space) {
    std::optional<Table> table = stage.table("shaking");
    if (!table) return {};
    const RecordKeys keys = read_record_keys(*table);
    const std::string axis = table->choice("direction");
    if (axis == "z") space.note_depth(*table, "direction");
    Shaking shaking{{{0, 1}, {0, 0}}};
    shaking.direction[axis.empty() ? 0 : axis[0] - 'x'] = table->quantity("scale");
    const std::filesystem::path path = table->path("path");
    if (path.empty() || keys.unit == "" || std::isnan(keys.time_step.value_or(0))) return shaking;
    try {
        shaking.record = read_record(path, keys, table->encoding());
    } catch (const InputError& error) {
        table->fail("path", fmt::format("cannot be used: {}", error.what()));
    }
    const Record& record = shaking.record;
    for (const std::string& warning : record.warnings) table->warn("path", "needs a look: " + warning);
    if (record.is_vertical && axis == "x")
        table->warn("path", fmt::format("is a vertical component, {}, but it shakes the model along x.",
                                        record.component));
    const double peak = norm(shaking.direction) * std::abs(record.accelerations[record.peak()]);
    if (peak > 5 * gravity)
        table->warn("path",
                    fmt::format("peaks at {:.3g} g. If it is in cm/s2, add unit = \"gal\".", peak / gravity));
    return shaking;
}

void read_damping(Table& table, Dynamics& dynamics) {
    if (table.has("ratio") || table.has("frequency")) {
        const double ratio = table.quantity("ratio");
        const double circular = 2 * std::numbers::pi * table.quantity("frequency");
        dynamics.mass_damping = ratio * circular;
        dynamics.stiffness_damping = ratio / circular;
    } else {
        dynamics.mass_damping = table.quantity("mass");
        dynamics.stiffness_damping = table.quantity("stiffness");
        dynamics.has_own_stiffness_damping = table.has("stiffness");
    }
}

Dynamics read_dynamics(Table& table, int increments, Space& space) {
    constexpr double most_outputs = 1e6;
    Dynamics dynamics{.outputs = increments > 1 ? increments : 0,
                      .frames = table.count("frames"),
                      .shaking = read_shaking(table, space)};
    dynamics.duration = dynamics.shaking
                            ? table.quantity("duration", std::max(dynamics.shaking->record.duration(), 1e-9))
                            : table.quantity("duration");
    if (dynamics.duration > 1e7)
        table.fail("duration", "is months, but a dynamic stage follows every wave. Is it a consolidation?");
    if (const auto interval = table.optional_quantity("interval")) {
        const double outputs = std::ceil(dynamics.duration / *interval - 1e-6);
        if (outputs > most_outputs) table.fail("interval", "asks for over a million rows of history.");
        if (outputs <= most_outputs) dynamics.outputs = std::max(1, static_cast<int>(outputs));
    }
    if (std::optional<Table> damping = table.table("damping")) read_damping(*damping, dynamics);
    return dynamics;
}

/// Its `increments` are steps in time.
void read_consolidation(Table& table, StageSpec& stage) {
    constexpr int usual_steps = 20;
    constexpr double most_steps = 1e4;
    Consolidation& plan =
        stage.plan.consolidation.emplace(Consolidation{table.quantity("duration"), usual_steps});
    if (table.has("increments")) plan.steps = std::exchange(stage.plan.increments, 1);
    if (const auto interval = table.optional_quantity("interval")) {
        const double steps = std::ceil(plan.duration / *interval - 1e-6);
        if (steps > most_steps) table.fail("interval", "asks for over 10,000 steps in time.");
        if (steps <= most_steps) plan = {plan.duration, std::max(1, static_cast<int>(steps)), true};
    }
    stage.drains = table.references("drains");
    if (stage.plan.sets_datum)
        table.fail("datum", "is given in a consolidation. Give it a stage of its own.");
}

BoulderSpec read_boulder(Table& table, Space& space) {
    const BoulderSpec boulder{table.quantity("mass"), table.quantity("diameter"),
                              std::tan(table.quantity("friction")), space.vector(table, "centre"),
                              space.vector(table, "velocity")};
    const double density = boulder.mass / std::pow(boulder.diameter, 3) * 6 / std::numbers::pi;
    if (density < 300 || density > 3e4)
        table.warn("mass", fmt::format("makes a ball of {:.3g} kg/m3. Check it and the diameter.", density));
    return boulder;
}

void read_motion(Table& table, StageSpec& stage, Space& space) {
    stage.absorb = table.references("absorb");
    if (table.has("free_field")) stage.free_field = table.references("free_field");
    for (Table& one : table.tables("velocities"))
        stage.velocities.push_back({one.reference("group"), space.vector(one, "velocity")});
    if (std::optional<Table> boulder = table.table("boulder")) stage.boulder = read_boulder(*boulder, space);
    if (auto& dynamics = stage.plan.dynamics; stage.boulder && dynamics && dynamics->outputs == 0)
        dynamics->outputs = 500;  // so that the peak force is not missed
}

}  // namespace

StageSpec read_stage(Table& table, std::size_t index, Space& space) {
    StageSpec stage{{table.text("name", fmt::format("stage {}", index + 1)), table.count("increments"),
                     table.flag("gravity"), table.flag("datum")},
                    table.place(),
                    {},
                    table.references("add"),
                    table.references("remove")};
    StagePlan& plan = stage.plan;
    if (std::optional<Table> stress = table.table("initial_stress")) read_initial_stress(*stress, plan);
    plan.water = read_water(table);
    if (std::optional<Table> seepage = table.table("seepage")) stage.seepage = read_seepage(*seepage);
    if (stage.seepage && plan.water) table.fail("seepage", "is given as well as water. Give one of them.");
    if (std::optional<Table> roller = table.table("compaction"))
        stage.compaction = {roller->reference("group"), roller->quantity("line_load")};
    if (stage.compaction && table.has("initial_stress"))
        table.fail("compaction", "is given as well as an initial stress. Give it a stage of its own.");
    if (std::optional<Table> seismic = table.table("seismic")) plan.seismic = read_seismic(*seismic, space);
    for (Table& load : table.tables("loads")) stage.loads.push_back(read_load(load, space));

    const std::string analysis = table.choice("analysis");
    if (analysis == "dynamic") {
        plan.dynamics = read_dynamics(table, plan.increments, space);
        read_motion(table, stage, space);
    } else {
        if (analysis == "consolidation") read_consolidation(table, stage);
        for (const std::string_view key : {"duration", "interval", "frames", "damping", "shaking", "absorb",
                                           "free_field", "velocities", "boulder"}) {
            const bool is_of_time = key == "duration" || key == "interval";
            if (table.has(key) && !analysis.empty() && !(is_of_time && plan.consolidation))
                table.fail(key,
                           fmt::format("is given, but only a stage with analysis = \"dynamic\"{} has it.",
                                       is_of_time ? " or \"consolidation\"" : ""));
        }
    }
    if (table.has("drains") && !plan.consolidation)
        table.fail("drains", "are given, but only a stage with analysis = \"consolidation\" has them.");
    plan.arc_length = table.choice("control") == "arc-length";
    if (plan.arc_length && analysis != "static")
        table.fail("control", "is \"arc-length\", which only a static stage can have.");
    plan.finds_safety = analysis == "safety";
    for (const char* key : {"add", "remove", "initial_stress", "compaction", "datum"}) {
        if (plan.finds_safety && table.has(key))
            table.fail(
                key,
                "is given, but a safety stage leaves the state as it found it. Give it a stage of its own.");
    }
    return stage;
}

}  // namespace jakago
