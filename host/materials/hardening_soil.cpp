#include "host/materials/hardening_soil.hpp"

#include <fmt/format.h>

#include "host/materials/soil/strength.hpp"

namespace jakago {
namespace {

struct SoilPreset {
    const char* name;
    double e50, power, friction, dilation, unit_weight;  // in MPa, degrees and kN/m³
};

/// Brinkgreve, Engin and Engin (2010). The unit weight is assumed.
constexpr SoilPreset sand_of(const char* name, double relative_density) {
    const double r = relative_density;
    return {name, 60 * r, 0.7 - r / 3.2, 28 + 12.5 * r, -2 + 12.5 * r, 16 + 4 * r};
}

/// docs/materials.md says what is assumed in each.
constexpr std::array soil_presets{sand_of("loose-sand", 0.25), sand_of("medium-sand", 0.5),
                                  sand_of("dense-sand", 0.8), SoilPreset{"gravel", 20, 0.5, 42, 10, 20},
                                  SoilPreset{"gabion-stone", 10, 0.4, 42, 10, 17.5}};

std::optional<SoilPreset> read_soil_preset(Table& table) {
    if (!table.has("preset")) return {};
    // After a fault any preset will do, and spares the user a complaint about every key that it sets.
    const auto found = std::ranges::find(soil_presets, table.choice("preset"), &SoilPreset::name);
    return found != soil_presets.end() ? *found : soil_presets[0];
}

/// The keys that a preset can stand in for.
HardeningSoilSpec read_grade(Table& table) {
    const std::optional<SoilPreset> preset = read_soil_preset(table);
    HardeningSoilSpec soil;
    soil.e50 = preset ? table.quantity("e50", 1e6 * preset->e50) : table.stiffness("e50");
    soil.power = preset ? table.quantity("power", preset->power) : table.quantity("power");
    soil.strength.cohesion = table.quantity("cohesion");
    soil.strength.friction =
        preset ? table.quantity("friction", preset->friction * degree) : table.quantity("friction");
    soil.strength.dilation =
        preset ? table.quantity("dilation", std::min(preset->dilation * degree, soil.strength.friction))
               : table.quantity("dilation");
    soil.preset_unit_weight = preset ? 1e3 * preset->unit_weight : 0;
    if (soil.strength.friction < 5 * degree) {
        table.fail("friction",
                   fmt::format("is {:g} deg, but this law needs at least 5 deg. For undrained clay use "
                               "law = \"mohr-coulomb\".",
                               soil.strength.friction / degree));
    }
    return soil;
}

/// Each of these alone would mend the set.
std::vector<std::string> remedies_for(const HardeningSoilSpec& soil) {
    std::vector<std::string> remedies;
    for (const auto& [key, modulus] : {std::pair{"e_oedometer", &HardeningSoilSpec::e_oedometer},
                                       {"e_unloading", &HardeningSoilSpec::e_unloading},
                                       {"e50", &HardeningSoilSpec::e50}}) {
        if (const std::optional<double> value = soil.nearest(modulus))
            remedies.push_back(fmt::format("{} = \"{:g} MPa\"", key, *value / 1e6));
    }
    HardeningSoilSpec other = soil;
    const double given = std::round(100 * soil.k0.value_or(1 - std::sin(soil.strength.friction)));
    for (int step = 1; step < 200; ++step) {
        other.k0 = (given + (step % 2 == 0 ? step : -step - 1) / 2.0) / 100;
        if (other.k0 <= 0 || other.k0 >= 1 || !other.can_be_met()) continue;
        remedies.push_back(fmt::format("k0 = {:g}", *other.k0));
        break;
    }
    return remedies;
}

/// The default Eoed is only a rule of thumb, so it gives way to the keys that the user did choose.
bool mend_default(Table& table, HardeningSoilSpec& soil) {
    if (table.has("e_oedometer")) return false;
    const std::optional<double> modulus = soil.nearest(&HardeningSoilSpec::e_oedometer);
    if (!modulus) return false;
    soil.e_oedometer = *modulus;
    table.warn("",
               fmt::format("cannot have an oedometer modulus equal to its e50. It is given the nearest that "
                           "it can have, e_oedometer = \"{:g} MPa\".",
                           *modulus / 1e6));
    return true;
}

void refuse_set(Table& table, const HardeningSoilSpec& soil) {
    std::vector<std::string> remedies = remedies_for(soil);
    HardeningSoilSpec usual = soil;
    usual.e_unloading = 3 * soil.e50;
    usual.k0.reset();
    if (const auto modulus =
            remedies.empty() ? usual.nearest(&HardeningSoilSpec::e_oedometer) : std::nullopt) {
        remedies.push_back(
            fmt::format("e_oedometer = \"{:g} MPa\", with e_unloading = \"{:g} MPa\" and k0 = {:.3g}",
                        *modulus / 1e6, usual.e_unloading / 1e6, 1 - std::sin(soil.strength.friction)));
    }
    table.fail(
        "", fmt::format("has parameters that cannot be met together: no cap gives both its oedometer and "
                        "its triaxial test. {}",
                        remedies.empty()
                            ? "Go back to the default poisson and failure_ratio."
                            : fmt::format("The nearest set that can has {}.", fmt::join(remedies, ", or "))));
}

}  // namespace

HardeningSoilSpec HardeningSoilSpec::read(Table& table) {
    HardeningSoilSpec soil = read_grade(table);
    soil.e_oedometer = table.quantity("e_oedometer", soil.e50);
    soil.e_unloading = table.quantity("e_unloading", 3 * soil.e50);
    soil.reference_stress = table.quantity("reference_stress");
    if (soil.reference_stress < 5 * soil.least_stress)
        table.fail("reference_stress", "must be at least 5 kPa. Is a unit such as \"kPa\" missing?");
    soil.poisson = table.quantity("poisson");
    soil.failure_ratio = table.quantity("failure_ratio");
    soil.k0 = table.optional_quantity("k0");
    soil.tension = table.quantity("tension", unlimited);
    soil.dilation_limit = read_dilation_limit(table);
    check_angles(table, soil.strength);
    if (soil.e50 < 1e5)
        table.warn("e50", fmt::format("is only {:g} Pa. Is a unit such as \"MPa\" missing?", soil.e50));
    if (table.is_sound() && !soil.can_be_met() && !mend_default(table, soil)) refuse_set(table, soil);
    return soil;
}

}  // namespace jakago
