// A mesh of quadrilaterals that follows every outline of a section, however thin its regions.
#pragma once

#include "host/fem/model/model.hpp"
#include "host/site/ground.hpp"

namespace jakago {

/// Along one axis, elements have their least size between `low` and `high`, and gain as much again in each
/// `reach` beyond.
struct Stretching {
    double low, high, reach;

    /// A length in which all elements are alike, and its inverse.
    double measure(double place) const;
    double place(double measure) const;
};

struct SlabPlan {
    std::vector<design::Region> regions;
    std::vector<std::array<Planar, 2>> lines;  ///< that the mesh must also follow. None is vertical
    std::vector<double> breaks;                ///< the x of vertical ones
    double size;
    Stretching along, up;

    /// Corners that are nearer than this in x share a line of nodes.
    double snap() const { return size / 100; }
};

struct SlabMesh {
    std::vector<std::pair<Quad, const design::Region*>> cells;
    std::vector<std::vector<Line>> lines;  ///< of each of the plan's, with x growing
    std::vector<Line> boundary;            ///< with the body on their left
};

/// Adds its nodes to the model. The plan must outlive it.
SlabMesh mesh_slabs(const SlabPlan& plan, Model& model);

}  // namespace jakago
