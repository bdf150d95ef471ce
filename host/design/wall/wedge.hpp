// Active thrust by trial wedges. For a plane surface it is Coulomb's, or Mononobe and Okabe's.
#pragma once

#include <map>

#include "host/design/wall/section_loads.hpp"

namespace jakago::design {

/// Pressure against height, or against distance from a toe.
struct Diagram {
    std::vector<double> at, pressure;
};

/// The plane that a thrust acts on, from a heel up to the ground's surface.
struct ThrustPlane {
    Planar heel{}, top{};
    double friction = 0;

    /// From the vertical, and positive where the soil overhangs the wall.
    double lean() const { return std::atan2(heel.x - top.x, top.y - heel.y); }
    /// Of the thrust, below the horizontal.
    double inclination() const { return lean() + friction; }
};

/// A wedge of soil at the point of slipping.
struct Wedge {
    double thrust = -unlimited;
    double angle = 0, area = 0;
    Planar soil{}, loads{};             ///< the forces on it, with inertia and water
    double cohesion = 0, friction = 0;  ///< summed and averaged over the slip plane; the latter is tan φ
    Planar reach{};                     ///< from the heel to where that plane comes out
    /// Set if no wedge is in equilibrium, because the ground behind cannot stand. The thrust is then that of
    /// EN 1998-5, E.3, with this coefficient.
    std::optional<double> fallback = {};
};

struct Thrust {
    Load load;        ///< on the wall
    Diagram diagram;  ///< of the horizontal part, per height
    ThrustPlane plane;
    Wedge wedge = {};
    double without_earthquake = 0;  ///< its size
    bool has_floor = false;         ///< whether a least pressure or a wet crack has raised it

    Planar outcrop() const { return plane.heel + wedge.reach; }
};

/// Finds thrusts in one scene's soil. It remembers them, since sizing meets the same plane again and again.
class ThrustFinder {
public:
    /// The combination says only at what height the thrust acts.
    Thrust find(const SectionLoads& loads, const ThrustPlane& plane, const Combination& combination);

private:
    struct Found {
        std::vector<double> forces;  ///< on equal slices, from the top
        Wedge wedge;
        bool has_floor = false;
    };

    static Found slice(const SectionLoads& loads, const ThrustPlane& plane);
    const Found& search(const SectionLoads& loads, const ThrustPlane& plane);

    std::map<std::vector<long>, Found> known_;
};

}  // namespace jakago::design
