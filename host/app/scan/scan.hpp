#pragma once

#include "host/app/job.hpp"
#include "host/app/scan/variants.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {

/// Solves the variants side by side, one to a thread. The table has the rows that were finished; of several
/// ranks, only the first has them all.
ScanTable scan_job(const Job& job, const ScanPlan& plan, Listener& listener);

}  // namespace jakago
