#include "host/page/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/io/text_table.hpp"

namespace jakago {
namespace {

constexpr double width = 420, height = 340;
constexpr double left = 62, right = width - 14, top = height - 34, bottom = 46;
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#e69f00", "#56b4e9", "#6b4c9a", "#777"};

/// An axis that takes in all the values, and ends on round numbers.
class Scale {
public:
    Scale(const Plot& plot, std::vector<double> Plot::Series::*values, const Plot::Axis& axis, double from,
          double to)
        : axis_(axis), from_(from), to_(to) {
        std::vector<double> all(axis.from_zero && !axis.logarithmic ? 1 : 0);
        for (const Plot::Series& series : plot.series) {
            for (const double value : series.*values) all.push_back(measured(value));
        }
        if (all.empty()) all.push_back(0);
        auto [low, high] = std::ranges::minmax(all);
        if (high - low <= 1e-6 * std::abs(high) + 1e-30)
            high += std::abs(high) > 1e-30 ? std::abs(high) / 10 : 1;
        const double rough = (high - low) / 6;
        const double decade = std::pow(10, std::floor(std::log10(rough)));
        step_ = axis.logarithmic ? std::ceil(rough)
                                 : decade * (rough > 5 * decade   ? 10
                                             : rough > 2 * decade ? 5
                                                                  : 2);
        first = static_cast<int>(std::floor(low / step_ + 1e-6));
        last = std::max(static_cast<int>(std::ceil(high / step_ - 1e-6)), first + 1);
    }

    double at_tick(double tick) const { return std::lerp(from_, to_, (tick - first) / (last - first)); }
    double at(double value) const { return at_tick(measured(value) / step_); }
    std::string label(int tick) const {
        return fmt::format(fmt::runtime(axis_.logarithmic ? "1e{:g}" : "{:g}"), tick * step_);
    }

    int first, last;

private:
    double measured(double value) const {
        return axis_.logarithmic ? std::log10(std::max(axis_.scale * value, 1e-16)) : axis_.scale * value;
    }

    const Plot::Axis& axis_;
    double from_, to_, step_;
};

void draw_axes(Canvas& canvas, const Plot& plot, const Scale& x, const Scale& y) {
    const auto rule = [](int tick) { return tick == 0 ? "#777" : "#e2e2e2"; };
    const double from = x.at_tick(x.first);
    const double to = x.at_tick(x.last);
    for (int tick = x.first; tick <= x.last; ++tick) {
        canvas.path({{x.at_tick(tick), top}, {x.at_tick(tick), bottom}}, "none", rule(tick));
        canvas.write({x.at_tick(tick), bottom - 12}, x.label(tick));
    }
    for (int tick = y.first; tick <= y.last; ++tick) {
        canvas.path({{from, y.at_tick(tick)}, {to, y.at_tick(tick)}}, "none", rule(tick));
        canvas.write({from - 6, y.at_tick(tick)}, y.label(tick), "end");
    }
    canvas.write({from, top + 18}, plot.title, "start", "#1c1c1c", R"(font-weight="bold")");
    canvas.write({(from + to) / 2, 14}, plot.x.label);
    canvas.write_upright({from - left + 12, (top + bottom) / 2}, plot.y.label);
}

/// The top left of the legend, in the corner that has the fewest points.
Canvas::Place place_of_legend(const Plot& plot, const Scale& x, const Scale& y, double start) {
    double wide = 0;
    double high = 0;
    for (const Plot::Series& series : plot.series) {
        wide = std::max(wide, std::min(7.0 * static_cast<double>(series.name.size()), right - left - 16));
        high += series.shares_colour ? 0 : 16;
    }
    const auto covered = [&](const Canvas::Place& corner) {
        double fraction = 0;
        for (const Plot::Series& series : plot.series) {
            const std::size_t parts = series.dots || series.x.size() > 50 ? 1 : 8;
            for (std::size_t i = 0; i < parts * series.x.size(); ++i) {
                const auto along = [&](const std::vector<double>& values) {
                    return std::lerp(values[i / parts], values[std::min(i / parts + 1, values.size() - 1)],
                                     static_cast<double>(i % parts) / static_cast<double>(parts));
                };
                if (std::abs(x.at(along(series.x)) - corner.x - wide / 2) < wide / 2 + 4 &&
                    std::abs(y.at(along(series.y)) - corner.y + high / 2) < high / 2 + 8)
                    fraction += 1 / static_cast<double>(parts * series.x.size());
            }
        }
        return fraction;
    };
    const double near = start + left + 8;
    const double far = start + right - 8 - wide;
    const std::array<Canvas::Place, 4> corners{
        {{near, top + 4}, {far, top + 4}, {far, bottom + high + 12}, {near, bottom + high + 12}}};
    return std::ranges::min(corners, {}, covered);
}

void draw_plot(Canvas& canvas, const Plot& plot, double start) {
    const Scale x(plot, &Plot::Series::x, plot.x, start + left, start + right);
    const Scale y(plot, &Plot::Series::y, plot.y, bottom, top);
    draw_axes(canvas, plot, x, y);
    const Canvas::Place legend = place_of_legend(plot, x, y, start);
    std::size_t entries = 0;
    for (const Plot::Series& series : plot.series) {
        if (!series.shares_colour || entries == 0) ++entries;
        const char* colour =
            series.colour != nullptr ? series.colour : colours[(entries - 1) % colours.size()];
        std::vector<Canvas::Place> points;
        for (std::size_t i = 0; i < series.x.size(); ++i)
            points.push_back({x.at(series.x[i]), y.at(series.y[i])});
        series.dots ? canvas.dots(points, colour, plot.is_map && points.size() < 400 ? 10 : 4.5)
                    : canvas.path(points, "none", colour,
                                  series.is_dashed ? R"(stroke-width="1.3" stroke-dasharray="6 4")"
                                                   : R"(stroke-width="1.7" stroke-linecap="round")");
        const auto number = static_cast<double>(entries);
        canvas.write(plot.is_map ? Canvas::Place{start + right - 250 + 62 * number, top + 18}
                                 : Canvas::Place{legend.x, legend.y - 16 * number},
                     series.name, "start", colour, R"(stroke="white" stroke-width="3" paint-order="stroke")");
    }
}

}  // namespace

Plot::Axis axis_for(const std::string& name, std::string_view unit, double size) {
    const auto [per_si, shown] = unit_for(size, unit);
    return {name.empty() || shown.empty() ? name + shown : name + ',' + shown, per_si};
}

std::string svg(const std::vector<Plot>& plots) {
    const double whole = width * static_cast<double>(plots.size());
    Canvas canvas({0, 0}, {whole, height}, whole, height);
    canvas.path({{0, 0}, {whole, 0}, {whole, height}, {0, height}}, "white", "none");
    for (std::size_t i = 0; i < plots.size(); ++i)
        draw_plot(canvas, plots[i], width * static_cast<double>(i));
    return canvas.svg(12, true) + '\n';
}

}  // namespace jakago
