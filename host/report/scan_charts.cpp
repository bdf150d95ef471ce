// A scan's charts: each result against each input, and where it passes.
#include <fmt/core.h>

#include "host/report/labels.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {
namespace {

constexpr const char* passing_green = "#009e73";
constexpr const char* failing_red = "#c23b00";
constexpr const char* open_grey = "#999";

class Charter {
public:
    Charter(const Scene& scene, const ScanTable& table)
        : scene_(scene), table_(table), columns_(table.columns()) {
        for (std::size_t key = 0; key < table.keys.size(); ++key) {
            const std::set values(columns_[key].values.begin(), columns_[key].values.end());
            levels_.emplace_back(values.begin(), values.end());
            if (values.size() > 1 && !ScanTable::is_label(table.keys[key])) inputs_.push_back(key);
        }
        double combinations = 1;
        for (const std::size_t key : inputs_) combinations *= static_cast<double>(levels_[key].size());
        is_grid_ = !table.sampled && combinations <= static_cast<double>(table.inputs.size());
    }

    std::map<std::string, Plot> all() const {
        constexpr std::size_t most_responses = 10;
        constexpr std::size_t most_keys = 4;
        std::map<std::string, Plot> charts;
        const std::vector<ScanResults::Response> responses = examine_scan(table_, columns_).responses;
        for (const auto& response : std::span(responses).first(std::min(responses.size(), most_responses))) {
            for (const auto& [key, correlation] :
                 std::span(response.influence).first(std::min(response.influence.size(), most_keys))) {
                if (std::ranges::count(inputs_, key) > 0)
                    charts[file_name(columns_[response.column].name + "-against-" + table_.keys[key])] =
                        response_plot(key, response.column);
            }
        }
        if (inputs_.size() == 2 && is_numeric(inputs_[0]) && is_numeric(inputs_[1]))
            charts[file_name("map")] = verdict_map();
        return charts;
    }

private:
    static constexpr std::size_t most_points = 2000, most_lines = 8;

    static std::string file_name(std::string name) {
        std::ranges::replace_if(
            name,
            [](char letter) {
                return std::isalnum(static_cast<unsigned char>(letter)) == 0 && letter != '.' &&
                       letter != '_';
            },
            '-');
        return "chart-" + name.substr(0, 200) + ".svg";
    }

    /// The levels are in the order of their types.
    bool is_numeric(std::size_t key) const {
        return std::holds_alternative<double>(levels_[key].front()) &&
               std::holds_alternative<double>(levels_[key].back());
    }
    const std::string& status(std::size_t row) const {
        return std::get<std::string>(columns_[table_.keys.size()].values[row]);
    }

    /// "surcharge 10 kPa"
    std::string setting(std::size_t key, const ScanTable::Value& value) const {
        const Plot::Axis axis = axis_of_key(table_.keys[key]);
        const std::size_t comma = std::min(axis.label.rfind(", "), axis.label.size());
        const auto* number = std::get_if<double>(&value);
        const auto* text = std::get_if<std::string>(&value);
        return axis.label.substr(0, comma) + ' ' +
               (number != nullptr ? fmt::format("{:.4g}{}", axis.scale * *number,
                                                axis.label.substr(std::min(comma + 1, axis.label.size())))
                : text != nullptr ? *text
                                  : "as it is");
    }

    /// In a grid, the next input has a line for each of its values, and the rest are held at their middles.
    /// Variants that collapsed are marked along the bottom.
    Plot response_plot(std::size_t key, std::size_t response) const {
        const ResultLabel label = label_of_result(scene_, columns_[response].name);
        Plot plot{label.name,
                  is_numeric(key) ? axis_of_key(table_.keys[key]) : Plot::Axis{"variant"},
                  axis_for(label.name, label.unit),
                  {}};
        std::vector<std::size_t> others = is_grid_ && is_numeric(key) ? inputs_ : std::vector<std::size_t>();
        std::erase(others, key);
        const std::size_t second = !is_numeric(key) ? key : others.empty() ? std::string::npos : others[0];
        const auto middle = [&](std::size_t other) {
            return levels_[other][(levels_[other].size() - 1) / 2];
        };
        for (std::size_t i = 1; i < others.size(); ++i)
            plot.title += (i == 1 ? ", with " : ", ") + setting(others[i], middle(others[i]));
        std::map<ScanTable::Value, std::multimap<double, double>> lines;
        Plot::Series collapsed{"collapsed", {}, {}, true, false, failing_red};
        for (std::size_t row = 0; row < table_.rows.size();
             row += is_grid_ ? 1 : 1 + table_.rows.size() / most_points) {
            if (std::any_of(others.begin() + (others.empty() ? 0 : 1), others.end(),
                            [&](std::size_t other) { return columns_[other].values[row] != middle(other); }))
                continue;
            const double x =
                is_numeric(key) ? std::get<double>(columns_[key].values[row]) : static_cast<double>(row + 1);
            const auto* y = std::get_if<double>(&columns_[response].values[row]);
            if (status(row) == "collapsed") collapsed.x.push_back(x);
            if (ScanTable::has_results(status(row)) && y != nullptr)
                lines[second == std::string::npos ? ScanTable::Value() : columns_[second].values[row]]
                    .emplace(x, *y);
        }
        std::size_t number = 0;
        for (const auto& [value, points] : lines) {
            if (number++ % ((lines.size() + most_lines - 1) / most_lines) != 0) continue;
            Plot::Series series{second == std::string::npos ? "" : setting(second, value),
                                {},
                                {},
                                !is_grid_ || !is_numeric(key) || points.size() == 1};
            for (const auto& [x, y] : points) {
                series.x.push_back(x);
                series.y.push_back(y);
            }
            plot.series.push_back(series);
            if (!series.dots && points.size() < 30)
                plot.series.push_back({"", series.x, series.y, true, true});
        }
        collapsed.y.resize(collapsed.x.size());
        if (!collapsed.x.empty()) plot.series.push_back(collapsed);
        if (label.limit && is_numeric(key) && std::ranges::none_of(table_.keys, [](const std::string& one) {
                return one.starts_with("checks.");
            }))
            plot.series.push_back(
                {"limit",
                 {std::get<double>(levels_[key].front()), std::get<double>(levels_[key].back())},
                 {*label.limit, *label.limit},
                 false,
                 false,
                 "#1c1c1c",
                 true});
        return plot;
    }

    Plot verdict_map() const {
        const auto verdicts = std::ranges::find(columns_, "checks.verdict", &ScanTable::Column::name);
        const bool is_judged = verdicts != columns_.end();
        Plot plot{is_judged ? "where it passes" : "where it stands",
                  axis_of_key(table_.keys[inputs_[0]]),
                  axis_of_key(table_.keys[inputs_[1]]),
                  {{is_judged ? "passes" : "stands", {}, {}, true, false, passing_green},
                   {is_judged ? "fails" : "collapses", {}, {}, true, false, failing_red},
                   {"neither", {}, {}, true, false, open_grey}}};
        for (std::size_t row = 0; row < table_.rows.size();
             row += 1 + table_.rows.size() / (5 * most_points)) {
            const auto says = [&](const char* verdict) {
                return is_judged && verdicts->values[row] == ScanTable::Value(verdict);
            };
            const bool passes = is_judged ? says("passes") : status(row) == "converged";
            Plot::Series& series = plot.series[passes                                        ? 0
                                               : says("fails") || status(row) == "collapsed" ? 1
                                                                                             : 2];
            series.x.push_back(std::get<double>(columns_[inputs_[0]].values[row]));
            series.y.push_back(std::get<double>(columns_[inputs_[1]].values[row]));
        }
        std::erase_if(plot.series, [](const Plot::Series& series) { return series.x.empty(); });
        plot.is_map = true;
        return plot;
    }

    const Scene& scene_;
    const ScanTable& table_;
    std::vector<ScanTable::Column> columns_;
    std::vector<std::vector<ScanTable::Value>> levels_;  ///< the distinct values of each key
    std::vector<std::size_t> inputs_;                    ///< the keys that vary
    bool is_grid_ = false;
};

}  // namespace

std::map<std::string, Plot> scan_charts(const Scene& scene, const ScanTable& table) {
    return table.event ? std::map<std::string, Plot>() : Charter(scene, table).all();
}

}  // namespace jakago
