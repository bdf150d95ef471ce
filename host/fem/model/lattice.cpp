#include "host/fem/model/lattice.hpp"

namespace jakago {
namespace {

bool has_area(const Facet& n) {
    return (n[0] != n[1] || n[3] != n[2]) && (n[0] != n[3] || n[1] != n[2]);
}

}  // namespace

bool has_volume(const Brick& n) {
    return (n[0] != n[1] || n[3] != n[2] || n[4] != n[5] || n[7] != n[6]) &&
           (n[0] != n[3] || n[1] != n[2] || n[4] != n[7] || n[5] != n[6]) &&
           (n[0] != n[4] || n[1] != n[5] || n[2] != n[6] || n[3] != n[7]);
}

Lattice Lattice::on_lines(Model& model, const std::array<std::vector<double>, 3>& lines) {
    const auto first = static_cast<Index>(model.coordinates.size());
    for (const double z : lines[2]) {
        for (const double y : lines[1]) {
            for (const double x : lines[0]) model.add_node({x, y, z});
        }
    }
    const auto count = [&](int axis) { return static_cast<int>(lines[axis].size()); };
    return {{0, 0, 0},
            {count(0) - 1, count(1) - 1, count(2) - 1},
            [first, row = count(0), rows = count(1)](const Place& p) {
                return first + p[0] + row * (p[1] + rows * p[2]);
            }};
}

Lattice Lattice::slice(int axis, int low, int high) const {
    Lattice part = *this;
    part.low_[axis] = low;
    part.high_[axis] = high;
    return part;
}

std::vector<Brick> Lattice::bricks() const {
    std::vector<Brick> cells;
    for (int k = low_[2]; k < high_[2]; ++k) {
        for (int j = low_[1]; j < high_[1]; ++j) {
            for (int i = low_[0]; i < high_[0]; ++i) {
                cells.push_back({node({i, j, k}), node({i + 1, j, k}), node({i + 1, j + 1, k}),
                                 node({i, j + 1, k}), node({i, j, k + 1}), node({i + 1, j, k + 1}),
                                 node({i + 1, j + 1, k + 1}), node({i, j + 1, k + 1})});
                if (!has_volume(cells.back())) cells.pop_back();
            }
        }
    }
    return cells;
}

void Lattice::for_each_facet(int axis, int index, bool facing_up,
                             const std::function<void(const Facet&, bool)>& visit) const {
    const int u = (axis + (facing_up ? 1 : 2)) % 3;
    const int v = 3 - axis - u;
    const auto at = [&](int a, int b) {
        Place place{};
        place[axis] = index;
        place[u] = a;
        place[v] = b;
        return node(place);
    };
    // The colour changes with each edge that has a length.
    std::vector<bool> odd_rows(std::max(high_[u] - low_[u], 0));
    for (int b = low_[v]; b < high_[v]; ++b) {
        bool odd_column = false;
        for (int a = low_[u]; a < high_[u]; ++a) {
            const Facet facet{at(a, b), at(a + 1, b), at(a + 1, b + 1), at(a, b + 1)};
            if (has_area(facet)) visit(facet, odd_column != odd_rows[a - low_[u]]);
            if (facet[0] != facet[1]) odd_column = !odd_column;
            if (facet[0] != facet[3]) odd_rows[a - low_[u]].flip();
        }
    }
}

std::vector<Facet> Lattice::side(int axis, bool high) const {
    std::vector<Facet> facets;
    for_each_facet(axis, (high ? high_ : low_)[axis], high,
                   [&](const Facet& facet, bool) { facets.push_back(facet); });
    return facets;
}

std::vector<Line> Lattice::edges(int axis) const {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    std::vector<Line> lines;
    for (int corner = 0; corner < 4; ++corner) {
        const bool high_u = corner % 2 == 1;
        const bool high_v = corner / 2 == 1;
        if ((high_u && low_[u] == high_[u]) || (high_v && low_[v] == high_[v])) continue;  // a flat lattice
        Place place{};
        place[u] = (high_u ? high_ : low_)[u];
        place[v] = (high_v ? high_ : low_)[v];
        for (place[axis] = low_[axis]; place[axis] < high_[axis]; ++place[axis]) {
            Place next = place;
            ++next[axis];
            if (node(place) != node(next)) lines.push_back({node(place), node(next)});
        }
    }
    return lines;
}

}  // namespace jakago
