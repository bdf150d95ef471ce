// A section and its mechanisms as plain lines, for a page that draws them itself. A point is [x, y].
#pragma once

#include "host/design/river.hpp"

namespace jakago::design {

Json points_json(const std::vector<Planar>& points);

/// Its `soils`, `baskets`, `surfaces`, `water`, `reinforcement` and `loads`, and the `box` that is worth
/// showing.
Json sketch_of(const SlipSection& section, const std::array<Planar, 2>& box, const Notation& say);

/// The surface of that check, as `slip`. It is null if the check is another's. Each x is multiplied by
/// `sense`.
Json explain(const Check& check, const SlipSection& section, const OverallStability& overall,
             report::Page& page, const Notation& say, double sense = 1);
void explain(const Check& check, const std::vector<ShortCheck>& checks, report::Page& page,
             const Notation& say);

inline bool is_same(const Check& a, const Check& b) {
    return a.name == b.name && a.combination == b.combination;
}

}  // namespace jakago::design
