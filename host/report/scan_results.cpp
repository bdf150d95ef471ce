#include <fmt/format.h>

#include <numeric>

#include "host/report/scan_table.hpp"

namespace jakago {
namespace {

using ScanValue = ScanTable::Value;

/// Equal values share the mean of their ranks.
std::vector<double> ranks_of(const std::vector<double>& values) {
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    std::vector<double> ranks;
    for (const double value : values) {
        const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
        ranks.push_back(
            static_cast<double>((first - sorted.begin()) + (end - sorted.begin()) - std::ssize(values)) / 2);
    }
    return ranks;
}

/// Spearman's. An input that is text is put in the order of its mean response.
double rank_correlation(const std::vector<ScanValue>& inputs, const std::vector<double>& responses) {
    const std::vector<double> y = ranks_of(responses);
    const bool numeric = std::ranges::all_of(
        inputs, [](const ScanValue& value) { return std::holds_alternative<double>(value); });
    std::map<ScanValue, Planar> sums;
    for (std::size_t i = 0; i < inputs.size(); ++i) sums[inputs[i]] = sums[inputs[i]] + Planar{y[i], 1};
    std::vector<double> coded;
    for (const ScanValue& input : inputs)
        coded.push_back(numeric ? std::get<double>(input) : sums[input].x / sums[input].y);
    const std::vector<double> x = ranks_of(coded);
    const auto product = [](const auto& a, const auto& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    return product(x, y) / std::max(std::sqrt(product(x, x) * product(y, y)), tiny);
}

std::array<double, 5> range_of(std::vector<double> values) {
    std::ranges::sort(values);
    const auto at = [&](double fraction) {
        const double rank = fraction * static_cast<double>(values.size() - 1);
        const auto below = static_cast<std::size_t>(rank);
        return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                         rank - std::floor(rank));
    };
    return {at(0), at(0.05), at(0.5), at(0.95), at(1)};
}

/// The probes, and the results that sum up a run.
bool is_response(const std::string& name) {
    for (const char* headline :
         {"wall.sway", "wall.bulge", "wall.settlement", "mesh.utilisation", "checks.usage",
          "basket.peak_stress", "plate.strength_ratio", "frame_dam.shear_resistance"}) {
        if (name == headline) return true;
    }
    return name.find('.') == name.npos && name != "steps" && name != "seconds";
}

std::string in_words(const Chance& chance, bool sampled) {
    const auto [low, high] = chance.interval();
    const std::string count =
        fmt::format("{} of {} {}variants", chance.count, chance.of, sampled ? "" : "decided ");
    return sampled ? fmt::format("{:.3g} % ({}; 95 % interval {:.3g} to {:.3g} %).", 100 * chance.fraction(),
                                 count, 100 * low, 100 * high)
                   : count + ".";
}

std::vector<std::string> in_words(const FailureEstimate& estimate, const std::string& event) {
    std::vector<std::string> sentences{
        estimate.failures == 0
            ? fmt::format(
                  "None of the {} samples that were aimed at {} met it, so its probability has no estimate.",
                  estimate.samples, event)
            : fmt::format(
                  "Probability of {}: {:.2g} (95 % interval {:.2g} to {:.2g}), by importance sampling. "
                  "{} of the {} samples that were aimed at it failed.",
                  event, estimate.probability, estimate.interval[0], estimate.interval[1], estimate.failures,
                  estimate.samples)};
    if (estimate.unanswered > 0)
        sentences.push_back(
            fmt::format("{} of them gave no answer. The top of the interval counts those as failures.",
                        estimate.unanswered));
    return sentences;
}

}  // namespace

std::array<double, 2> Chance::interval() const {
    const double spread = 1.96 * 1.96 / static_cast<double>(std::max<std::size_t>(of, 1));
    const double middle = (fraction() + spread / 2) / (1 + spread);
    const double half = std::sqrt(spread * (fraction() * (1 - fraction()) + spread / 4)) / (1 + spread);
    return {count == 0 ? 0 : middle - half, count == of ? 1 : middle + half};
}

ScanResults examine_scan(const ScanTable& table, const std::vector<ScanTable::Column>& columns) {
    const auto number = [&](const char* name, std::size_t row) {
        const auto column = std::ranges::find(columns, name, &ScanTable::Column::name);
        return column != columns.end() ? std::get_if<double>(&column->values[row]) : nullptr;
    };
    ScanResults found;
    std::vector<std::size_t> converged;
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        const auto& status = std::get<std::string>(columns[table.keys.size()].values[row]);
        ++found.statuses[status];
        if (table.event) continue;
        if (!ScanTable::has_results(status) && status != "collapsed") {
            found.unanswered += table.sampled ? 1 : 0;
            continue;
        }
        if (status != "collapsed") converged.push_back(row);
        const double* safety = number("safety_factor", row);
        if (status != "checked")
            found.failure = {
                found.failure.count + (status == "collapsed" || (safety != nullptr && *safety < 1) ? 1 : 0),
                found.failure.of + 1};
        if (const double* passes = number("checks.passes", row))
            found.failed_checks = {found.failed_checks.count + (*passes == 0 ? 1 : 0),
                                   found.failed_checks.of + 1};
    }
    for (Chance* chance : {&found.failure, &found.failed_checks}) {
        if (chance->of > 0) *chance = {chance->count + found.unanswered, chance->of + found.unanswered};
    }
    for (std::size_t c = table.keys.size(); c < columns.size(); ++c) {
        std::vector<double> responses;
        std::vector<std::vector<ScanValue>> inputs(table.keys.size());
        for (const std::size_t row : converged) {
            if (!std::holds_alternative<double>(columns[c].values[row]) || !is_response(columns[c].name))
                continue;
            responses.push_back(std::get<double>(columns[c].values[row]));
            for (std::size_t k = 0; k < inputs.size(); ++k) inputs[k].push_back(columns[k].values[row]);
        }
        if (responses.empty()) continue;
        ScanResults::Response& response =
            found.responses.emplace_back(ScanResults::Response{c, {}, range_of(responses)});
        for (std::size_t k = 0; k < inputs.size(); ++k) {
            if (!ScanTable::is_label(table.keys[k]))
                response.influence.emplace_back(k, rank_correlation(inputs[k], responses));
        }
        std::ranges::stable_sort(response.influence, {},
                                 [](const auto& entry) { return -std::abs(entry.second); });
    }
    return found;
}

std::vector<std::string> scan_verdict(const ScanTable& table) {
    const std::vector<ScanTable::Column> columns = table.columns();
    const ScanResults found = examine_scan(table, columns);
    std::vector<std::string> counts;
    for (const auto& [status, count] : found.statuses) counts.push_back(fmt::format("{} {}", count, status));
    if (table.event && !table.estimate) {
        counts.emplace_back("the rest not yet drawn. Add --resume to go on");
    } else if (!table.is_complete()) {
        counts.push_back(
            fmt::format("{} not yet solved. Add --resume to go on", table.inputs.size() - table.rows.size()));
    }
    std::vector<std::string> sentences{
        fmt::format("Of {} variants: {}.", table.inputs.size(), fmt::join(counts, ", "))};
    if (table.estimate) {
        const bool has_unanswered =
            found.statuses.contains("invalid") || found.statuses.contains("undecided");
        const std::string also = std::string(found.statuses.contains("checked") ? "" : " or collapse") +
                                 (has_unanswered ? " or no answer" : "");
        std::ranges::move(in_words(*table.estimate, table.event.value_or("") + also),
                          std::back_inserter(sentences));
    }
    if (found.failure.of > 0)
        sentences.push_back((table.sampled ? "Probability of failure: " : "Failure: ") +
                            in_words(found.failure, table.sampled));
    if (found.failed_checks.of > 0)
        sentences.push_back((found.statuses.contains("checked")
                                 ? "A classical check that fails: "
                                 : "Collapse, or a check that fails or is too close to call: ") +
                            in_words(found.failed_checks, table.sampled));
    if (found.unanswered > 0)
        sentences.push_back(fmt::format(
            "The {} draws that are invalid or undecided count as failures, since they are often the weakest.",
            found.unanswered));
    for (const ScanResults::Response& response : found.responses) {
        const std::string& name = columns[response.column].name;
        if (name != "wall.sway" && name != "wall.bulge") continue;
        sentences.push_back(fmt::format(
            "Over those that converged, the {} ranges from {:.1f} to {:.1f} mm, with a median of {:.1f} mm.",
            name.substr(name.find('.') + 1), 1e3 * response.range[0], 1e3 * response.range[4],
            1e3 * response.range[2]));
    }
    return sentences;
}

}  // namespace jakago
