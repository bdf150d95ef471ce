// The tables that every kind of model may have.
#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

const std::map<std::string, Quantity>& quantities() {
    static const std::map<std::string, Quantity> all = [] {
        using enum Quantity::Field;
        std::map<std::string, Quantity> named{{"axial_force", {axial_force, 0, "N"}},
                                              {"bending_moment", {bending_moment, 0, "N m"}},
                                              {"plastic_strain", {plastic_strain, 0, ""}},
                                              {"excess_pressure", {excess_pressure, 0, "Pa"}},
                                              {"utilisation", {utilisation, 0, ""}}};
        for (int i = 0; i < 3; ++i) {
            named[fmt::format("displacement.{}", dof_names[i])] = {displacement, i, "m"};
            named[fmt::format("velocity.{}", dof_names[i])] = {velocity, i, "m/s"};
            named[fmt::format("reaction.{}", dof_names[i])] = {reaction, i, "N"};
            named[fmt::format("rotation.{}", dof_names[i])] = {displacement, 3 + i, "rad"};
            named[fmt::format("reaction.{}", dof_names[3 + i])] = {reaction, 3 + i, "N m"};
        }
        for (int i = 0; i < 6; ++i) named[fmt::format("stress.{}", tensor_names[i])] = {stress, i, "Pa"};
        return named;
    }();
    return all;
}

Tuning read_tuning(Table& table) {
    constexpr std::array<std::pair<const char*, double Tuning::*>, 10> constants{
        {{"local_allowance", &Tuning::local_allowance},
         {"creep_allowance", &Tuning::creep_allowance},
         {"interim_allowance", &Tuning::interim_allowance},
         {"slight_change", &Tuning::slight_change},
         {"divergence", &Tuning::divergence},
         {"steps_per_element", &Tuning::steps_per_element},
         {"speed_limit", &Tuning::speed_limit},
         {"first_factor", &Tuning::first_factor},
         {"displacement_limit", &Tuning::displacement_limit},
         {"patience", &Tuning::patience}}};
    Tuning tuning;
    for (const auto& [key, constant] : constants) tuning.*constant = table.quantity(key);
    table.warn(
        "",
        "changes the solver's own constants, so the stated errors do not hold. Do not design with this run.");
    return tuning;
}

}  // namespace

GroupSpec read_group(Table& table) {
    GroupSpec group{table.reference("name")};
    for (int axis = 0; axis < 3; ++axis) {
        const char* key = dof_names[axis];
        if (!table.has(key)) continue;
        const std::vector<double> ends =
            table.is_list(key) ? table.quantities(key) : std::vector(2, table.quantity(key));
        if (ends.size() == 2) {
            std::tie(group.low[axis], group.high[axis]) = std::minmax(ends[0], ends[1]);
        } else if (!ends.empty()) {
            table.fail(key, "must be one place, or the two ends of a range.");
        }
    }
    return group;
}

SupportSpec read_support(Table& table) {
    SupportSpec support{table.reference("group"), {}};
    for (const std::string& dof : table.choices("fix")) {
        if (!dof.empty()) support.fix[std::ranges::find(dof_names, dof) - dof_names.begin()] = true;
    }
    return support;
}

ContactSpec read_contact(Table& table) {
    ContactSpec contact{.groups = {}, .is_tie = table.flag("tied")};
    const std::vector<Reference> groups = table.references("groups");
    if (groups.size() == 2) {
        contact.groups = {groups[0], groups[1]};
    } else {
        table.fail("groups", "must name two groups. For a body that touches itself, name it twice.");
    }
    if (contact.is_tie) {
        if (table.has("friction")) table.fail("friction", "is given, but a tied contact cannot slip.");
        return contact;
    }
    const double angle = table.quantity("friction");
    if (angle > 0 && angle < 1.5 * degree) {
        table.warn("friction",
                   fmt::format("is an angle of only {:g} deg. For a coefficient of {:g}, give {:.1f} deg.",
                               angle / degree, angle / degree, std::atan(angle / degree) / degree));
    }
    contact.friction = std::tan(angle);
    return contact;
}

ProbeSpec read_probe(Table& table, Space& space) {
    ProbeSpec probe;
    probe.name = table.text("name");
    if (const std::string name = table.choice("quantity"); !name.empty())
        probe.quantity = quantities().at(name);

    const bool has_group = table.has("group");
    if (has_group == table.has("at")) {
        table.fail("", "needs exactly one of group and at.");
    } else if (has_group) {
        probe.group = table.reference("group");
    } else {
        probe.at = space.vector(table, "at");
        probe.group.place = table.place("at");
    }
    const bool adds_up = probe.quantity.field == Quantity::Field::reaction;
    probe.reduction = table.choice_of<Reduction>("reduce", adds_up ? Reduction::sum : Reduction::mean);
    return probe;
}

SolverSettings read_solver(Table table) {
    SolverSettings solver;
    solver.newton = table.choice("method") == "newton";
    solver.frozen = table.choice("history") == "frozen";
    solver.tolerance = table.quantity("tolerance");
    solver.max_steps = table.integer("max_steps");
    solver.ramp = table.quantity("ramp");
    if (table.choice("precision") == "double") solver.precision = Precision::full;
    solver.large_deformation = table.flag("large_deformation");
    solver.acceleration = table.choice_of<Acceleration>("acceleration");
    if (std::optional<Table> tuning = table.table("tuning")) solver.tuning = read_tuning(*tuning);
    return solver;
}

}  // namespace jakago
