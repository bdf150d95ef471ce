// A wall's calculation sheet.
#pragma once

#include "host/design/sheet.hpp"
#include "host/design/wall/assessment.hpp"

namespace jakago {

/// The dimensioned section, as SVG.
std::string section_drawing(const design::Design& design, const design::Notation& say);

/// The whole calculation, in the scene's language and units.
void add_calculation(report::Page& page, const CheckedWall& checked);

}  // namespace jakago
