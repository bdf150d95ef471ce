#include "host/fem/model/spacing.hpp"
#include "host/models/slope/slope.hpp"

namespace jakago {
namespace {

/// From `from` to `to`, in as many parts as `length` needs.
std::vector<double> even_lines(double from, double to, double length, double size) {
    const int parts = static_cast<int>(parts_in(length, size));
    std::vector<double> lines;
    for (int i = 0; i <= parts; ++i) lines.push_back(from + (to - from) * i / parts);
    return lines;
}

/// One family of lines, and what the groups ask of it.
struct Axis {
    std::vector<double> usual;
    std::vector<double> wanted = {};
    std::vector<LoadedSpan> loaded = {};

    /// A bound that a usual line serves must keep that line.
    void add(double low, double high, bool is_loaded) {
        const std::vector<double> own = lines_for_bounds(low, high, usual, usual[1] - usual[0], is_loaded);
        for (const double bound : {low, high}) {
            if (bound > usual.front() && bound < usual.back())
                wanted.push_back(std::ranges::count(own, bound) > 0 ? bound
                                 : bound == low ? *std::ranges::lower_bound(usual, low - 1e-9)
                                                : std::ranges::upper_bound(usual, high + 1e-9)[-1]);
        }
        if (is_loaded && low < high && high - low < 2 * (usual[1] - usual[0])) loaded.push_back({low, high});
    }

    std::vector<double> applied_to(const std::vector<double>& lines) const {
        return refined_under(passing_through(lines, wanted), loaded, lines[1] - lines[0]);
    }
};

}  // namespace

SlopeGrid even_grid(const SlopeSpec& slope, double size) {
    SlopeGrid grid{
        even_lines(0, 1, slope.run + slope.crest, size), even_lines(0, 1, slope.height, size), {}, {}};
    if (slope.depth == 0) return grid;
    grid.ahead = even_lines(-slope.toe, 0, slope.toe, size);
    grid.below = even_lines(-slope.depth, 0, slope.depth, size);
    return grid;
}

/// A column leans, so it can meet a group's x at one height only, which is its top.
SlopeGrid grid_of(const SlopeSpec& slope) {
    const SlopeGrid usual = even_grid(slope, slope.size_for_groups);
    Axis columns{usual.columns};
    Axis rows{usual.rows};
    Axis ahead{usual.ahead};
    Axis below{usual.below};
    for (const GroupSpec& group : slope.groups) {
        const double face = slope.run * std::clamp(group.high.y / slope.height, 0.0, 1.0);
        const auto fraction = [&](double x) { return (x - face) / (slope.run + slope.crest - face); };
        columns.add(fraction(group.low.x), fraction(group.high.x), group.is_loaded_along(0));
        rows.add(group.low.y / slope.height, group.high.y / slope.height, group.is_loaded_along(1));
        if (slope.depth == 0) continue;
        ahead.add(group.low.x, group.high.x, group.is_loaded_along(0));
        below.add(group.low.y, group.high.y, group.is_loaded_along(1));
    }
    const SlopeGrid even = even_grid(slope, slope.element_size);
    SlopeGrid grid{columns.applied_to(even.columns), rows.applied_to(even.rows), {}, {}};
    if (slope.depth > 0)
        std::tie(grid.ahead, grid.below) =
            std::pair(ahead.applied_to(even.ahead), below.applied_to(even.below));
    return grid;
}

}  // namespace jakago
