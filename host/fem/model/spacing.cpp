#include "host/fem/model/spacing.hpp"

#include <algorithm>
#include <cmath>

namespace jakago {

double parts_in(double length, double size) {
    return std::max(1.0, std::ceil(length / size - 0.01));
}

std::vector<double> lines_through(std::vector<double> breaks, double size,
                                  const std::function<bool(double)>& stays_whole) {
    std::ranges::sort(breaks);
    const double merged = 1e-3 * std::min(size, breaks.back() - breaks.front());
    std::vector<double> lines{breaks.front()};
    for (const double end : breaks) {
        const double start = lines.back();
        if (end - start < merged) continue;
        const int parts =
            stays_whole && stays_whole((start + end) / 2) ? 1 : static_cast<int>(parts_in(end - start, size));
        for (int i = 1; i <= parts; ++i)
            lines.push_back(std::lerp(start, end, static_cast<double>(i) / parts));
    }
    return lines;
}

std::vector<double> graded_lines(double length, const Grading& grading) {
    std::vector<double> lines{0};
    double step = grading.first;
    do {
        lines.push_back(lines.back() + step);
        step = std::min(grading.growth * step,
                        lines.back() < grading.fine_until ? grading.fine : grading.widest);
    } while (lines.back() + step / 2 < length);
    const double scale = length / lines.back();
    for (double& line : lines) line *= scale;
    return lines;
}

double graded_parts(double length, const Grading& grading) {
    const double even = std::min(grading.fine_until, length);
    const double rate = grading.growth - 1;
    const double growing = std::min(length - even, (grading.widest - grading.first) / rate);
    return std::max(1.0, even / grading.fine + std::log1p(growing * rate / grading.first) / std::log1p(rate) +
                             (length - even - growing) / grading.widest);
}

std::vector<double> lines_for_bounds(double low, double high, const std::vector<double>& usual, double size,
                                     bool is_loaded) {
    const double margin = 1e-6 * size;
    const auto first = std::ranges::lower_bound(usual, low - margin);
    const auto end = std::ranges::upper_bound(usual, high + margin);
    const double leeway = is_loaded ? margin : end - first == 1 && high - low < size ? size : 0.1 * size;
    std::vector<double> lines;
    if (first >= end || *first - low > leeway) lines.push_back(low);
    if (first >= end || high - end[-1] > leeway) lines.push_back(high);
    std::erase_if(lines,
                  [&](double at) { return !(at > usual.front() + margin && at < usual.back() - margin); });
    return lines;
}

std::vector<double> passing_through(std::vector<double> lines, const std::vector<double>& wanted) {
    const double same = 1e-7 * (lines.back() - lines.front());
    const auto is_wanted = [&](double line) {
        return std::ranges::any_of(wanted, [&](double at) { return std::abs(at - line) <= same; });
    };
    for (const double at : wanted) {
        const auto nearest = lines.begin() + nearest_line(lines, at);
        if (at < lines.front() || at > lines.back() || std::abs(*nearest - at) <= same) continue;
        if (nearest == lines.begin() || nearest + 1 == lines.end() || is_wanted(*nearest)) {
            lines.insert(nearest + (at > *nearest ? 1 : 0), at);
        } else {
            *nearest = at;
        }
    }
    return lines;
}

std::vector<double> refined_under(const std::vector<double>& lines, const std::vector<LoadedSpan>& loads,
                                  double size) {
    constexpr double parts_of_a_load = 4, growth = 0.15;
    constexpr int samples = 200;
    std::vector<double> refined{lines.front()};
    for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
        const double stride = (lines[i + 1] - lines[i]) / samples;
        std::vector<double> counts{0};  // how many parts there should be, up to each sample
        for (int s = 0; s < samples; ++s) {
            const double at = lines[i] + (s + 0.5) * stride;
            double part = samples * stride;
            for (const auto& [from, to] : loads) {
                const double finest = std::clamp((to - from) / parts_of_a_load, size / 2, size);
                part = std::min(part, finest + growth * std::min(std::abs(at - from), std::abs(at - to)));
            }
            counts.push_back(counts.back() + stride / part);
        }
        const double parts = std::max(std::ceil(counts.back() - 0.3), 1.0);
        for (int part = 1; part < parts; ++part)
            refined.push_back(lines[i] + stride * nearest_line(counts, counts.back() * part / parts));
        refined.push_back(lines[i + 1]);
    }
    return refined;
}

int nearest_line(const std::vector<double>& lines, double position) {
    auto after = std::lower_bound(lines.begin(), lines.end() - 1, position);
    if (after != lines.begin() && position - after[-1] < *after - position) --after;
    return static_cast<int>(after - lines.begin());
}

}  // namespace jakago
