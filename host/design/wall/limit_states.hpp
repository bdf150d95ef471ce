// The checks of one joint, under every combination of a code.
#pragma once

#include "host/design/wall/face.hpp"
#include "host/design/wall/tails.hpp"

namespace jakago::design {

enum class LimitState {
    sliding,
    overturning,
    eccentricity,
    bearing,
    joint_pressure,
    allowable,
    mesh,
    lacing,
    ties,
    frame,
    rupture,
    pull_out,
    connection,
    tail_length,
    tail_spacing,
    embedment,
    slenderness,
    piping,
    slope
};

/// A check, with what is needed to show its arithmetic.
struct WorkedCheck {
    Check check;
    LimitState state;
    std::shared_ptr<const FreeBody> body;
    Resultant resultant;   ///< under the worst pattern
    std::size_t part = 0;  ///< which of the tails' layers; for a slope, 0 behind and 1 in front
};

/// The piece of the surface that is least stable, as an endless slope with no cohesion. Under water an
/// earthquake tilts its weight further, since the soil keeps its mass. The slope in front holds the toe, so
/// it must also stand with Davis's lesser friction for soil that dilates less than its friction angle.
struct SurfaceSlide {
    double friction, slope, tilt;
    double required;

    Ratio ratio() const { return {std::tan(friction), std::tan(std::min(slope + tilt, 1.57))}; }
};

std::optional<SurfaceSlide> surface_slide(const FreeBody& base, bool in_front);

/// The water's mean gradient on its shortest way under the wall.
struct Piping {
    double head, path, allowed;

    Ratio ratio() const { return {allowed, head / path}; }
};

/// There is none unless a head stands across soil.
std::optional<Piping> piping_under(const WallSpec& section);

/// Stone spreads a load, but cannot carry it out along a cantilever. So a course counts only as far in front
/// of the one above as its height allows. It is empty if the course at `index` counts in full.
std::optional<WallSpec> with_toe_cut_back(const WallSpec& section, std::size_t index);

bool has_accidental_load(const WallSpec& wall);

/// The stone's allowance between a course and the one below.
double allowed_pressure(const WallSpec& wall, std::size_t index);

/// Both signs of a vertical earthquake, the scene's own first. It is empty if there is no earthquake.
Shakes shakes_of(const WallSpec& wall);

/// Under the course at `index`, in a section of one tier. The base's also has the checks of the tails and of
/// the slopes. With `stop_at_failure`, it returns as soon as a combination fails.
std::vector<WorkedCheck> check_joint(const WallSpec& section, std::size_t index, ThrustFinder& finder,
                                     bool stop_at_failure = false);

}  // namespace jakago::design
