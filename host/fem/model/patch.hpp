#pragma once

#include <functional>

#include "host/fem/model/model.hpp"

namespace jakago {

/// A structured patch of quadrilaterals in plane strain. Its two indices turn anticlockwise.
class Patch {
public:
    /// `node` gives the node at each pair of indices, and may add it to the model.
    Patch(int columns, int rows, const std::function<Index(int, int)>& node) : last_{columns, rows} {
        for (int j = 0; j <= rows; ++j) {
            for (int i = 0; i <= columns; ++i) nodes_.push_back(node(i, j));
        }
    }

    Index node(int i, int j) const { return nodes_[static_cast<std::size_t>(j) * (last_[0] + 1) + i]; }

    void add_quads(Group& group) const {
        for (int j = 0; j < last_[1]; ++j) {
            for (int i = 0; i < last_[0]; ++i)
                group.quads.push_back({node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)});
        }
    }

    /// Adds the edges from `from` to `to` on the side where one index is least, or greatest.
    void add_side(Group& group, int axis, bool high, int from = 0, int to = -1) const {
        const int at = high ? last_[axis] : 0;
        for (int k = from; k < (to < 0 ? last_[1 - axis] : to); ++k) {
            Line edge = axis == 0 ? Line{node(at, k), node(at, k + 1)} : Line{node(k + 1, at), node(k, at)};
            if (!high) std::swap(edge[0], edge[1]);
            group.add_edge(edge);
        }
    }

private:
    std::array<int, 2> last_;
    std::vector<Index> nodes_;
};

}  // namespace jakago
