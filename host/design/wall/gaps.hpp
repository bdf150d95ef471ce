// The ways in which a wall may fail that its classical checks do not cover.
#pragma once

#include "host/design/overall.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

/// Why a wall can have no classical checks, or nothing.
std::string refusal_of(const WallSpec& wall);

/// Those that no change of its widths would close.
std::vector<Gap> gaps_of(const WallSpec& wall);

}  // namespace jakago::design
