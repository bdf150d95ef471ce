#pragma once

#include "host/design/overall.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

/// The base of a wall, or a joint between two courses. Forces are per metre. Checkpoints store it whole.
struct Joint {
    int course = 0;  ///< the number of the one that rests on it
    Planar toe{};
    double width = 0;
    double normal_force = 0;
    double shear_force = 0;   ///< outward
    double eccentricity = 0;  ///< toward the toe

    /// The joint under the course at `index`, with no load.
    static Joint under(const WallSpec& wall, std::size_t index);
    /// The joint falls toward its heel by `tilt`.
    void carry(double tilt, const Load& load);

    /// That which is centred on the force.
    double effective_width() const { return std::max(width - 2 * std::abs(eccentricity), 0.0); }
    /// Of a linear distribution with no tension.
    double pressure_at(double distance) const;
    double edge_pressure() const { return pressure_at(eccentricity > 0 ? 0 : width); }
    /// Spread evenly over the effective width.
    double mean_pressure() const;
};

}  // namespace jakago::design
