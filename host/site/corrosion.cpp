#include "host/site/corrosion.hpp"

#include <utility>

#include "host/io/overloaded.hpp"

namespace jakago {

double Corrosion::years_of_zinc() const {
    if (coating_life) return *coating_life;
    const double left = zinc_thickness() - early_years * early_zinc_loss;
    return left > 0 ? early_years + left / zinc_loss : zinc_thickness() / early_zinc_loss;
}

double Corrosion::thinned(const std::string& name, double diameter, double least) {
    const double left = diameter - 2 * loss();
    if (std::ranges::any_of(
            wires, [&](const Thinned& wire) { return wire.name == name && wire.diameter == diameter; }))
        return std::max(left, least);
    wires.push_back({name, diameter, least});
    return std::max(left, least);
}

/// The wires' axes stay where they were.
void Corrosion::thin_mesh(Material& mesh) {
    auto& spec = std::get<WireMeshSpec>(mesh.law);
    const double least = opening_of(spec) / 200;
    const auto thin = [&](Wire& wire) {
        const double before =
            std::exchange(wire.diameter, thinned("mesh \"" + mesh.name + '"', wire.diameter, least));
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

void Corrosion::thin_bar(BarSpec& bar, const char* name) {
    const double diameter = std::sqrt(4 * bar.area / std::numbers::pi);
    bar.area *= square(thinned(name, diameter, diameter / 10) / diameter);
}

double Corrosion::lacing_fraction() {
    return square(thinned("lacing", lacing_diameter, lacing_diameter / 10) / lacing_diameter);
}

/// The default rates are AASHTO's, for galvanised steel in soil that is not aggressive. Other coatings have
/// the working lives of EN 10223-3, Annex A, in the corrosivity categories C2 to C5 of ISO 9223. Where that
/// gives none, they have none.
Corrosion read_corrosion(Table& table) {
    Corrosion found{table.quantity("years"),           table.quantity("coating"),
                    table.quantity("early_zinc_loss"), table.quantity("zinc_loss"),
                    table.quantity("steel_loss"),      table.quantity("lacing_diameter")};
    constexpr std::array<std::array<double, 4>, 3> lives{
        {{50, 25, 10, 0}, {120, 50, 25, 0}, {120, 120, 120, 120}}};
    const auto kind = table.choice_of<std::size_t>("protection");
    const auto category = table.choice_of<std::size_t>("environment");
    found.protection = table.choice("protection");
    if (kind > 0) found.coating_life = lives[kind - 1][category];
    if (kind == 0 && table.has("environment"))
        table.fail("environment", "is given, but zinc has its own rates. Give zinc_loss.");
    return found;
}

}  // namespace jakago
