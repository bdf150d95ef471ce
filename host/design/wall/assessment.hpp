// A wall's verdict by its classical checks, and the forms in which it is given.
#pragma once

#include "host/design/wall/checks.hpp"
#include "host/io/archive.hpp"

namespace jakago {

using design::Assessment;

struct CheckedWall {
    WallSpec spec;
    design::Design design;
};

/// What a simulation has in place of one case of the classical checks, over the same stretch and per metre.
struct WallForces {
    design::Load thrust;
    std::vector<design::Joint> joints;
    design::Diagram back, base;

    void transfer(Archive& archive) {
        archive("thrust", thrust)("joints", joints)("back_at", back.at)("back_pressure", back.pressure);
        archive("base_at", base.at)("base_pressure", base.pressure);
    }
};

/// `objection` says why a simulation cannot be relied on, if it cannot.
Assessment conclude(const CheckedWall& wall, std::vector<design::Check> checks, std::vector<design::Gap> gaps,
                    std::string objection);

inline Assessment assess(const CheckedWall& wall) {
    return conclude(wall, wall.design.checks, wall.design.gaps, "");
}

/// A summary's `checks`. `simulated` has as many of the design's cases as a run has reached.
Json checks_json(const CheckedWall& wall, const std::vector<WallForces>& simulated,
                 const Assessment& assessment);

/// `simulated` may be null.
TextTable force_table(const design::Case& classical, const WallForces* simulated);

ClassicalChecks classical_checks(CheckedWall wall, const Scene& scene);

}  // namespace jakago
