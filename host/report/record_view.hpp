// Shows what was read from an earthquake record, so that a misreading can be seen.
#pragma once

#include "host/page/plot.hpp"
#include "host/report/tables.hpp"

namespace jakago {

/// The stages that are shaken.
std::vector<std::pair<std::string, const Shaking*>> shaken_stages(const Model& model);

TextTable record_table(const std::string& stage, const Shaking& shaking);

/// As it is applied, with its scale. A long record is thinned, and keeps its peaks.
Plot record_plot(const Shaking& shaking);

/// The same, in letters for a terminal.
std::string record_sketch(const Shaking& shaking);

}  // namespace jakago
