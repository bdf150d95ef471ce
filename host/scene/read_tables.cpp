// The tables that every kind of model may have.
#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

constexpr std::array<const char*, 3> axis_names{"x", "y", "z"};
constexpr std::array<const char*, 6> tensor_names{"xx", "yy", "zz", "xy", "yz", "xz"};

Point read_vector(Table& table, std::string_view key, const Measure& measure) {
    const std::vector<double> values = table.quantities(key, measure);
    if (values.size() == 3) return {values[0], values[1], values[2]};
    if (!values.empty())
        table.fail(key, fmt::format("has {} entries, but needs 3: x, y and z.", values.size()));
    return {};
}

double read_section_area(Table& part) {
    std::optional<Table> section = part.table("section", true);
    if (!section) return 0;
    const std::string shape = section->choice("shape", {"circle", "rectangle"});
    if (shape == "circle") return std::numbers::pi / 4 * square(section->quantity("diameter", measure::size));
    if (shape == "rectangle")
        return section->quantity("width", measure::size) * section->quantity("height", measure::size);
    section->abandon();
    return 0;
}

LoadSpec::Displacement read_displacement(Table& load) {
    LoadSpec::Displacement displacement;
    std::optional<Table> table = load.table("displacement");
    if (!table) return displacement;
    if (table->keys().empty()) load.fail("displacement", "is empty. Give any of x, y and z.");
    for (int axis = 0; axis < 3; ++axis)
        displacement[axis] = table->optional_quantity(axis_names[axis], measure::offset);
    return displacement;
}

LoadSpec read_load(Table& table) {
    LoadSpec load{table.reference("group"), {}};
    int actions = 0;
    if (table.has("pressure") && ++actions > 0)
        load.action = LoadSpec::Pressure{table.quantity("pressure", measure::stress)};
    if (table.has("force") && ++actions > 0)
        load.action = LoadSpec::Force{read_vector(table, "force", measure::force)};
    if (table.has("displacement") && ++actions > 0) load.action = read_displacement(table);
    if (actions != 1) table.fail("", "needs exactly one of pressure, force and displacement.");
    return load;
}

const std::map<std::string, Quantity>& quantities() {
    static const std::map<std::string, Quantity> all = [] {
        using enum Quantity::Field;
        std::map<std::string, Quantity> named{{"axial_force", {axial_force, 0, "N"}},
                                              {"plastic_strain", {plastic_strain, 0, ""}},
                                              {"utilisation", {utilisation, 0, ""}}};
        for (int i = 0; i < 3; ++i) {
            named[fmt::format("displacement.{}", axis_names[i])] = {displacement, i, "m"};
            named[fmt::format("velocity.{}", axis_names[i])] = {velocity, i, "m/s"};
            named[fmt::format("reaction.{}", axis_names[i])] = {reaction, i, "N"};
        }
        for (int i = 0; i < 6; ++i) named[fmt::format("stress.{}", tensor_names[i])] = {stress, i, "Pa"};
        return named;
    }();
    return all;
}

}  // namespace

PartSpec read_part(Table& table, const Materials& materials) {
    using Use = Materials::Use;
    PartSpec part;
    part.group = table.reference("group");
    const std::string element = table.choice("element", {"solid", "membrane", "bar"}, "solid");
    if (element == "solid") {
        part.material = materials.named(table, "material", Use::solid);
    } else if (element == "membrane") {
        part.kind = PartSpec::Kind::membrane;
        part.material = materials.named(table, "material", Use::sheet);
        if (!part.material.is_wire_mesh()) part.thickness = table.quantity("thickness", measure::size);
    } else if (element == "bar") {
        part.kind = PartSpec::Kind::bar;
        part.material = materials.named(table, "material", Use::bar);
        part.area = read_section_area(table);
    } else {
        table.abandon();
    }
    return part;
}

SupportSpec read_support(Table& table) {
    SupportSpec support{table.reference("group"), {}};
    for (const std::string& freedom : table.choices("fix", {"x", "y", "z", "rx", "ry", "rz"})) {
        if (freedom.size() == 1) support.fix[freedom[0] - 'x'] = true;
    }
    return support;
}

StageSpec read_stage(Table& table, std::size_t index) {
    StageSpec stage{table.text("name", fmt::format("stage {}", index + 1)), table.flag("gravity", false),
                    static_cast<int>(table.integer("increments", 1, 100'000, 1))};
    table.choice("analysis", {"static"}, "static");
    if (std::optional<Table> stress = table.table("initial_stress")) {
        std::array<double, 6> components{};
        for (int i = 0; i < 6; ++i) components[i] = stress->quantity(tensor_names[i], measure::stress, 0);
        stage.initial_stress = from_fields<Sym3<double>>(components.data());
    }
    for (Table& load : table.tables("loads")) stage.loads.push_back(read_load(load));
    return stage;
}

ProbeSpec read_probe(Table& table) {
    ProbeSpec probe;
    probe.name = table.text("name");
    std::vector<std::string> names;
    for (const auto& [name, quantity] : quantities()) names.push_back(name);
    if (const std::string name = table.choice("quantity", names); !name.empty())
        probe.quantity = quantities().at(name);

    const bool has_group = table.has("group");
    if (has_group == table.has("at")) {
        table.fail("", "needs exactly one of group and at.");
    } else if (has_group) {
        probe.group = table.reference("group");
    } else {
        probe.at = read_vector(table, "at", measure::coordinate);
        probe.group.place = table.place("at");
    }
    const std::vector<std::string> reductions{"min", "max", "sum", "mean"};
    const bool adds_up = probe.quantity.field == Quantity::Field::reaction;
    const auto chosen =
        std::ranges::find(reductions, table.choice("reduce", reductions, adds_up ? "sum" : "mean"));
    if (chosen != reductions.end()) probe.reduction = static_cast<Reduction>(chosen - reductions.begin());
    return probe;
}

SolverSettings read_solver(Table& table) {
    SolverSettings solver;
    table.choice("method", {"relax"}, "relax");
    table.choice("history", {"flow"}, "flow");
    solver.tolerance =
        table.quantity("tolerance", {dimension::none, Range::from(1e-14, 0.1)}, solver.tolerance);
    solver.max_steps = table.integer("max_steps", 1, 1'000'000'000'000, solver.max_steps);
    solver.ramp = table.quantity("ramp", {dimension::none, Range::from(0.01, 1000)}, solver.ramp);
    if (table.choice("precision", {"mixed", "double"}, "mixed") == "double")
        solver.precision = Precision::full;
    solver.large_deformation = table.flag("large_deformation", solver.large_deformation);
    return solver;
}

}  // namespace jakago
