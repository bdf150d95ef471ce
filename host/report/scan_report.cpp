#include <fmt/core.h>

#include "host/report/report.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {
namespace {

using Columns = std::vector<ScanTable::Column>;

std::string shown(const ScanTable::Value& value) {
    if (const auto* number = std::get_if<double>(&value)) return fmt::format("{:.4g}", *number);
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr ? *text : "–";
}

/// Percentiles mean something only of samples from distributions.
TextTable range_table(const ScanResults& found, const Columns& columns, bool sampled) {
    TextTable rows{{"result", "least", "5 %", "median", "95 %", "greatest"}};
    for (const ScanResults::Response& response : found.responses) {
        rows.push_back({columns[response.column].name});
        for (const double value : response.range) rows.back().push_back(shown(value));
    }
    for (std::vector<std::string>& row : rows) {
        if (!sampled) row = {row[0], row[1], row[3], row[5]};
    }
    return rows;
}

void add_responses(report::Page& page, const ScanTable& table, const Columns& columns,
                   const ScanResults& found) {
    page.heading("Ranges");
    page.paragraph(table.sampled
                       ? "Over the variants that have results, in SI. Few samples make the percentiles rough."
                       : "Over the variants that have results, in SI.");
    page.table(range_table(found, columns, table.sampled));

    page.heading("Influence of the inputs");
    page.paragraph(
        "Rank correlation over the same variants, from −1 to 1. It misses an influence that rises and "
        "falls again.");
    TextTable ranking{{"result", "input", "rank correlation", ""}};
    for (const auto& [column, influence, range] : found.responses) {
        for (std::size_t i = 0; i < influence.size(); ++i) {
            const auto [key, correlation] = influence[i];
            std::string bar;
            for (long block = std::lround(12 * std::abs(correlation)); block > 0; --block) bar += "█";
            ranking.push_back({i == 0 ? columns[column].name : "", table.keys[key],
                               fmt::format("{:.2f}", correlation), bar});
        }
    }
    page.table(ranking);
}

/// Each input against the next, which shows where the failures lie.
void add_aimed_samples(report::Page& page, const ScanTable& table, const Columns& columns,
                       const FailureEstimate& estimate) {
    constexpr std::size_t most_points = 2000;
    std::vector<Plot> plots;
    for (std::size_t key = 0; key + 1 < table.keys.size(); ++key) {
        Plot& plot = plots.emplace_back(Plot{table.keys[key + 1],
                                             {table.keys[key], 1, false, false},
                                             {"", 1, false, false},
                                             {{"did not fail", {}, {}, true}, {"failed", {}, {}, true}}});
        for (std::size_t row = table.rows.size() - std::min(estimate.samples, most_points);
             row < table.rows.size(); ++row) {
            Plot::Series& series = plot.series[estimate.weights[row] > 0 ? 1 : 0];
            series.x.push_back(std::get<double>(columns[key].values[row]));
            series.y.push_back(std::get<double>(columns[key + 1].values[row]));
        }
    }
    page.heading("Where it fails");
    page.paragraph(
        "The samples were aimed at the failure, so they say nothing of the usual case. A way of failing that "
        "no early sample came near would be missed. Values are in SI, with angles in degrees.");
    page.plots(plots);
}

}  // namespace

std::string scan_report(const Scene& scene, const ScanTable& table,
                        const std::map<std::string, Plot>& charts) {
    using Tone = report::Page::Tone;
    constexpr std::size_t most_responses = 10;
    const Columns columns = table.columns();
    ScanResults found = examine_scan(table, columns);
    found.responses.resize(std::min(found.responses.size(), most_responses));
    report::Page page(scene.title);
    const bool all_stand = !table.event &&
                           found.statuses["converged"] + found.statuses["checked"] == table.inputs.size() &&
                           found.failed_checks.count == 0;
    page.verdict(found.failure.count > 0 ? Tone::bad
                 : all_stand             ? Tone::good
                                         : Tone::open,
                 table.is_complete() ? "Scan" : "Scan, interrupted", scan_verdict(table));
    std::vector<Plot> plots;
    for (const auto& [name, chart] : charts) plots.insert(chart.is_map ? plots.begin() : plots.end(), chart);
    if (!plots.empty()) page.heading("Responses");
    page.plots(plots);
    if (!table.event) add_responses(page, table, columns, found);
    if (table.estimate) add_aimed_samples(page, table, columns, *table.estimate);

    page.heading("Variants");
    TextTable rows(table.rows.size() + 1);
    for (std::size_t c = 0; c < columns.size(); ++c) {
        const auto response = std::ranges::find(found.responses, c, &ScanResults::Response::column);
        if (c > table.keys.size() &&
            (response == found.responses.end() || response - found.responses.begin() >= 4))
            continue;
        rows[0].push_back(columns[c].name);
        for (std::size_t row = 0; row < table.rows.size(); ++row)
            rows[row + 1].push_back(shown(columns[c].values[row]));
    }
    page.table(rows);
    report::add_inputs(page, scene);
    return page.finish();
}

}  // namespace jakago
