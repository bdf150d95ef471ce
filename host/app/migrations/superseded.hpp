// What becomes of the files that earlier releases stored. A result that is known to be wrong is not carried
// on: its file is checked and kept, and its scene is solved again. Any other goes on from where it stood.
#pragma once

#include "host/app/job.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {

/// Why that checkpoint of the scene cannot be carried on, as a clause. It is empty if it can be.
std::string why_superseded(Archive& checkpoint, const Scene& scene, const Model& model);

/// Whether a row in an earlier format of journal is what the job would find for that variant now, within its
/// errors.
bool row_still_holds(int journal_format, const Job& job, const std::vector<std::string>& variant,
                     const ScanTable::Row& row);

}  // namespace jakago
