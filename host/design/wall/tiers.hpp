// What a tier does to the one below it.
#pragma once

#include "host/design/wall/free_body.hpp"

namespace jakago::design {

/// The section with its design strengths. Any tier above is taken off at the level of its toe, and loads what
/// is left with the reaction of its base, and with the weight of its fill.
std::shared_ptr<const WallSpec> section_in(const Combination& combination, const Planar& shake,
                                           const WallSpec& section, ThrustFinder& finder);

}  // namespace jakago::design
