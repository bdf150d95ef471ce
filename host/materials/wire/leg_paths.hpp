// Loading paths of a leg, with the forces that the wire analysis finds along them.
#pragma once

#include <cstdint>
#include <vector>

#include "host/io/interruption.hpp"
#include "host/materials/wire/wire.hpp"
#include "kernels/math/vector.hpp"

namespace jakago {

struct LegSample {
    Vec2<double> pose, force;
};
using LegPath = std::vector<LegSample>;

/// The range in which a leg works.
struct LegLimits {
    double breaking_strain = 0;  ///< of the chord, when the wire reaches its elongation
    double breaking_force = 0;
    double compression = 0;  ///< three tenths of the buckling force; the hooks go slack before that
    double slack = 0;        ///< the strain of the chord that straightening the bends would give
    double turn = 0;         ///< sine of the angle
};

/// Throws if the wire analysis fails.
LegLimits find_limits(const Weave& weave);

/// Straight from pose to pose, starting at rest. Steps are finest just after each corner, where the leg is
/// elastic. Shortening stops at the limit of compression.
LegPath follow(const Weave& weave, const LegLimits& limits, const std::vector<Vec2<double>>& corners,
               int steps);

enum class PathKind {
    monotonic,
    unloading,  ///< along one line: it unloads, reloads further, and unloads again
    wandering,  ///< as `unloading`, but the leg also turns at random between the corners
};

/// Paths of every size up to breaking, the smallest first. The same seed gives the same paths.
std::vector<LegPath> random_paths(const Weave& weave, const LegLimits& limits, PathKind kind, int count,
                                  std::uint32_t seed, const StopRequest& wants_stop = {});

}  // namespace jakago
