#include "host/models/basket/slack.hpp"

namespace jakago {
namespace {

/// Where a grid line lies between the two supports to either side of it.
struct Seat {
    double span = 0;
    double rise = 0;       ///< a parabola, from 0 at the supports to 1 half-way
    double edge_rise = 0;  ///< the same, but it stays at 1 toward a tie, where the panel carries on
};

/// `distance` gives the length between two lines.
template <class Distance>
Seat seat_of(int line, const std::vector<int>& edges, const std::vector<int>& ties,
             const Distance& distance) {
    std::vector<int> supports;
    std::ranges::set_union(edges, ties, std::back_inserter(supports));
    const auto after = std::upper_bound(supports.begin(), supports.end() - 1, line);
    const double span = distance(after[-1], *after);
    const auto fraction = [&](int at) { return distance(after[-1], at) / span; };
    const auto parabola = [&](int at) { return fraction(at) * (1 - fraction(at)); };
    double highest =
        tiny;  // there may be no line at the middle, and the belly must have its depth all the same
    for (int at = after[-1] + 1; at < *after; ++at) highest = std::max(highest, parabola(at));
    const double rise = line == after[-1] || line == *after ? 0 : parabola(line) / highest;
    return {span, rise,
            std::ranges::binary_search(edges, fraction(line) < 0.5 ? after[-1] : *after) ? rise : 1};
}

using Shifts = std::vector<std::pair<Index, Point>>;

void add_belly(const SlackSide& side, double slack, const std::vector<Point>& at, Shifts& shifts) {
    const Lattice& lattice = side.lattice;
    const int along = 1 - side.axis;
    const int face = (side.high ? lattice.high() : lattice.low())[side.axis];
    const int inward = side.high ? -1 : 1;
    const auto node = [&](int layer, int line, int row) {
        Lattice::Place place{0, 0, row};
        place[side.axis] = face + inward * layer;
        place[along] = line;
        return lattice.node(place);
    };
    const std::vector<int> edge_rows{lattice.low()[2], lattice.high()[2]};
    const auto on_first_edge = [&](int row) {
        return side.first_edge.empty() ? at[node(0, side.partitions.front(), row)]
                                       : side.first_edge[row - edge_rows[0]];
    };
    const int layers = std::min(side.layers, (lattice.high()[side.axis] - lattice.low()[side.axis] - 1) / 2);
    for (int line = side.partitions.front(); line <= side.partitions.back(); ++line) {
        const Seat a = seat_of(line, side.partitions, side.tie_lines, [&](int from, int to) {
            return norm(at[node(0, to, edge_rows[0])] - at[node(0, from, edge_rows[0])]);
        });
        const Point outward = unit(at[node(0, line, edge_rows[0])] - at[node(1, line, edge_rows[0])]);
        for (int row = edge_rows[0]; row <= edge_rows[1]; ++row) {
            const Seat b = seat_of(row, edge_rows, side.tie_rows, [&](int from, int to) {
                return norm(on_first_edge(to) - on_first_edge(from));
            });
            const double belly = std::min(a.span, b.span) * std::sqrt(3 * slack / 8) *
                                 (a.rise + b.rise - a.rise * b.rise) * a.edge_rise * b.edge_rise;
            for (int layer = 0; layer <= layers; ++layer)
                shifts.emplace_back(node(layer, line, row), belly * outward);
        }
    }
}

}  // namespace

void fill_out(const std::vector<SlackSide>& sides, double slack, Model& model) {
    if (slack == 0) return;
    Shifts shifts;  // gathered first, because sides that meet share nodes
    for (const SlackSide& side : sides) add_belly(side, slack, model.coordinates, shifts);
    for (const auto& [node, shift] : shifts) model.coordinates[node] += shift;
}

}  // namespace jakago
