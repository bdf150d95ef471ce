// A borehole's strata, from a file of the Association of Geotechnical and Geoenvironmental Specialists
// (AGS4).
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace jakago {

struct Borehole {
    struct Stratum {
        double top, base;                ///< depths
        std::vector<std::string> names;  ///< its codes of geology and of legend, and then its description
        std::string place;
    };

    std::optional<double> level;  ///< of the ground
    std::vector<Stratum> strata;  ///< from the top, with no gap
};

/// With no `id`, the file must have only one. Throws `InputError`.
Borehole parse_borehole(std::string_view ags, const std::string& file, const std::string& id);

}  // namespace jakago
