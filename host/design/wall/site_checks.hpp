// A wall's checks that are not of its stability: against its river, and of the life of its wire.
#pragma once

#include "host/design/river.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

Bank bank_of(const WallSpec& section);

std::vector<ShortCheck> check_site(const WallSpec& section);

}  // namespace jakago::design
