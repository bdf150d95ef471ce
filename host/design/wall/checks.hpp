// The classical checks of a wall: as a rigid body on each joint, and on slip circles.
#pragma once

#include "host/design/overall.hpp"
#include "host/design/wall/circles.hpp"
#include "host/design/wall/gaps.hpp"
#include "host/design/wall/limit_states.hpp"
#include "host/design/wall/settlement.hpp"
#include "host/design/wall/site_checks.hpp"

namespace jakago::design {

/// A factor of `unlimited` means that nothing drives the failure. Each is the least for either sign of a
/// vertical earthquake.
struct CheckedJoint : Joint {
    double sliding = unlimited, overturning = unlimited, bearing = unlimited;
    std::optional<double> capacity =
        {};  ///< the pressure that the ground can bear, or that the stone is allowed
};

/// The forces at characteristic values, which the simulation is set beside.
struct Case {
    bool shaken = false;
    Thrust thrust;
    Load steps;                         ///< on the soil between the wall's back and the thrust's plane
    std::vector<CheckedJoint> joints;   ///< from the base
    std::optional<CheckedJoint> block;  ///< of reinforced soil, if the lowest course has a tail
};

struct Stretch {
    double from, to;
    Check governing;
    std::pair<int, int> courses;  ///< the numbers of the lowest and the highest
};

/// The stretch of wall that comes nearest to failing a check.
struct Design {
    double from = 0, to = 0;           ///< chainages
    WallSpec section;                  ///< with all its tiers
    std::vector<WallSpec> tiers = {};  ///< each by itself
    std::string refusal =
        {};  ///< why there are no checks, if there are none. Its cases then hold only places
    std::vector<Case> cases = {};        ///< of the lowest tier: without the earthquake, and then with it
    std::vector<Case> upper_tiers = {};  ///< the last of those, of each other tier
    std::vector<Check> checks = {};
    std::vector<WorkedCheck> workings = {};  ///< of those checks that are not slip circles
    SlipSection ground = {};
    OverallStability overall = {};
    std::vector<ShortCheck> of_site = {};
    std::optional<Settlement> settlement = {};
    std::vector<Stretch> stretches = {};  ///< all of them
    std::vector<Gap> gaps = {};           ///< of any stretch
};

/// With the loads of its stages. If it is one bay of a wall, the other stretches add their governing checks.
Design check_wall(const WallSpec& wall);

/// At characteristic values.
std::optional<Settlement> settlement_of(const WallSpec& section, ThrustFinder& finder);

/// The horizontal seismic coefficient at which the section first slides, on its base or on a joint, at
/// characteristic values. It is `unlimited` if that is over 1.
double yield_coefficient(WallSpec section);

}  // namespace jakago::design
