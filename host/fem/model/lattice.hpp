#pragma once

#include <functional>

#include "host/fem/model/model.hpp"

namespace jakago {

/// Whether some edge in each direction joins two different nodes.
bool has_volume(const Brick& n);

/// A block of nodes with three indices, which run along a right-handed set of directions. Neighbouring
/// places may have the same node. The bricks, facets and segments that this flattens are left out.
class Lattice {
public:
    using Place = std::array<int, 3>;

    /// The nodes from `low` to `high`, both included.
    Lattice(const Place& low, const Place& high, std::function<Index(const Place&)> node)
        : low_(low), high_(high), node_(std::move(node)) {}

    /// Adds a new block of nodes to the model, on the given grid lines.
    static Lattice on_lines(Model& model, const std::array<std::vector<double>, 3>& lines);

    const Place& low() const { return low_; }
    const Place& high() const { return high_; }
    Index node(const Place& place) const { return node_(place); }

    /// The part of this lattice from `low` to `high` along one axis.
    Lattice slice(int axis, int low, int high) const;

    std::vector<Brick> bricks() const;

    /// Visits the facets of the plane `index` across `axis`, facing up that axis or down it. The visitor also
    /// learns the facet's colour on a chessboard.
    void for_each_facet(int axis, int index, bool facing_up,
                        const std::function<void(const Facet&, bool)>& visit) const;

    /// The outward facets of one of the six sides.
    std::vector<Facet> side(int axis, bool high) const;

    /// The segments of the four edges that run along `axis`.
    std::vector<Line> edges(int axis) const;

private:
    Place low_, high_;
    std::function<Index(const Place&)> node_;
};

}  // namespace jakago
