#include "host/model/spacing.hpp"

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

std::vector<double> cuts_between(double start, double end, double spacing) {
    std::vector<double> cuts;
    for (int i = 1; start + (i + 0.05) * spacing < end; ++i) cuts.push_back(start + i * spacing);
    return cuts;
}

int nearest_line(const std::vector<double>& lines, double position) {
    auto after = std::lower_bound(lines.begin(), lines.end() - 1, position);
    if (after != lines.begin() && position - after[-1] < *after - position) --after;
    return static_cast<int>(after - lines.begin());
}

}  // namespace jakago
