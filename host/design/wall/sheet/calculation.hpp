// A wall's calculation sheet.
#pragma once

#include "host/design/sheet.hpp"
#include "host/design/wall/assessment.hpp"

namespace jakago {

/// The dimensioned section, as SVG.
std::string section_drawing(const design::Design& design, const design::Notation& say);

/// The whole calculation, in the scene's language and units.
void add_calculation(report::Page& page, const CheckedWall& checked);

/// Checks that share a body share its thrust, and those that share a pattern share its table of forces.
void add_workings(report::Page& page, const design::Design& design,
                  std::vector<const design::WorkedCheck*> left);

/// The corners of what is worth drawing.
std::array<Planar, 2> view_of(const design::Design& design);
/// As it lies after the scour.
design::Polygon apron_outline(const design::Design& design);

/// As `ClassicalChecks` has them.
Json sketch_of(const CheckedWall& checked);
Json explain(const design::Check& check, const CheckedWall& checked, report::Page& page);

}  // namespace jakago
