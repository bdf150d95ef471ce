// The variants of a scan: every case, with every point of the grid, with every sample.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace jakago {

struct ScanPlan {
    /// Each is `KEY=A,B,C`, `KEY=FROM:TO:COUNT`, or a distribution such as `KEY=normal(30, 2)`.
    std::vector<std::string> vary;
    std::optional<std::filesystem::path> cases;
    std::size_t samples = 0;
    std::uint64_t seed = 1;
};

struct Variants {
    std::vector<std::string> keys;
    std::vector<std::vector<std::string>>
        values;  ///< of each variant, for each key; an empty one leaves the scene's
    bool sampled = false;

    std::vector<std::string> overrides(std::size_t variant) const;
};

/// Throws `InputError`.
Variants list_variants(const ScanPlan& plan);

}  // namespace jakago
