#include <fmt/core.h>

#include "host/materials/materials.hpp"

namespace jakago {
namespace {

/// The one fitted number of the chain-link model: see docs/materials.md.
constexpr double thickness_in_diameters = 4.4;

/// A usual product, with the weakest wire that it is sold with. Its name is its opening by its wire.
struct Preset {
    std::string_view law;
    double opening, diameter;  ///< mm
    double strength, elongation;
};

constexpr std::array<Preset, 9> presets{{
    {"chain-link", 65, 4, 290e6, 0.1},
    {"chain-link", 65, 5, 290e6, 0.1},
    {"chain-link", 65, 6, 290e6, 0.1},
    {"double-twist", 60, 2.2, 350e6, 0.08},
    {"double-twist", 80, 2.7, 350e6, 0.08},
    {"double-twist", 80, 3, 350e6, 0.08},
    {"welded", 76.2, 3, 540e6, 0.04},
    {"welded", 76.2, 4, 540e6, 0.04},
    {"welded", 76.2, 5, 540e6, 0.04},
}};

const Preset* read_preset(Table& table, std::string_view law) {
    if (!table.has("preset")) return nullptr;
    const std::string name = table.choice("preset");
    // After a fault any preset will do, and spares the user a complaint about every key that it sets.
    return &*std::ranges::find_if(presets, [&](const Preset& preset) {
        return preset.law == law &&
               (name.empty() || name == fmt::format("{:.0f}x{:g}", preset.opening, preset.diameter));
    });
}

/// Unless the table says otherwise, it yields at four fifths of its strength and hardens up to it.
Wire read_preset_wire(Table& table, const Preset& preset, double strength) {
    Wire wire{table.quantity("wire_diameter", preset.diameter / 1000), table.quantity("young", 200e9),
              table.quantity("yield_stress", 0.8 * strength), 0,
              table.quantity("elongation", preset.elongation)};
    const double rise = (strength - wire.yield_stress) / (wire.young * wire.elongation - wire.yield_stress);
    wire.hardening = table.quantity("hardening", std::clamp(rise, 0.0, 0.5));
    return wire;
}

/// Only a wire that hardens needs its modulus to give its breaking load.
Wire read_wire(Table& table, const Preset* preset) {
    const std::optional<double> given = table.optional_quantity("tensile_strength");
    Wire wire =
        preset != nullptr
            ? read_preset_wire(table, *preset, given.value_or(preset->strength))
            : Wire{table.quantity("wire_diameter"),
                   table.has("hardening") ? table.quantity("young") : table.stiffness("young"),
                   table.quantity("yield_stress"), table.quantity("hardening"), table.quantity("elongation")};
    const double strength = given.value_or(preset != nullptr ? preset->strength : 1.5 * wire.yield_stress);
    const double yield_strain = wire.yield_stress / wire.young;
    if (yield_strain > 0.02 || yield_strain < 1e-4) {
        table.fail("yield_stress",
                   fmt::format("is {:.3g} times Young's modulus, but wire yields at 0.0001 to 0.02 of it. "
                               "Check the units of both.",
                               yield_strain));
    }
    // A bilinear curve goes on hardening for ever, so the wire also breaks where that passes its strength.
    if (strength < wire.yield_stress) {
        table.fail("tensile_strength",
                   fmt::format("is {}, less than the yield stress.", table.written("tensile_strength")));
    } else if (wire.stress_at(wire.elongation) > strength) {
        wire.elongation = yield_strain + (strength - wire.yield_stress) / (wire.hardening * wire.young);
    }
    return wire;
}

/// Reads the opening, and checks that it is in proportion to the wire.
double read_opening(Table& table, const Wire& wire, const Preset* preset) {
    const double opening =
        preset != nullptr ? table.quantity("opening", preset->opening / 1000) : table.quantity("opening");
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

ChainLinkSpec read_chain_link(Table& table, const Preset* preset) {
    Weave weave{read_wire(table, preset)};
    weave.opening = read_opening(table, weave.wire, preset);
    weave.thickness = table.quantity("thickness", thickness_in_diameters * weave.wire.diameter);
    weave.angle = table.quantity("angle");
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
    return {weave, table.quantity("slip_stiffness"), table.quantity("hook_stiffness")};
}

WeldedSpec read_welded(Table& table, const Preset* preset) {
    const Wire wire = read_wire(table, preset);
    return {wire, read_opening(table, wire, preset), table.quantity("weld_strength")};
}

DoubleTwistSpec read_double_twist(Table& table, const Preset* preset) {
    DoubleTwistSpec mesh{read_wire(table, preset)};
    mesh.opening = read_opening(table, mesh.wire, preset);
    mesh.twist_length = table.quantity("twist_length", mesh.opening / 2);
    mesh.angle = table.quantity("angle");
    if (mesh.twist_length > 3 * mesh.opening || mesh.twist_length < 0.1 * mesh.opening) {
        table.fail("twist_length", fmt::format("is {}, but must be 0.1 to 3 times the opening.",
                                               table.written("twist_length")));
    }
    // The wires wind round each other in three half turns, and only their pull along the twist counts.
    const double lay = std::atan(1.5 * std::numbers::pi * mesh.wire.diameter / mesh.twist_length);
    mesh.twist_strength = table.quantity("twist_strength", std::cos(lay));
    return mesh;
}

}  // namespace

WireMeshSpec read_wire_mesh(Table& table, const std::string& law) {
    const Preset* preset = read_preset(table, law);
    if (law == "welded") return read_welded(table, preset);
    if (law == "double-twist") return read_double_twist(table, preset);
    return read_chain_link(table, preset);
}

}  // namespace jakago
