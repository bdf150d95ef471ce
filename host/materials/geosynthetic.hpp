#pragma once

#include "host/io/table.hpp"
#include "kernels/laws/welded.hpp"

namespace jakago {

/// A geogrid or a woven sheet, which is alike both ways. Forces are per width.
struct GeosyntheticSpec {
    static constexpr const char* name = "geosynthetic";

    double strength = 0, stiffness = 0;
    double elongation = 0;  ///< the strain at which it tears

    static GeosyntheticSpec read(Table& table) {
        GeosyntheticSpec sheet{table.quantity("strength"), table.stiffness("stiffness")};
        const double at_yield = sheet.strength / sheet.stiffness;
        sheet.elongation = table.quantity("elongation", at_yield);
        if (sheet.strength < 100)
            table.warn_of_unit("strength", "is under 100 N/m. Is a unit such as \"kN/m\" missing?");
        if (table.has("stiffness") && at_yield > 1)
            table.fail("stiffness",
                       "is less than the strength, so it would stretch to over twice its length.");
        if (table.has("stiffness") && sheet.elongation < (1 - 1e-9) * at_yield)
            table.fail("elongation",
                       "is less than strength / stiffness, so it would tear below its strength.");
        return sheet;
    }

    /// Two families of strands, as in welded mesh, but free to scissor.
    Welded<double> law() const {
        return {{Steel<double>::from_hardening(stiffness, strength, 0, 0), {elongation, strength}},
                {1e-3 * stiffness, 1e-3 * strength, 0},
                1};
    }
};

}  // namespace jakago
