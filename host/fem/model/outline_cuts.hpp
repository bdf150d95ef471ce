// Makes a plane mesh follow some straight lines. Nodes that are near a line move onto it, and the cells that
// it still crosses are cut.
#pragma once

#include <array>
#include <map>
#include <set>
#include <vector>

#include "kernels/math/vector.hpp"

namespace jakago {

class OutlineCuts {
public:
    using Place = Vec2<double>;
    using Segment = std::array<Place, 2>;
    /// Convex and anticlockwise.
    using Loop = std::vector<int>;
    /// With the lesser node first.
    using Edge = std::pair<int, int>;
    /// A triangle repeats its last corner.
    using Piece = std::array<int, 4>;

    static Edge edge(int a, int b) { return {std::min(a, b), std::max(a, b)}; }

    OutlineCuts() = default;
    /// A `locked` edge stays as it is, so a line that crosses it is bent to its nearer end. Nor does any node
    /// of the boundary move.
    OutlineCuts(std::vector<Place> nodes, const std::vector<Loop>& cells, std::set<Edge> locked,
                const std::vector<Segment>& lines);

    /// Those that were given, and then the new ones.
    const std::vector<Place>& nodes() const { return nodes_; }
    /// One that was given, and is near to this.
    int given_node_near(int node) const { return near_[node]; }
    std::vector<Piece> pieces_of(std::size_t cell) const;
    /// The nodes along an edge that was given, with both its ends.
    std::vector<int> along(int from, int to) const;

private:
    void fix_nodes(const std::vector<Segment>& lines);
    bool try_to_move(int node, const Place& to);
    void move_to_ends(const Segment& line);
    void move_onto(const Segment& line);
    void cut(std::vector<Loop>& loops, std::size_t index, const Segment& line);
    int crossing(int from, int to, double fraction);
    Loop with_new_nodes(const Loop& loop) const;

    std::vector<Place> nodes_;
    std::vector<int> near_;
    std::vector<std::vector<Loop>> cells_;  ///< the loops that each has been cut into
    std::set<Edge> locked_;
    std::map<Edge, int> middles_;
    std::vector<std::vector<std::size_t>> cells_at_;  ///< each node that may still move
};

}  // namespace jakago
