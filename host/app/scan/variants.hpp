// The variants of a scan: every case, with every point of the grid, with every sample.
#pragma once

#include <span>

#include "host/io/encoding.hpp"
#include "jakago/jakago.hpp"

namespace jakago {

struct Variants {
    std::vector<std::string> keys;
    std::vector<std::vector<std::string>>
        values;  ///< of each variant, for each key; an empty one leaves the scene's
    bool sampled = false;
    std::vector<std::string> warnings = {};
    /// If the samples are aimed at a failure, they begin as the median alone. This gives the values at any
    /// point in the space of independent normal variates.
    std::function<std::vector<std::string>(std::span<const double>)> values_at = {};

    /// Gives the keys the letter case of the scene's, which has these materials. Throws `InputError` if two
    /// are then the same.
    void respell(const std::vector<std::string>& materials);
    std::vector<std::string> overrides(std::size_t variant) const;
};

/// Throws `InputError`.
Variants list_variants(const ScanPlan& plan, const Encoding& encoding);

}  // namespace jakago
