#include "host/app/scan/variants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "host/app/scan/case_table.hpp"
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

/// Separators within brackets or quotes do not count.
std::vector<std::string> pieces_of(std::string_view text, char separator) {
    std::vector<std::string> pieces(1);
    int depth = 0;
    char quote = 0;
    for (const char letter : text) {
        if (letter == quote) {
            quote = 0;
        } else if (quote == 0) {
            if (letter == '"' || letter == '\'') quote = letter;
            depth += letter == '[' || letter == '{' ? 1 : letter == ']' || letter == '}' ? -1 : 0;
        }
        if (letter == separator && depth == 0 && quote == 0) {
            pieces.emplace_back();
        } else {
            pieces.back() += letter;
        }
    }
    for (std::string& piece : pieces) {
        piece = std::string(stripped(piece));
        if (piece.empty()) throw InputError("one of its values is empty.");
    }
    return pieces;
}

std::string unquoted(const std::string& text) {
    return text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0]
               ? text.substr(1, text.size() - 2)
               : text;
}

/// Numbers in the first unit that is named. One with no unit is in that unit too.
struct Numbers {
    std::vector<double> values;
    std::string unit;

    explicit Numbers(const std::vector<std::string>& texts) {
        std::vector<Amount> amounts;
        for (const std::string& text : texts) {
            try {
                amounts.push_back(parse_amount(unquoted(text)));
            } catch (const InputError& error) {
                throw InputError(fmt::format("\"{}\" {}", text, error.what()));
            }
            if (unit.empty()) unit = amounts.back().unit;
        }
        const Amount one = parse_amount("1 " + unit);
        for (const Amount& amount : amounts) {
            if (!amount.unit.empty() && amount.powers != one.powers)
                throw InputError(fmt::format("{} and {} are units of different kinds.", unit, amount.unit));
            values.push_back(amount.unit.empty() || amount.unit == unit ? amount.number
                                                                        : amount.value / one.value);
        }
    }

    std::string text_of(double value) const {
        return fmt::format("{:.10g}{}{}", value, unit.empty() ? "" : " ", unit);
    }
};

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

class Distribution {
public:
    static bool is_one(const std::string& text) {
        return text.ends_with(')') && text.find('(') != text.npos &&
               std::isalpha(static_cast<unsigned char>(text[0])) != 0;
    }

    explicit Distribution(const std::string& text)
        : name_(lower_case(stripped(text.substr(0, text.find('('))))),
          numbers_(pieces_of(text.substr(text.find('(') + 1, text.size() - text.find('(') - 2), ',')) {
        const std::map<std::string, const char*> forms{
            {"normal", "normal(MEAN, DEVIATION)"},
            {"lognormal", "lognormal(MEAN, DEVIATION), with a positive mean"},
            {"uniform", "uniform(LOW, HIGH)"},
            {"triangular", "triangular(LOW, PEAK, HIGH)"}};
        if (!forms.contains(name_))
            throw InputError(fmt::format("\"{}\" is not a distribution. {}", name_,
                                         advice(name_, {"normal", "lognormal", "uniform", "triangular"})));
        const std::vector<double>& p = numbers_.values;
        const bool fits = p.size() == (name_ == "triangular" ? 3 : 2) &&
                          (name_.ends_with("normal") ? p[1] >= 0 && (name_ == "normal" || p[0] > 0)
                                                     : std::ranges::is_sorted(p) && p.front() < p.back());
        if (!fits) throw InputError(fmt::format("write it as {}.", forms.at(name_)));
    }

    std::string at(double fraction) const { return numbers_.text_of(quantile(fraction)); }

private:
    double quantile(double fraction) const {
        const std::vector<double>& p = numbers_.values;
        if (name_ == "uniform") return std::lerp(p[0], p[1], fraction);
        if (name_ == "normal") return p[0] + p[1] * normal_quantile(fraction);
        if (name_ == "lognormal") {
            const double variance = std::log1p(p[1] * p[1] / (p[0] * p[0]));
            return p[0] * std::exp(std::sqrt(variance) * normal_quantile(fraction) - variance / 2);
        }
        const double span = p[2] - p[0];
        return fraction * span < p[1] - p[0] ? p[0] + std::sqrt(fraction * span * (p[1] - p[0]))
                                             : p[2] - std::sqrt((1 - fraction) * span * (p[2] - p[1]));
    }

    std::string name_;
    Numbers numbers_;
};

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
            const std::string option = plain_ascii(written);
            const std::size_t equals = option.find('=');
            if (equals == option.npos || equals == 0)
                throw InputError(
                    "write it as KEY=A,B,C, as KEY=FROM:TO:COUNT, or as KEY=normal(MEAN,DEVIATION).");
            const std::string key(stripped(option.substr(0, equals)));
            const std::string text(stripped(option.substr(equals + 1)));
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
