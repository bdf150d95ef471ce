#pragma once

#include "host/report/tables.hpp"

namespace jakago::report {

/// `mechanism` is that of the last safety stage, and `animation` that of the last dynamic one.
std::string of_run(const Scene& scene, const Model& model, const Outcome& outcome,
                   const std::optional<Picture>& mechanism, const std::optional<Picture>& animation);

/// The scene as it was written, and how it was changed.
void add_inputs(Page& page, const Scene& scene);

}  // namespace jakago::report
