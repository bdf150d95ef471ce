// A slope's keys. Its supports, loads and reinforcement are those that a user would write, and go at the head
// of the scene's.
#include "host/fem/model/parts.hpp"
#include "host/models/slope/slope.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

/// All the ground above its base.
Ground::Zone read_slope_layer(Table& table, const Materials& materials, const Ground& ground) {
    Ground::Zone layer{materials.named(table, "material", Materials::Use::solid), {}, {}};
    const bool is_flat = !table.has("x") && !table.is_list("level");
    const std::vector<double> x = is_flat ? std::vector{0.0} : table.quantities("x");
    const std::vector<double> y = is_flat ? std::vector{table.quantity("level")} : table.quantities("level");
    if (x.empty() || x.size() != y.size() || std::ranges::adjacent_find(x, std::greater_equal()) != x.end()) {
        table.fail("x", "must grow from entry to entry, and have one for each level.");
        return layer;
    }
    design::Polyline base;
    for (std::size_t i = 0; i < x.size(); ++i) base.push_back({x[i], y[i]});
    layer.outline = design::part_of(base, ground.surface.front().x - 1, ground.surface.back().x + 1);
    const double top = std::max(std::ranges::max(y), ground.surface.back().y) + 1;
    layer.outline.insert(layer.outline.end(),
                         {{layer.outline.back().x, top}, {layer.outline.front().x, top}});
    return layer;
}

/// A vertical face is given the least lean, so that the surface has one level at each x.
void read_bank(Table& model, const Materials& materials, SlopeSpec& slope) {
    auto& [height, run, crest, toe, depth] = slope.bank.emplace(SlopeSpec::Bank{});
    height = model.quantity("height");
    if (model.has("run") == model.has("angle")) model.fail("", "needs exactly one of run and angle.");
    const double angle = model.quantity("angle", 45 * degree);
    run = model.quantity("run", height / std::tan(angle));
    crest = model.quantity("crest", 1.5 * height);
    depth = model.quantity("depth", height / 2);
    toe = model.quantity("toe", height);
    slope.window = {depth > 0 ? -toe : 0, run + crest, -depth};

    Ground& ground = slope.ground;
    const design::Polyline face{{0, 0}, {std::max(run, 1e-6 * height), height}};
    ground.surface = design::part_of(face, slope.window.left, slope.window.right);
    ground.bedrock = {{0, -depth}};
    ground.material = materials.named(model, "material", Materials::Use::solid);
    const Material foundation = model.has("foundation")
                                    ? materials.named(model, "foundation", Materials::Use::solid)
                                    : ground.material;
    if (model.has("foundation") && depth == 0) model.fail("foundation", "is given, but the depth is 0.");
    for (Table& table : model.tables("layers"))
        ground.zones.push_back(read_slope_layer(table, materials, ground));
    slope.is_plain = ground.zones.empty() && ground.material.cohesion_gain + foundation.cohesion_gain == 0;
    if (depth > 0) ground.zones.push_back({foundation, {}, {{0, 0}}});
    std::ranges::reverse(ground.zones);
}

/// A slope is judged only if the scene says what it must meet.
void read_slope_checks(Table& checks, Scene& scene, SlopeSpec& slope) {
    design::Code code = design::read_code(checks, scene);
    design::read_global_factors(checks, code, {"overall"});
    if (checks.has("code") || checks.has("overall") || checks.has("earthquake") || checks.has("combinations"))
        slope.code = code;
    slope.slip = design::read_slip_settings(checks);
    slope.notation = design::read_notation(checks);
    scene.has_us_units = slope.notation.us_units;
    const bool by_code = !code.is_global();
    slope.loads = checks.choice_of<design::Action>(
        "loads", by_code ? design::Action::variable : design::Action::permanent);
}

/// A bar that yields at the layer's strength, and slips on both its faces. A connection that is weaker holds
/// nothing.
PartSpec part_of(const SlopeSpec& slope, std::size_t index, const std::string& place) {
    const design::Reinforcement& layer = slope.ground.reinforcement[index];
    const std::string name = reinforcement_group(index);
    PartSpec part{.group = {name, place},
                  .material = {name, VonMisesSpec{{layer.stiffness, 0}, layer.strength}},
                  .kind = PartSpec::Kind::bar,
                  .tension_only = true};
    for (auto& fibre : part.section.quadrant) fibre.area = 1.0 / 16;
    part.bond = {stiffness_of(slope.ground.material) / slope.element_size, 0, layer.friction, 2, {}};
    if (layer.connection >= layer.strength) part.bond->anchored = {{"connections", place}};
    return part;
}

void read_slope(const KindInput& input) {
    Table& model = input.model;
    Scene& scene = input.scene;
    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    if (!input.root.has("stages"))
        scene.stages.push_back({{.name = "safety", .gravity = true, .finds_safety = true}, model.place()});
    SlopeSpec slope;
    if (std::optional<Table> checks = input.root.table("checks")) read_slope_checks(*checks, scene, slope);
    if (std::optional<Table> ground = model.table("ground")) {
        slope.ground = read_ground(*ground, input.materials, slope.loads, scene);
        if (!ground->is_sound()) return model.abandon();
        slope.window = slope.ground.widened(slope.ground.described(), slope.ground.relief());
    } else {
        read_bank(model, input.materials, slope);
    }
    if (std::optional<Table> river = model.table("river")) {
        const Ground& ground = slope.ground;
        const bool is_wet = !ground.water.empty() && model.is_sound();
        slope.river =
            read_river(*river, input.materials, nullptr,
                       is_wet ? std::optional(ground.water[0].y - ground.surface[0].y) : std::nullopt);
        Table checks = input.root.table_or_defaults("checks");
        if (!slope.code) slope.code = design::read_code(checks, scene);
        checks.abandon();
    }
    slope.element_size = slope.size_for_groups = model.quantity("element_size", slope.ground.relief() / 25);
    slope.is_rough = model.choice("base") == "rough";

    if (slope.is_plain) scene.parts.push_back({group("bank"), slope.ground.material});
    if (slope.is_plain && !slope.ground.zones.empty())
        scene.parts.push_back({group("foundation"), slope.ground.zones[0].material});
    for (std::size_t i = 0; i < slope.ground.reinforcement.size(); ++i)
        scene.parts.push_back(part_of(slope, i, model.place()));
    if (!slope.bank || slope.bank->depth > 0) scene.supports.push_back({group("xmin"), {true}});
    scene.supports.push_back({group("xmax"), {true}});
    scene.supports.push_back({group("ymin"), {slope.is_rough, true}});
    scene.plane = scene.takes_cohesion_gain = true;
    scene.structure = specified(slope);
}

/// The ground's water and loads come on with its weight. What a safety stage is given does not outlast it.
void load_the_ground(const Ground& ground, std::vector<StageSpec>& stages) {
    auto stage = std::ranges::find_if(stages, [](const StageSpec& one) { return one.plan.gravity; });
    for (stage = stage == stages.end() ? stages.begin() : stage; stage != stages.end(); ++stage) {
        stage->plan.gravity = true;
        if (!ground.water.empty() && !stage->plan.water && !stage->seepage)
            stage->plan.water = {ground.water, ground.water_weight};
        for (const LoadSpec::Strip& strip : ground.loads)
            stage->loads.insert(stage->loads.begin(), {{"surface", stage->place}, strip});
        if (!stage->plan.finds_safety) return;
    }
}

void complete_slope(Scene& scene) {
    SlopeSpec slope = *described_by<SlopeSpec>(scene);
    slope.groups = scene.groups;
    if (!slope.bank) load_the_ground(slope.ground, scene.stages);
    if (slope.ground.crack && slope.ground.crack->depth > 0)
        scene.warnings.emplace_back(
            "model.ground.crack acts on the slices alone. The simulation does not have it.");
    scene.structure = specified(slope);
}

}  // namespace

Kind slope_kind() {
    return {.name = "slope", .read = &read_slope, .complete = &complete_slope, .check = &check_slope};
}

}  // namespace jakago
