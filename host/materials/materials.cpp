#include <fmt/format.h>

#include "host/materials/materials.hpp"

#include <utility>

namespace jakago {
namespace {

double read_unit_weight(Table& table) {
    const auto density = table.optional_quantity("density");
    const auto weight = table.optional_quantity("unit_weight");
    if (density && weight) table.fail("density", "is given as well as unit_weight. Give one of them.");
    if (weight && *weight > 0 && *weight < 100) {
        table.warn_of_unit("unit_weight",
                           fmt::format("is only {:g} N/m3. Did you mean \"{:g} kN/m3\"?", *weight, *weight));
    }
    if (density && *density > 0 && *density < 30)
        table.warn_of_unit("density",
                           fmt::format("is only {0:g} kg/m3. Did you mean \"{0:g} t/m3\"?", *density));
    if (weight && *weight > 250e3)
        table.warn("unit_weight", fmt::format("is {:g} kN/m3, heavier than any material. Is its unit right?",
                                              *weight / 1e3));
    return weight.value_or(gravity * density.value_or(0));
}

std::optional<double> read_particle_size(Table& table) {
    const std::optional<double> size = table.optional_quantity("particle_size");
    if (size > 2)
        table.fail("particle_size",
                   fmt::format("is {0:g} m, larger than any fill. Did you mean \"{0:g} mm\"?", *size));
    return size;
}

/// Calls `visitor` with a blank of each law of a solid.
template <class Visitor, class... Specs>
void for_each_solid_law(const std::variant<Specs...>& /*laws*/, const Visitor& visitor) {
    const auto offer = [&]<class Spec>(const Spec& blank) {
        if constexpr (SolidSpec<Spec>) visitor(blank);
    };
    (offer(Specs{}), ...);
}

/// Those that can be a bar, or else all.
std::vector<std::string> solid_law_names(bool metals) {
    std::vector<std::string> names;
    for_each_solid_law(LawSpec(), [&](const auto& blank) {
        if (!metals || blank.as_metal()) names.emplace_back(blank.name);
    });
    return names;
}

void read_fine_soil(Table& table, Material& soil) {
    soil.d15 = table.optional_quantity("d15");
    soil.d85 = table.optional_quantity("d85");
    if (soil.d85 && soil.d15 > soil.d85) table.fail("d15", "is larger than d85.");
    soil.undrained_strength = table.optional_quantity("undrained_strength");
    if (const auto& strength = soil.undrained_strength) {
        if (is_undrained(soil))
            table.fail("undrained_strength",
                       "is given, so `friction` and `cohesion` must be the drained ones.");
        if (*strength < 1e3)
            table.warn_of_unit("undrained_strength", "is under 1 kPa. Is a unit such as \"kPa\" missing?");
        soil.undrained_gain = std::exchange(soil.cohesion_gain, 0);
        soil.drawdown = SoilStrength{*strength, 0};
    }
    if (std::optional<Table> envelope = table.table("drawdown_envelope"))
        soil.drawdown = SoilStrength{envelope->quantity("intercept"), envelope->quantity("angle")};
}

std::optional<Material> read_material(Table& table, const std::string& name) {
    const std::string law = table.choice("law");
    if (law.empty()) {
        table.abandon();
        return {};
    }
    Material material{name, {}, read_unit_weight(table)};
    if (law == GeosyntheticSpec::name) {
        material.law = GeosyntheticSpec::read(table);
    } else if (std::ranges::count(solid_law_names(false), law) == 0) {
        material.law = read_wire_mesh(table, law);
    }
    for_each_solid_law(LawSpec(), [&]<class Spec>(const Spec& /*blank*/) {
        if (law != Spec::name) return;
        if (Spec::is_porous) {
            material.porosity = table.quantity("porosity");
            material.particle_size = read_particle_size(table);
        }
        material.permeability = table.optional_quantity("permeability");
        material.law = Spec::read(table);
    });
    if (const auto* soil = std::get_if<HardeningSoilSpec>(&material.law);
        soil != nullptr && !table.has("unit_weight") && !table.has("density"))
        material.unit_weight = soil->preset_unit_weight;
    if (law == MohrCoulombSpec::name && (table.has("cohesion_gain") || table.has("gain_from"))) {
        std::tie(material.cohesion_gain, material.gain_from) =
            std::pair(table.quantity("cohesion_gain"), table.quantity("gain_from"));
        if (material.cohesion_gain > 0 && material.cohesion_gain < 100)
            table.warn_of_unit("cohesion_gain", "is under 100 Pa/m. Is a unit such as \"kPa/m\" missing?");
    }
    if (material.is_solid() && soil_of(material)) {
        read_fine_soil(table, material);
        if (SoilTests tests = read_soil_tests(table); !tests.empty())
            material.tests = std::make_shared<const SoilTests>(std::move(tests));
    }
    return material;
}

std::string any_of(std::vector<std::string> names) {
    const std::string last = names.back();
    names.pop_back();
    return fmt::format("{} or {}", fmt::join(names, ", "), last);
}

/// What the use needs, if the material is not that. Otherwise it is empty.
std::string unmet_need(const Material& material, Materials::Use use) {
    const bool is_solid = material.is_solid();
    switch (use) {
        case Materials::Use::solid:
            return is_solid ? "" : any_of(solid_law_names(false));
        case Materials::Use::sheet:
            return !is_solid || std::holds_alternative<ElasticSpec>(material.law)
                       ? ""
                       : "wire mesh, geosynthetic or elastic";
        case Materials::Use::reinforcement:
            return is_solid ? "wire mesh or geosynthetic" : "";
        case Materials::Use::wire_mesh:
            return material.is_wire_mesh() ? "" : "wire mesh";
        case Materials::Use::bar:
            return is_solid && metal_of(material) ? "" : any_of(solid_law_names(true));
    }
    return {};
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

void Materials::take_undrained_strengths() {
    for (auto& [name, soil] : materials_) {
        if (!soil.undrained_strength) continue;
        soil.law = MohrCoulombSpec{elasticity_of(soil), *soil.undrained_strength, 0};
        soil.cohesion_gain = soil.undrained_gain;
        soil.drawdown.reset();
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
    if (const std::string need = unmet_need(found->second, use); !need.empty()) {
        table.fail(key, fmt::format("is \"{}\", but must be a material that is {}.", name, need));
        return {};
    }
    return found->second;
}

}  // namespace jakago
