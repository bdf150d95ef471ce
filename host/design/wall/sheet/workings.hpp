// The arithmetic of a wall's checks, line by line.
#pragma once

#include "host/design/sheet.hpp"
#include "host/design/wall/checks.hpp"

namespace jakago::design {

/// The design strengths that a body has, and its wedges. `section` has the characteristic ones.
void add_thrust_working(report::Page& page, const Notation& say, const WallSpec& section,
                        const FreeBody& body);

/// Each force with its lever arm and its factors, and then the normal force and its eccentricity.
void add_forces(report::Page& page, const Notation& say, const FreeBody& body, const Resultant& resultant,
                Working& working);

void add_check(Working& working, const Notation& say, const WorkedCheck& worked);

}  // namespace jakago::design
