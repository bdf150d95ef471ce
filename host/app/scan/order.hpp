// The order in which a scan takes its variants.
#pragma once

#include "host/app/job.hpp"
#include "host/app/scan/variants.hpp"

namespace jakago {

/// Variants that one worker takes in turn, because each starts with stages of the one before it.
using VariantRun = std::vector<std::size_t>;

/// For each key, how many stages come before the first that it changes. It is found by trying one other
/// value, so it guides the order alone: `SolvedStages` judges each variant for itself. `model` is that of the
/// variant `first`.
std::vector<std::size_t> stages_before_keys(const Job& job, const Variants& variants, std::size_t first,
                                            const Model& model);

/// There are at least as many runs as `workers`, if there are as many variants.
std::vector<VariantRun> group_variants(const Variants& variants,
                                       const std::vector<std::size_t>& stages_before,
                                       std::vector<std::size_t> wanted, std::size_t workers);

}  // namespace jakago
