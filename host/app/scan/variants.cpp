#include "host/app/scan/variants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "host/app/scan/case_table.hpp"
#include "host/app/scan/distribution.hpp"
#include "host/app/scan/reliability/correlation.hpp"
#include "host/app/scan/reliability/normal.hpp"
#include "host/io/input_error.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {
namespace {

constexpr std::size_t most_variants = 1'000'000;

std::vector<std::string> grid_values(const std::string& text) {
    const std::vector<std::string> range = pieces_of(text, ':');
    if (range.size() == 1) return pieces_of(text, ',');
    const std::optional<std::int64_t> count = range.size() == 3 ? to_whole(range[2]) : std::nullopt;
    if (!count || *count < 1 || *count > static_cast<std::int64_t>(most_variants))
        throw InputError("write a range as FROM:TO:COUNT, with a whole count from 1 to a million.");
    const Numbers ends({range[0], range[1]});
    std::vector<std::string> values;
    for (std::int64_t i = 0; i < *count; ++i)
        values.push_back(ends.text_of(
            std::lerp(ends.values[0], ends.values[1],
                      static_cast<double>(i) / static_cast<double>(std::max<std::int64_t>(*count - 1, 1)))));
    return values;
}

/// A Latin hypercube, unless the samples are to be aimed.
void draw_samples(const ScanPlan& plan, const std::vector<Distribution>& distributions, Variants& samples) {
    const Eigen::MatrixXd factor = correlation_factor(samples.keys, plan.correlate);
    samples.values_at = [=](std::span<const double> point) {
        constexpr double farthest = 8;  // beyond which a share rounds to 1
        std::vector<std::string> values;
        for (Eigen::Index k = 0; k < factor.rows(); ++k) {
            const double variate =
                factor.row(k).dot(Eigen::Map<const Eigen::VectorXd>(point.data(), factor.cols()));
            values.push_back(distributions[k].at(normal_cdf(std::clamp(variate, -farthest, farthest))));
        }
        return values;
    };
    if (plan.failure) {
        samples.values = {samples.values_at(std::vector<double>(distributions.size()))};
        return;
    }
    std::mt19937_64 generator(plan.seed);
    std::vector<std::vector<double>> shares(distributions.size());
    for (std::vector<double>& column : shares) column = draw_latin_hypercube(plan.samples, generator);
    if (!plan.correlate.empty()) correlate_shares(shares, factor);
    samples.values.resize(plan.samples);
    for (std::size_t i = 0; i < plan.samples; ++i) {
        for (std::size_t k = 0; k < shares.size(); ++k)
            samples.values[i].push_back(distributions[k].at(shares[k][i]));
    }
}

/// Keys are in lower case, but a material's name is as the scene has it.
std::string usual_spelling(const std::string& key, const std::vector<std::string>& materials) {
    constexpr std::string_view table = "materials.";
    std::string spelt = lower_case(key);
    if (!spelt.starts_with(table)) return spelt;
    std::string name = key.substr(table.size(), key.find('.', table.size()) - table.size());
    const auto known = std::ranges::find(materials, lower_case(name),
                                         [](const std::string& one) { return lower_case(one); });
    if (std::ranges::count(materials, name) == 0 && known != materials.end()) name = *known;
    return spelt.replace(table.size(), name.size(), name);
}

void cross_with(Variants& all, const Variants& more) {
    if (all.values.size() * more.values.size() > most_variants)
        throw InputError(fmt::format("jakago scan: it passes the limit of {} variants.", most_variants));
    all.keys.insert(all.keys.end(), more.keys.begin(), more.keys.end());
    all.warnings.insert(all.warnings.end(), more.warnings.begin(), more.warnings.end());
    std::vector<std::vector<std::string>> crossed;
    for (const std::vector<std::string>& old : all.values) {
        for (const std::vector<std::string>& added : more.values) {
            std::vector<std::string>& both = crossed.emplace_back(old);
            both.insert(both.end(), added.begin(), added.end());
        }
    }
    all.values = std::move(crossed);
}

}  // namespace

std::vector<std::string> Variants::overrides(std::size_t variant) const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < keys.size(); ++k) {
        if (!values[variant][k].empty() && !ScanTable::is_label(keys[k]))
            all.push_back(keys[k] + "=" + values[variant][k]);
    }
    return all;
}

Variants list_variants(const ScanPlan& plan, const Encoding& encoding) {
    if (plan.samples > most_variants)
        throw InputError(fmt::format("--samples: the limit is {}.", most_variants));
    Variants all{{}, {{}}};
    Variants samples;
    std::vector<Distribution> distributions;
    if (plan.cases) cross_with(all, read_case_table(*plan.cases, encoding));
    for (const std::string& written : plan.vary) {
        Variants axis;
        try {
            const auto [key, text] = key_and_values(written);
            if (Distribution::is_one(text)) {
                if (plan.samples == 0 && !plan.failure) throw InputError("a distribution needs --samples N.");
                samples.keys.push_back(key);
                distributions.emplace_back(text);
                continue;
            }
            axis.keys = {key};
            for (const std::string& value : grid_values(text)) axis.values.push_back({value});
        } catch (const InputError& error) {
            throw InputError(fmt::format("--vary {}: {}", written, error.what()));
        }
        cross_with(all, axis);
    }
    all.sampled = !samples.keys.empty();
    if (plan.samples > 0 && !all.sampled)
        throw InputError(
            "--samples: nothing is drawn. Give a distribution, as in --vary \"KEY=normal(30,2)\".");
    if (plan.failure && (!all.sampled || !all.keys.empty()))
        throw InputError(
            "--failure: every key must be varied by a distribution, as in --vary \"KEY=normal(30,2)\". Give "
            "the others with --set.");
    draw_samples(plan, distributions, samples);
    if (all.sampled) cross_with(all, samples);
    if (plan.failure) all.values_at = samples.values_at;
    if (all.keys.empty())
        throw InputError("jakago scan: nothing is varied. Give --vary KEY=A,B,C or --cases FILE.csv.");
    if (std::ranges::all_of(all.keys, &ScanTable::is_label))
        all.warnings.emplace_back("The table of cases has only labels, so every case is the same.");
    all.respell({});
    return all;
}

void Variants::respell(const std::vector<std::string>& materials) {
    std::set<std::string> seen;
    for (std::string& key : keys) {
        if (!ScanTable::is_label(key)) key = usual_spelling(key, materials);
        if (!seen.insert(key).second) throw InputError(fmt::format("jakago scan: {} is varied twice.", key));
    }
}

}  // namespace jakago
