// A table with a key over each column, and a case in each row.
#pragma once

#include "host/app/scan/variants.hpp"

namespace jakago {

/// Rows of totals and closing notes are left out, each with a warning. Throws `InputError`.
Variants read_case_table(const std::filesystem::path& path, const Encoding& encoding);

}  // namespace jakago
