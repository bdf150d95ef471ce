#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

constexpr Measure hardening{dimension::none, Range::below(0, 1)};

/// The one fitted number of the chain-link model: see docs/mesh.md.
constexpr double thickness_in_diameters = 4.4;

ElasticSpec read_elastic(Table& table) {
    return {table.quantity("young", measure::modulus),
            table.quantity("poisson", {dimension::none, {-1, 0.5, false, false}})};
}

MohrCoulombSpec read_mohr_coulomb(Table& table) {
    const MohrCoulombSpec soil{read_elastic(table), table.quantity("cohesion", measure::strength),
                               table.quantity("friction", measure::friction),
                               table.quantity("dilation", measure::friction, 0),
                               table.quantity("tension", measure::strength, unlimited)};
    if (soil.dilation > soil.friction) {
        table.fail("dilation",
                   fmt::format("is {}, more than the friction angle of {:g} deg. Soil like that would "
                               "create energy.",
                               table.written("dilation"), soil.friction / degree));
    }
    if (soil.friction > 0 && soil.friction < 1.2 * degree) {
        table.warn("friction", fmt::format("is only {:g} deg. If it is in radians, add \"rad\".",
                                           soil.friction / degree));
    }
    if (soil.elastic.young < 1e4) {
        table.warn("young",
                   fmt::format("is only {:g} Pa. Is a unit such as \"MPa\" missing?", soil.elastic.young));
    }
    return soil;
}

VonMisesSpec read_von_mises(Table& table) {
    return {read_elastic(table), table.quantity("yield_stress", measure::modulus),
            table.quantity("hardening", hardening, 0)};
}

Wire read_wire(Table& table) {
    Wire wire{table.quantity("wire_diameter", measure::size), table.quantity("young", measure::modulus),
              table.quantity("yield_stress", measure::modulus), table.quantity("hardening", hardening, 0),
              table.quantity("elongation", {dimension::none, Range::from(0.005, 0.5)}, 0.1)};
    const double yield_strain = wire.yield_stress / wire.young;
    if (yield_strain > 0.02 || yield_strain < 1e-4) {
        table.fail("yield_stress",
                   fmt::format("is {:.3g} times Young's modulus, but wire yields at 0.0001 to 0.02 of it. "
                               "Check the units of both.",
                               yield_strain));
    }
    // A bilinear curve goes on hardening for ever, so the wire also breaks where that passes its strength.
    const double strength = table.quantity("tensile_strength", measure::modulus, 1.5 * wire.yield_stress);
    if (strength < wire.yield_stress) {
        table.fail("tensile_strength",
                   fmt::format("is {}, less than the yield stress.", table.written("tensile_strength")));
    } else if (wire.stress_at(wire.elongation) > strength) {
        wire.elongation = yield_strain + (strength - wire.yield_stress) / (wire.hardening * wire.young);
    }
    return wire;
}

/// Reads the opening, and checks that it is in proportion to the wire.
double read_opening(Table& table, const Wire& wire) {
    const double opening = table.quantity("opening", measure::size);
    if (wire.diameter > opening / 3) {
        const bool in_millimetres = wire.diameter / 1000 < opening / 3 && wire.diameter > opening;
        table.fail(
            "wire_diameter",
            fmt::format("is {:g} m, too thick for the {:g} mm opening.{}", wire.diameter, 1000 * opening,
                        in_millimetres ? fmt::format(" Did you mean \"{:g} mm\"?", wire.diameter) : ""));
        return std::nan("");
    }
    if (opening > 200 * wire.diameter) {
        table.fail("opening",
                   fmt::format("is {:g} m, over 200 times the {:g} mm wire. Check the units of both.",
                               opening, 1000 * wire.diameter));
    }
    return opening;
}

ChainLinkSpec read_chain_link(Table& table) {
    Weave weave{read_wire(table)};
    weave.opening = read_opening(table, weave.wire);
    weave.thickness =
        table.quantity("thickness", measure::size, thickness_in_diameters * weave.wire.diameter);
    weave.angle = table.quantity("angle", {dimension::angle, Range::from(30, 60)}, 45 * degree);
    if (weave.thickness < 2.5 * weave.wire.diameter && !std::isnan(weave.opening)) {
        table.fail("thickness", fmt::format("is {}, but woven mesh is at least 2.5 wire diameters thick.",
                                            table.written("thickness")));
    }
    if (weave.eccentricity() > 0.45 * weave.leg_length()) {
        table.fail(
            "thickness",
            fmt::format("is {:g} mm, which leaves no straight wire between the bends. Make it "
                        "less than {:.3g} mm.",
                        1000 * weave.thickness, 1000 * (weave.wire.diameter + 0.9 * weave.leg_length())));
    }
    return {weave, table.quantity("slip_stiffness", measure::spring, 1e5),
            table.quantity("hook_stiffness", measure::spring, 1e9)};
}

double read_unit_weight(Table& table) {
    const auto density = table.optional_quantity("density", {dimension::density, Range::from(0, 1e8)});
    const auto weight = table.optional_quantity("unit_weight", {dimension::unit_weight, Range::from(0, 1e9)});
    if (density && weight) table.fail("density", "is given as well as unit_weight. Give one of them.");
    if (weight && *weight > 0 && *weight < 100) {
        table.warn("unit_weight",
                   fmt::format("is only {:g} N/m3. Did you mean \"{:g} kN/m3\"?", *weight, *weight));
    }
    return weight.value_or(gravity * density.value_or(0));
}

std::optional<Material> read_material(Table& table, const std::string& name) {
    const std::string law = table.choice("law", {"elastic", "mohr-coulomb", "von-mises", "chain-link"});
    if (law.empty()) {
        table.abandon();
        return {};
    }
    Material material{name, {}, read_unit_weight(table)};
    if (law == "elastic") material.law = read_elastic(table);
    if (law == "mohr-coulomb") material.law = read_mohr_coulomb(table);
    if (law == "von-mises") material.law = read_von_mises(table);
    if (law == "chain-link") material.law = read_chain_link(table);
    return material;
}

/// What the use needs, if the material is not that.
const char* unmet_need(const Material& material, Materials::Use use) {
    const bool elastic = std::holds_alternative<ElasticSpec>(material.law);
    switch (use) {
        case Materials::Use::solid:
            return material.is_wire_mesh() ? "elastic, mohr-coulomb or von-mises" : nullptr;
        case Materials::Use::sheet:
            return material.is_wire_mesh() || elastic ? nullptr : "wire mesh or elastic";
        case Materials::Use::wire_mesh:
            return material.is_wire_mesh() ? nullptr : "wire mesh";
        case Materials::Use::bar:
            return elastic || std::holds_alternative<VonMisesSpec>(material.law) ? nullptr
                                                                                 : "elastic or von-mises";
    }
    return nullptr;
}

}  // namespace

Materials::Materials(Table& scene) {
    std::optional<Table> tables = scene.table("materials");
    if (!tables) return;
    for (const std::string& name : tables->keys()) {
        std::optional<Table> table = tables->table(name);
        if (const auto material = table ? read_material(*table, name) : std::nullopt) {
            materials_.emplace(name, *material);
        } else {
            faulty_.insert(name);
        }
    }
}

Material Materials::named(Table& table, std::string_view key, Use use) const {
    const std::string name = table.text(key);
    const auto found = materials_.find(name);
    if (found == materials_.end()) {
        std::vector<std::string> names;
        for (const auto& [other, material] : materials_) names.push_back(other);
        if (!name.empty() && !faulty_.contains(name)) {
            table.fail(
                key, fmt::format("is \"{}\", but no material has that name. {}", name, advice(name, names)));
        }
        return {};
    }
    if (const char* need = unmet_need(found->second, use)) {
        table.fail(key, fmt::format("is \"{}\", but must be a material that is {}.", name, need));
        return {};
    }
    return found->second;
}

}  // namespace jakago
