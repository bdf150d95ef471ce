#include "host/report/record_view.hpp"

#include <fmt/core.h>

#include "host/io/units.hpp"

namespace jakago {
namespace {

double scale_of(const Shaking& shaking) {
    return shaking.direction.x + shaking.direction.y + shaking.direction.z;
}

/// The least and the greatest applied acceleration, in each of `count` equal spans of the record.
std::vector<std::pair<double, double>> envelope_of(const Shaking& shaking, int count) {
    const Record& record = shaking.record;
    const auto edge = [&](int i) {
        return std::lerp(record.times.front(), record.times.back(), static_cast<double>(i) / count);
    };
    std::vector<std::pair<double, double>> envelope;
    std::size_t sample = 0;
    for (int i = 0; i < count; ++i) {
        std::vector<double> values{record.at(edge(i)), record.at(edge(i + 1))};
        for (; sample < record.times.size() && record.times[sample] <= edge(i + 1); ++sample)
            values.push_back(record.accelerations[sample]);
        for (double& value : values) value *= scale_of(shaking);
        envelope.emplace_back(std::ranges::min(values), std::ranges::max(values));
    }
    return envelope;
}

}  // namespace

std::vector<std::pair<std::string, const Shaking*>> shaken_stages(const Model& model) {
    std::vector<std::pair<std::string, const Shaking*>> found;
    for (const Stage& stage : model.stages) {
        if (const auto& dynamics = stage.dynamics; dynamics && dynamics->shaking)
            found.emplace_back(stage.name, &*dynamics->shaking);
    }
    return found;
}

TextTable record_table(const std::string& stage, const Shaking& shaking) {
    const Record& record = shaking.record;
    const std::size_t peak = record.peak();
    const auto in_both_units = [](double value) {
        return fmt::format("{:.5g} m/s2 ({:.4g} g)", value, value / gravity);
    };
    TextTable table{
        {fmt::format("record of stage \"{}\"", stage),
         std::filesystem::path(record.file).filename().string()},
        {"format", record.format},
        {"component", record.component},
        {"unit", record.unit},
        {"duration", fmt::format("{:g} s, in {} samples", record.duration(), record.times.size())},
        {"peak", fmt::format("{} at {:g} s", in_both_units(std::abs(record.accelerations[peak])),
                             record.times[peak])}};
    if (const double scale = scale_of(shaking); scale != 1)
        table.push_back({fmt::format("peak, times {:g}", scale),
                         in_both_units(std::abs(scale * record.accelerations[peak]))});
    return table;
}

Plot record_plot(const Shaking& shaking) {
    constexpr int spans = 1000;
    const Record& record = shaking.record;
    Plot plot{"ground acceleration", {"time, s"}, {"m/s²"}, {{"", {}, {}}}};
    Plot::Series& series = plot.series[0];
    if (std::ssize(record.times) <= std::ptrdiff_t{2} * spans) {
        series.x = record.times;
        for (const double value : record.accelerations) series.y.push_back(scale_of(shaking) * value);
        return plot;
    }
    double middle = 0.5;
    for (const auto& [low, high] : envelope_of(shaking, spans)) {
        series.x.insert(series.x.end(), 2,
                        std::lerp(record.times.front(), record.times.back(), middle++ / spans));
        series.y.insert(series.y.end(), {low, high});
    }
    return plot;
}

std::string record_sketch(const Shaking& shaking) {
    constexpr int columns = 64;
    constexpr int rows_each_way = 4;
    const Record& record = shaking.record;
    const double peak = std::abs(scale_of(shaking) * record.accelerations[record.peak()]);
    const auto row_of = [&](double value) {
        return std::lround(rows_each_way * value / std::max(peak, tiny));
    };
    const auto envelope = envelope_of(shaking, columns);
    std::string sketch;
    for (int row = rows_each_way; row >= -rows_each_way; --row) {
        const bool is_labelled = row % rows_each_way == 0;
        sketch += fmt::format("{:>16} |",
                              is_labelled ? fmt::format("{:.3g} m/s2", peak * row / rows_each_way) : "");
        for (const auto& [low, high] : envelope)
            sketch += row_of(low) <= row && row <= row_of(high) ? '*' : ' ';
        sketch.erase(sketch.find_last_not_of(' ') + 1).push_back('\n');
    }
    return sketch + fmt::format("{:18}{:<{}}{:>{}}\n", "", fmt::format("{:g} s", record.times.front()),
                                columns / 2, fmt::format("{:g} s", record.times.back()), columns / 2);
}

}  // namespace jakago
