#pragma once

#include "host/site/baskets.hpp"

namespace jakago {

/// The steel that wire loses over a design life, once its zinc has gone. Thicknesses are on each side.
struct Corrosion {
    static constexpr double zinc_density = 7140, early_years = 2;

    struct Thinned {
        std::string name;
        double diameter, least;  ///< as new, and when it has all but gone
    };

    double years = 0;
    double coating = 0;                                         ///< mass per area
    double early_zinc_loss = 0, zinc_loss = 0, steel_loss = 0;  ///< in a year
    double lacing_diameter = 0;
    std::optional<double> coating_life = {};  ///< in years, if it is not of plain zinc
    std::string protection = {};
    std::vector<Thinned> wires = {};

    double zinc_thickness() const { return coating / zinc_density; }
    double years_of_zinc() const;
    double loss() const { return steel_loss * std::max(years - years_of_zinc(), 0.0); }

    double years_of(const Thinned& wire) const {
        return years_of_zinc() + (wire.diameter - wire.least) / (2 * steel_loss);
    }

    void thin_mesh(Material& mesh);
    void thin_bar(BarSpec& bar, const char* name);
    double lacing_fraction();

private:
    double thinned(const std::string& name, double diameter, double least);
};

Corrosion read_corrosion(Table& table);

}  // namespace jakago
