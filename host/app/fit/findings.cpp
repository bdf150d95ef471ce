#include "host/app/fit/findings.hpp"

#include <fmt/format.h>

#include "host/app/scan/reliability/normal.hpp"
#include "host/report/labels.hpp"
#include "host/report/report.hpp"

namespace jakago {
namespace {

double percentile(std::vector<double> values, double fraction) {
    std::ranges::sort(values);
    const double rank = std::clamp(fraction * static_cast<double>(values.size()) - 0.5, 0.0,
                                   static_cast<double>(values.size() - 1));
    return std::lerp(values[static_cast<std::size_t>(rank)],
                     values[static_cast<std::size_t>(std::ceil(rank))], rank - std::floor(rank));
}

std::string in_unit_of(const Amount& like, double value) {
    return fmt::format("{:.3g}{}{}", value / parse_amount("1 " + like.unit).value,
                       like.unit.empty() ? "" : " ", like.unit);
}

double correlation_of(const Eigen::MatrixXd& samples, Eigen::Index a, Eigen::Index b) {
    const Eigen::MatrixXd centred = samples.colwise() - samples.rowwise().mean();
    return centred.row(a).normalized().dot(centred.row(b).normalized());
}

}  // namespace

double Findings::value_of(std::size_t key, double variate) const {
    return parse_amount(priors[key].at(normal_cdf(variate))).value;
}

Planar Findings::range_of(std::size_t key) const {
    const auto row = samples.row(static_cast<Eigen::Index>(key));
    return {percentile({row.begin(), row.end()}, 0.05), percentile({row.begin(), row.end()}, 0.95)};
}

std::vector<std::string> Findings::changes() const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < keys.size(); ++k) {
        const double value = priors[k].quantile(normal_cdf(outlook[0].point[static_cast<Eigen::Index>(k)]));
        all.push_back(keys[k] + '=' + priors[k].numbers().text_of(std::stod(fmt::format("{:.5g}", value))));
    }
    return all;
}

/// What the fitted run misses by over three errors.
std::vector<std::string> Findings::unreached() const {
    if (outlook[0].predictions.empty())
        return {
            "The model does not stand with the fitted values, so the readings may be of a wall that is near "
            "collapse."};
    std::vector<std::string> all;
    for (std::size_t r = 0; r < readings.size(); ++r) {
        const Reading& reading = readings[r];
        const double margin = 3 * reading.error.value;
        if (std::abs(outlook[0].predictions[r] - reading.value.value) <= margin) continue;
        Planar reach{unlimited, -unlimited};
        for (const FitRun& run : runs) {
            if (!run.predictions.empty())
                reach = {std::min(reach.x, run.predictions[r]), std::max(reach.y, run.predictions[r])};
        }
        const bool is_beyond =
            reading.value.value < reach.x - margin || reading.value.value > reach.y + margin;
        all.push_back(fmt::format("The model cannot reach {} of {}{}. Its runs gave from {} to {}.",
                                  reading.name(), in_unit_of(reading.value, reading.value.value),
                                  is_beyond ? "" : " together with the other readings",
                                  in_unit_of(reading.value, reach.x), in_unit_of(reading.value, reach.y)));
    }
    return all;
}

std::vector<std::string> Findings::doubts() const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < keys.size(); ++k) {
        const auto [low, high] = range_of(k);
        bool is_tied = false;
        for (std::size_t other = 0; other < keys.size(); ++other) {
            const double correlation =
                correlation_of(samples, static_cast<Eigen::Index>(k), static_cast<Eigen::Index>(other));
            if (other == k || std::abs(correlation) < 0.7) continue;
            is_tied = true;
            if (other > k)
                all.push_back(
                    fmt::format("The readings cannot tell {} from {}: one makes up for the other, with a "
                                "correlation of {:.2f}.",
                                keys[k], keys[other], correlation));
        }
        if (!is_tied && high - low > 0.8 * 2 * normal_quantile(0.95))
            all.push_back(
                fmt::format("The readings say little of {}. Its range is much as it was given.", keys[k]));
        if (low > 1.5 || high < -1.5)
            all.push_back(fmt::format("{} is at the {} end of what was given. Widen that, if it can be so.",
                                      keys[k], low > 0 ? "high" : "low"));
    }
    const auto fallen = std::count_if(outlook.begin() + 1, outlook.end(),
                                      [](const FitRun& run) { return run.predictions.empty(); });
    if (fallen > 0)
        all.push_back(
            fmt::format("{} of the {} runs over the ranges did not converge. The results below leave them "
                        "out, and so are too hopeful.",
                        fallen, outlook.size() - 1));
    return all;
}

std::map<std::string, std::vector<double>> Findings::results() const {
    std::map<std::string, std::vector<double>> all;
    for (const FitRun& run : std::span(outlook).subspan(1)) {
        for (const auto& [name, value] : run.results.items()) all[name].push_back(value);
    }
    std::erase_if(all, [](const auto& entry) {
        return std::ranges::count(entry.second, 0) == std::ssize(entry.second);
    });
    return all;
}

Json Findings::json() const {
    Json json{{"format", 1}, {"explains", unreached().empty()}, {"runs", runs.size()}};
    for (std::size_t k = 0; k < keys.size(); ++k) {
        json["parameters"][keys[k]] = {{"value", value_of(k, outlook[0].point[static_cast<Eigen::Index>(k)])},
                                       {"p5", value_of(k, range_of(k).x)},
                                       {"p95", value_of(k, range_of(k).y)}};
        for (std::size_t other = 0; other < keys.size(); ++other)
            json["correlations"][keys[k]][keys[other]] =
                correlation_of(samples, static_cast<Eigen::Index>(k), static_cast<Eigen::Index>(other));
    }
    for (std::size_t r = 0; r < readings.size(); ++r)
        json["readings"].push_back(
            {{"result", readings[r].name()},
             {"value", readings[r].value.value},
             {"error", readings[r].error.value},
             {"fitted", outlook[0].predictions.empty() ? Json() : Json(outlook[0].predictions[r])}});
    json["results"] = Json::object();
    for (const auto& [name, values] : results())
        json["results"][name] = {
            {"value", outlook[0].results.contains(name) ? outlook[0].results[name] : Json()},
            {"p5", percentile(values, 0.05)},
            {"p95", percentile(values, 0.95)}};
    json["warnings"] = unreached();
    for (const std::string& doubt : doubts()) json["warnings"].push_back(doubt);
    return json;
}

std::array<TextTable, 3> Findings::tables() const {
    std::array<TextTable, 3> all{{{{"property", "fitted", "5 %", "95 %", "as given, 5 to 95 %"}},
                                  {{"reading", "measured", "fitted"}},
                                  {{"over those ranges", "fitted", "5 %", "95 %", "limit"}}}};
    for (std::size_t k = 0; k < keys.size(); ++k) {
        const auto shown = [&](double variate) {
            return priors[k].numbers().text_of(
                std::stod(fmt::format("{:.3g}", priors[k].quantile(normal_cdf(variate)))));
        };
        all[0].push_back({keys[k], shown(outlook[0].point[static_cast<Eigen::Index>(k)]),
                          shown(range_of(k).x), shown(range_of(k).y),
                          shown(normal_quantile(0.05)) + " to " + shown(normal_quantile(0.95))});
    }
    for (std::size_t r = 0; r < readings.size(); ++r) {
        const Amount& value = readings[r].value;
        all[1].push_back(
            {readings[r].name(),
             in_unit_of(value, value.value) + " ± " + in_unit_of(value, readings[r].error.value),
             outlook[0].predictions.empty() ? "–" : in_unit_of(value, outlook[0].predictions[r])});
    }
    for (const auto& [name, values] : results()) {
        const ResultLabel label = label_of_result(scene, name);
        all[2].push_back(
            {label.name,
             with_unit(outlook[0].results.contains(name) ? outlook[0].results[name].get<double>() : unlimited,
                       label.unit),
             with_unit(percentile(values, 0.05), label.unit), with_unit(percentile(values, 0.95), label.unit),
             with_unit(label.limit.value_or(unlimited), label.unit)});
    }
    return all;
}

std::string Findings::in_words() const {
    std::string text =
        fmt::format("{}: {}, after {} runs\n\n", scene.title,
                    unreached().empty() ? "the readings are explained"
                                        : "the readings are NOT explained, so do not rely on these ranges",
                    runs.size());
    for (const TextTable& table : tables()) text += table.size() > 1 ? aligned(table) : "";
    const Json found = json();
    for (const Json& warning : found["warnings"]) text += warning.get<std::string>() + '\n';
    return text;
}

std::string Findings::report() const {
    using Tone = report::Page::Tone;
    constexpr Eigen::Index most_dots = 500;
    report::Page page(scene.title + ": back-analysis");
    const bool explains = unreached().empty();
    page.verdict(explains ? Tone::good : Tone::bad,
                 explains ? "The readings are explained"
                          : "The readings are not explained, so do not rely on these ranges",
                 json()["warnings"].get<std::vector<std::string>>());
    for (const TextTable& table : tables()) page.table(table);
    page.paragraph(
        fmt::format("These come from {} runs. The ranges leave out the simulation's own error, and whatever "
                    "was not varied.",
                    runs.size()));
    std::vector<Plot> plots;
    for (std::size_t k = 1; k < keys.size(); ++k) {
        Plot& plot = plots.emplace_back(
            Plot{"what explains the readings",
                 axis_of_key(keys[k - 1]),
                 axis_of_key(keys[k]),
                 {{"runs", {}, {}, true, false, "#bbb"}, {"likely values", {}, {}, true, false, "#0072b2"}}});
        const auto add = [&](Plot::Series& series, const Eigen::VectorXd& point) {
            series.x.push_back(value_of(k - 1, point[static_cast<Eigen::Index>(k) - 1]));
            series.y.push_back(value_of(k, point[static_cast<Eigen::Index>(k)]));
        };
        for (const FitRun& run : runs) add(plot.series[0], run.point);
        for (Eigen::Index i = 0; i < samples.cols(); i += samples.cols() / most_dots)
            add(plot.series[1], samples.col(i));
    }
    page.plots(plots);
    report::add_inputs(page, scene);
    return page.finish();
}

}  // namespace jakago
