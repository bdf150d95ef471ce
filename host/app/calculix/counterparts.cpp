// Puts, in place of each law that CalculiX lacks, the nearest that both programs have.
#include <fmt/core.h>

#include <utility>

#include "host/app/calculix/assembly.hpp"
#include "host/app/calculix/calculix.hpp"
#include "host/fem/model/parts.hpp"
#include "host/io/overloaded.hpp"

namespace jakago {
namespace {

/// Woven mesh has no one stiffness. It is taken to reach its nominal strength at this strain.
constexpr double strain_of_woven_mesh = 0.1;

class Substitution {
public:
    explicit Substitution(Model& model) : model_(model) {}

    std::set<std::string> make() {
        while (model_.stages.size() > 1 && model_.stages.back().finds_safety) {
            notes_.insert(
                fmt::format("The stage \"{}\" is left out, since CalculiX has no strength reduction.",
                            model_.stages.back().name));
            model_.stages.pop_back();
        }
        const std::size_t count = model_.parts.size();
        std::vector<Part> parts;
        bool has_mesh = false;
        for (Part& part : std::exchange(model_.parts, {})) {
            if (part.set.cell() == Cell::hinge) continue;
            if (const std::vector<Part> wires = wires_of(part); !wires.empty()) {
                parts.insert(parts.end(), wires.begin(), wires.end());
                has_mesh = true;
                continue;
            }
            std::visit([&](auto element) { replace(part, element); }, Element(part.set.element));
            parts.push_back(std::move(part));
        }
        model_.parts = std::move(parts);
        if (has_mesh || model_.parts.size() != count)
            std::erase_if(model_.probes, [](const Probe& probe) { return !probe.quantity.at_nodes(); });
        return notes_;
    }

private:
    void note(const Part& part, std::string_view what) {
        notes_.insert(fmt::format("\"{}\" {}.", part.name, what));
    }

    /// Each triangle gives its share of the wires to its two sides that run with them. There are none if it
    /// has no such sides.
    std::vector<Part> wires_of(const Part& sheet) {
        if (!sheet.mesh) return {};
        const auto* welded = std::get_if<WeldedSpec>(&*sheet.mesh);
        const double stiffness = welded != nullptr
                                     ? welded->wire.young * welded->wire.area() / welded->spacing
                                     : nominal_strength(*sheet.mesh) / strain_of_woven_mesh;
        std::map<Line, double> widths;
        for (std::size_t e = 0; e < sheet.set.size(); ++e) {
            const auto shape = sheet.set.shape<Membrane<Welded<double>>>(e, model_.coordinates);
            const std::span<const Index> nodes = sheet.set.nodes_of(e);
            int found = 0;
            for (int c = 0; c < 3; ++c) {
                const auto [from, to] = std::minmax(nodes[c], nodes[(c + 1) % 3]);
                const Point side = model_.coordinates[to] - model_.coordinates[from];
                const Point opposite = model_.coordinates[nodes[(c + 2) % 3]];
                if (dot(unit(model_.coordinates[from] - opposite), unit(model_.coordinates[to] - opposite)) <
                    0.1)
                    continue;
                if (std::max(std::abs(dot(unit(side), shape.axes[0])),
                             std::abs(dot(unit(side), shape.axes[1]))) < 0.99)
                    continue;
                widths[{from, to}] += shape.area / norm(side);
                ++found;
            }
            if (found != 2) return {};
        }
        std::map<long, Part> wires;  // by their width in micrometres
        for (const auto& [line, width] : widths) {
            const Bar<double> strip{Steel<double>::from_hardening(stiffness, unlimited, 0, 0), width};
            const Part blank{
                sheet.name, {strip}, sheet.weight * width / 2, sheet.first_stage, sheet.end_stage};
            add_cell(wires.try_emplace(std::lround(1e6 * width), blank).first->second, line);
        }
        note(sheet,
             fmt::format("becomes a square net of elastic wires that go slack, of {:.3g} MN/m each way{}",
                         stiffness / 1e6, sheet.pretension.empty() ? "" : ", with no pretension"));
        std::vector<Part> parts;
        for (auto& [width, part] : wires) parts.push_back(std::move(part));
        return parts;
    }

    template <template <class> class Solid>
    void replace(Part& part, Solid<MohrCoulomb<double>> solid) {
        MohrCoulomb<double>& soil = solid.law;
        const double apex = soil.sin_friction > 0 ? soil.cohesion_term / soil.sin_friction : unlimited;
        if (soil.tension < 0.999 * apex) note(part, "loses its tension cut-off");
        soil.tension = soil.given_tension = apex;
        part.set.element = solid;
    }

    template <template <class> class Solid>
    void replace(Part& part, const Solid<LimitedDilation<double>>& solid) {
        note(part, "loses the limit to its dilation");
        replace(part, Solid<MohrCoulomb<double>>{solid.law.soil, solid.large_deformation});
    }

    template <template <class> class Solid>
    void replace(Part& part, const Solid<HardeningSoil<double>>& solid) {
        constexpr double confinement = 20e3;
        const HardeningSoil<double>& law = solid.law;
        const double young = law.initial_modulus * (1 - law.failure_ratio / 2) * law.scale_at(confinement);
        const auto [cohesion, friction, dilation] = strength_of(law.failure);
        note(part, fmt::format("becomes Mohr-Coulomb soil with its E50 at {:g} kPa, which is {:.3g} MPa",
                               confinement / 1e3, young / 1e6));
        replace(part, Solid<MohrCoulomb<double>>{MohrCoulomb<double>::from_strength(
                                                     Elastic<double>::from_young(young, 0.3), cohesion,
                                                     friction, dilation, law.failure.tension),
                                                 solid.large_deformation});
    }

    void replace(Part& part, Bar<double> bar) {
        if (!Assembly::is_made_of_springs(part) || bar.steel.yield_stress >= unlimited) return;
        note(part, "stays elastic");
        bar.steel.yield_stress = unlimited;
        part.set.element = bar;
    }

    void replace(Part& part, const Lacing<double>& lacing) {
        note(part, "stays elastic");
        part.set.element = Lacing<double>{lacing.stiffness, unlimited};
    }

    void replace(Part& part, const Interface<double>& contact) {
        if (contact.adhesion > 0) note(part, "loses its adhesion");
        part.set.element = Interface<double>{contact.stiffness, contact.friction};
    }

    template <class Other>
    void replace(Part& /*part*/, const Other& /*has a counterpart, or is refused*/) {}

    Model& model_;
    std::set<std::string> notes_;
};

}  // namespace

SoilStrength strength_of(const MohrCoulomb<double>& soil) {
    const double friction = std::asin(soil.sin_friction);
    return {soil.cohesion_term / std::cos(friction), friction,
            std::asin((soil.dilation_ratio - 1) / (soil.dilation_ratio + 1))};
}

std::set<std::string> use_counterparts(Model& model) {
    return Substitution(model).make();
}

}  // namespace jakago
