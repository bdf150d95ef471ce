#include "host/site/corrosion.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/io/overloaded.hpp"

namespace jakago {

double Corrosion::years_of_zinc() const {
    const double left = zinc_thickness() - early_years * early_zinc_loss;
    return left > 0 ? early_years + left / zinc_loss : zinc_thickness() / early_zinc_loss;
}

double Corrosion::thinned(const std::string& name, double diameter, double least, Table& table) {
    const double left = diameter - 2 * loss();
    if (std::ranges::any_of(
            wires, [&](const Thinned& wire) { return wire.name == name && wire.diameter == diameter; }))
        return std::max(left, least);
    wires.push_back({name, diameter});
    if (left < least) {
        table.fail("years",
                   fmt::format(
                       "is {:g}, but the {:.3g} mm wire of the {} rusts away in about {:.0f} years. Use "
                       "thicker wire, or a heavier coating.",
                       years, 1e3 * diameter, name, years_of_zinc() + (diameter - least) / (2 * steel_loss)));
    }
    return std::max(left, least);
}

/// The wires' axes stay where they were.
void Corrosion::thin_mesh(Material& mesh, Table& table) {
    auto& spec = std::get<WireMeshSpec>(mesh.law);
    const double least = opening_of(spec) / 200;
    const auto thin = [&](Wire& wire) {
        const double before =
            std::exchange(wire.diameter, thinned("mesh \"" + mesh.name + '"', wire.diameter, least, table));
        return before - wire.diameter;
    };
    std::visit(Overloaded{[&](ChainLinkSpec& woven) {
                              const double lost = thin(woven.weave.wire);
                              woven.weave.opening += lost;
                              woven.weave.thickness -= lost;
                          },
                          [&](auto& other) { thin(other.wire); }},
               spec);
}

void Corrosion::thin_bar(BarSpec& bar, const char* name, Table& table) {
    const double diameter = std::sqrt(4 * bar.area / std::numbers::pi);
    bar.area *= square(thinned(name, diameter, diameter / 10, table) / diameter);
}

double Corrosion::lacing_fraction(Table& table) {
    return square(thinned("lacing", lacing_diameter, lacing_diameter / 10, table) / lacing_diameter);
}

/// The defaults are AASHTO's rates for galvanised steel in soil that is not aggressive.
Corrosion read_corrosion(Table& table) {
    return {table.quantity("years"),     table.quantity("coating"),    table.quantity("early_zinc_loss"),
            table.quantity("zinc_loss"), table.quantity("steel_loss"), table.quantity("lacing_diameter")};
}

}  // namespace jakago
