#include "host/fem/model/parts.hpp"

#include "host/io/overloaded.hpp"
#include "host/materials/wire/unit_cells.hpp"

namespace jakago {
namespace {

/// Scenes are checked before a model is built, so a material never meets an element that it does not suit.
[[noreturn]] void unsuitable(const Material& material) {
    throw std::logic_error("the material " + material.name + " does not suit its element");
}

MetalStrength strength_of(const Material& material) {
    if (const std::optional<MetalStrength> metal = metal_of(material)) return *metal;
    unsuitable(material);
}

Steel<double> steel_of(const Material& material, bool slender) {
    const auto [yield_stress, hardening] = strength_of(material);
    return Steel<double>::from_hardening(elasticity_of(material).young, yield_stress, hardening,
                                         slender ? 0 : unlimited);
}

}  // namespace

double stiffness_of(const Material& material) {
    const Elastic<double> elastic = elasticity_of(material).law();
    return elastic.lame + 2 * elastic.shear;
}

Part solid_part(const Material& material, const Model& model) {
    const auto solid = [&]<class Law>(const Law& law) -> Element {
        const double large_deformation = model.solver.large_deformation ? 1 : 0;
        if (model.plane) return Quadrilateral<Law>{law, large_deformation};
        return Hexahedron<Law>{law, large_deformation};
    };
    return {.name = material.name,
            .set = {visit_law(material, solid)},
            .weight = material.unit_weight,
            .porosity = material.porosity,
            .permeability = material.permeability};
}

void train_surrogates(Model& model, const SurrogateCache& cache, const StopRequest& wants_stop) {
    std::map<Fields<Weave>, Surrogate> trained;
    for (Part& part : model.parts) {
        const Weave* weave = part.weave();
        if (weave == nullptr) continue;
        const auto [entry, is_new] = trained.try_emplace(to_fields(*weave));
        if (is_new) entry->second = cache.get(*weave, wants_stop);
        install(std::get<Membrane<ChainLink<double>>>(part.set.element).law, entry->second);
    }
}

Part membrane_part(const Material& material, double thickness) {
    const auto part = [&]<class Law>(const Law& law, double volume_per_area) {
        return Part{material.name, {Membrane<Law>{law}}, material.unit_weight * volume_per_area};
    };
    const Overloaded choose{
        [&](const ElasticSpec& sheet) {
            return part(
                ElasticSheet<double>{sheet.young * thickness / (1 - square(sheet.poisson)), sheet.poisson},
                thickness);
        },
        [&](const GeosyntheticSpec& sheet) { return part(sheet.law(), 0); },
        [&](const WireMeshSpec& kind) {
            Part woven =
                std::visit([&](const auto& mesh) { return part(law_of(mesh), wire_volume(mesh)); }, kind);
            woven.mesh = kind;
            return woven;
        },
        [&](const auto&) -> Part { unsuitable(material); }};
    return std::visit(choose, material.law);
}

Part bar_part(const Material& material, double area, bool slender) {
    return {material.name, {Bar<double>{steel_of(material, slender), area}}, material.unit_weight * area};
}

Part beam_part(const Material& material, const SectionSpec& section, double per_width) {
    const Steel<double> steel = steel_of(material, false);
    Beam<double> beam{
        {steel, section.quadrant},
        per_width * elasticity_of(material).law().shear * section.torsion_constant,
        per_width * steel.yield_stress * std::numbers::inv_sqrt3 * section.plastic_torsion_modulus,
        1,
        std::numbers::sqrt3};
    for (auto& fibre : beam.section.quadrant) fibre.area *= per_width;
    return {.name = material.name,
            .set = {beam},
            .weight = material.unit_weight * per_width * section.area(),
            .section = section};
}

Part shell_part(const Material& material, double thickness) {
    const auto [young, poisson] = elasticity_of(material);
    const auto [yield_stress, hardening] = strength_of(material);
    const auto steel = PlaneSteel<double>::from_young(young, poisson, yield_stress, hardening);
    return {material.name, {Shell<double>{steel, thickness, 1}}, material.unit_weight * thickness};
}

void add_shell(Part& part, const Facet& facet, const Point& along) {
    add_cell(part, facet);
    add_cell(part, facet);
    part.set.axes.push_back(along);
}

void add_beam(Part& part, const Line& line, const Point& up) {
    add_cell(part, line);
    add_cell(part, line);
    part.set.axes.push_back(up);
}

void add_membrane(Part& part, const Facet& facet, const Point& wires, bool other_diagonal) {
    const bool is_triangle = facet[2] == facet[3];
    const auto corner = [&](int i) { return facet[(i + (other_diagonal && !is_triangle ? 1 : 0)) % 4]; };
    for (int half = 0; half < 2; ++half) {
        if (corner(1 + half) == corner(0) || corner(1 + half) == corner(2 + half) ||
            corner(2 + half) == corner(0))
            continue;
        add_cell(part, std::array{corner(0), corner(1 + half), corner(2 + half)});
        part.set.axes.push_back(wires);
    }
}

Corners<double, 4> area_shares(const Model& model, const Facet& facet) {
    const auto& at = model.coordinates;
    return Pressure<double>::shares(
        Pressure<double>::shape({at[facet[0]], at[facet[1]], at[facet[2]], at[facet[3]]}, model.depth()));
}

Point area_of(const Model& model, const Facet& facet) {
    const Corners<double, 4> shares = area_shares(model, facet);
    return shares[0] + shares[1] + shares[2] + shares[3];
}

void add_traction(const Model& model, const std::vector<Facet>& facets, const Point& traction, Stage& stage) {
    for (const Facet& facet : facets) {
        const Corners<double, 4> shares = area_shares(model, facet);
        for (int c = 0; c < 4; ++c) stage.forces.push_back({facet[c], norm(shares[c]) * traction});
    }
}

}  // namespace jakago
