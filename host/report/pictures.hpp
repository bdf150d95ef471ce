// Pictures of a model.
#pragma once

#include "host/report/structure.hpp"

namespace jakago::report {

/// The outside of the model.
Picture skin_of(const Snapshot& snapshot);

/// The structure's own section if it has one, and otherwise the skin.
Picture section_of(const Snapshot& snapshot);

/// Merges points on a grid until the picture is small enough for a page. Each keeps the extreme of its
/// values. Where the model is cut, the first rank's picture takes in those of the others.
void make_ready(Picture& picture, const Partition& partition);

}  // namespace jakago::report
