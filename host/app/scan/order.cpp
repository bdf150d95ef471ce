#include "host/app/scan/order.hpp"

#include <numeric>

#include "host/fem/model/digest.hpp"
#include "host/io/input_error.hpp"

namespace jakago {

std::vector<std::size_t> stages_before_keys(const Job& job, const Variants& variants, std::size_t first,
                                            const Model& model) {
    const std::vector<std::uint64_t> usual = stage_digests(model);
    std::vector<std::size_t> counts(variants.keys.size());
    for (std::size_t k = 0; k < counts.size(); ++k) {
        Variants changed{variants.keys, {variants.values[first]}};
        const auto other = std::ranges::find_if(
            variants.values, [&](const auto& values) { return values[k] != changed.values[0][k]; });
        if (other != variants.values.end()) changed.values[0][k] = (*other)[k];
        try {
            const std::vector<std::uint64_t> own = stage_digests(build_model(job.read(changed.overrides(0))));
            counts[k] = std::ranges::mismatch(own, usual).in1 - own.begin();
        } catch (const InputError&) {
            counts[k] = 0;
        }
    }
    return counts;
}

std::vector<VariantRun> group_variants(const Variants& variants,
                                       const std::vector<std::size_t>& stages_before,
                                       std::vector<std::size_t> wanted, std::size_t workers) {
    std::vector<std::size_t> keys(stages_before.size());
    std::iota(keys.begin(), keys.end(), 0);
    std::ranges::stable_sort(keys, {}, [&](std::size_t k) { return stages_before[k]; });
    const auto first_difference = [&](std::size_t a, std::size_t b) {
        return std::ranges::find_if(
            keys, [&](std::size_t k) { return variants.values[a][k] != variants.values[b][k]; });
    };
    const bool any_share = !keys.empty() && stages_before[keys.back()] > 0;
    if (any_share) {
        std::ranges::stable_sort(wanted, [&](std::size_t a, std::size_t b) {
            const auto k = first_difference(a, b);
            return k != keys.end() && variants.values[a][*k] < variants.values[b][*k];
        });
    }
    const auto follows = [&](std::size_t a, std::size_t b) {
        const auto k = first_difference(a, b);
        return any_share && (k == keys.end() || stages_before[*k] > 0);
    };
    const std::size_t longest = std::max<std::size_t>(wanted.size() / workers, 1);
    std::vector<VariantRun> runs;
    for (const std::size_t variant : wanted) {
        if (runs.empty() || runs.back().size() == longest || !follows(runs.back().back(), variant))
            runs.emplace_back();
        runs.back().push_back(variant);
    }
    return runs;
}

}  // namespace jakago
