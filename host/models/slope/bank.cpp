// The mapped grid of a plain bank.
#include "host/fem/model/patch.hpp"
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
    const SlopeSpec::Bank& bank = slope.bank.value();
    SlopeGrid grid{
        even_lines(0, 1, bank.run + bank.crest, size), even_lines(0, 1, bank.height, size), {}, {}};
    if (bank.depth == 0) return grid;
    grid.ahead = even_lines(-bank.toe, 0, bank.toe, size);
    grid.below = even_lines(-bank.depth, 0, bank.depth, size);
    return grid;
}

/// A column leans, so it can meet a group's x at one height only, which is its top.
SlopeGrid grid_of(const SlopeSpec& slope) {
    const SlopeSpec::Bank& bank = slope.bank.value();
    const SlopeGrid usual = even_grid(slope, slope.size_for_groups);
    Axis columns{usual.columns};
    Axis rows{usual.rows};
    Axis ahead{usual.ahead};
    Axis below{usual.below};
    for (const GroupSpec& group : slope.groups) {
        const double face = bank.run * std::clamp(group.high.y / bank.height, 0.0, 1.0);
        const auto fraction = [&](double x) { return (x - face) / (bank.run + bank.crest - face); };
        columns.add(fraction(group.low.x), fraction(group.high.x), group.is_loaded_along(0));
        rows.add(group.low.y / bank.height, group.high.y / bank.height, group.is_loaded_along(1));
        if (bank.depth == 0) continue;
        ahead.add(group.low.x, group.high.x, group.is_loaded_along(0));
        below.add(group.low.y, group.high.y, group.is_loaded_along(1));
    }
    const SlopeGrid even = even_grid(slope, slope.element_size);
    SlopeGrid grid{columns.applied_to(even.columns), rows.applied_to(even.rows), {}, {}};
    if (bank.depth > 0)
        std::tie(grid.ahead, grid.below) =
            std::pair(ahead.applied_to(even.ahead), below.applied_to(even.below));
    return grid;
}

void mesh_bank(const SlopeSpec& slope, Model& model) {
    const SlopeSpec::Bank& bank = slope.bank.value();
    const SlopeGrid grid = grid_of(slope);
    const auto parts = [](const std::vector<double>& lines) { return static_cast<int>(lines.size()) - 1; };
    const double back = bank.run + bank.crest;
    const int columns = parts(grid.columns);
    const Patch upper(columns, parts(grid.rows), [&](int i, int j) {
        const double up = grid.rows[j];
        return model.add_node({std::lerp(up * bank.run, back, grid.columns[i]), up * bank.height, 0});
    });
    for (const char* name : {"all", "bank"}) upper.add_quads(model.groups[name]);
    for (const char* name : {"surface", "face"}) upper.add_side(model.groups[name], 0, false);
    for (const char* name : {"surface", "crest"}) upper.add_side(model.groups[name], 1, true);
    upper.add_side(model.groups["xmax"], 0, true);
    model.groups["toe"].nodes = {upper.node(0, 0)};
    if (bank.depth == 0) return upper.add_side(model.groups["ymin"], 1, false);

    const int ahead = parts(grid.ahead);
    const int below = parts(grid.below);
    const Patch ground(ahead + columns, below, [&](int i, int j) {
        if (j == below && i >= ahead) return upper.node(i - ahead, 0);
        return model.add_node({i < ahead ? grid.ahead[i] : back * grid.columns[i - ahead], grid.below[j], 0});
    });
    for (const char* name : {"all", "foundation"}) ground.add_quads(model.groups[name]);
    ground.add_side(model.groups["xmin"], 0, false);
    ground.add_side(model.groups["xmax"], 0, true);
    ground.add_side(model.groups["ymin"], 1, false);
    for (const char* name : {"surface", "floor"}) ground.add_side(model.groups[name], 1, true, 0, ahead);
}

}  // namespace jakago
