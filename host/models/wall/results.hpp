// What the simulation says of a wall.
#pragma once

#include "host/fem/solve/outcome.hpp"
#include "host/models/wall/layout.hpp"

namespace jakago {

/// Each basket's displacements are counted from when it was placed.
struct WallResults {
    struct Basket {
        int course;
        double from, to, bulge;
    };

    /// A stretch of one section.
    struct Section {
        double from, to, sway, bulge, settlement;
    };

    double sway = 0;        ///< of the crest, outward and horizontal, averaged over its area
    double bulge = 0;       ///< the furthest that a panel of the face stands out from its four corners
    double settlement = 0;  ///< the greatest, of the base
    double frame_utilisation = 0, tie_utilisation = 0, lacing_utilisation = 0, tail_utilisation = 0;
    double mesh_utilisation = 0;
    std::vector<Basket> baskets = {};
    std::vector<Section> sections = {};
};

WallResults examine_wall(const Snapshot& snapshot, const WallLayout& layout);

/// Of a run, with the worst of all its sections if `has_others`.
WallResults results_of(const WallLayout& layout, const Outcome& outcome, bool has_others = true);

/// On the lid of the highest course that has been placed, in the tier that moves most.
double sway_of(const Snapshot& snapshot, const WallLayout& layout);

/// How far each node of a bay stands out from its corners, row by row.
std::vector<double> bulges_of(const Snapshot& snapshot, const Bay& bay);

WallForces measure_forces(const Snapshot& snapshot, const WallLayout& layout, const design::Case& classical);

class WallMeasurements final : public Measurements {
public:
    explicit WallMeasurements(const WallLayout& layout) : layout_(&layout) {}

    /// Of a run of a wall.
    static const WallMeasurements& of(const Outcome& outcome) {
        return dynamic_cast<const WallMeasurements&>(*outcome.measurements);
    }

    double track(const Snapshot& snapshot) const override { return sway_of(snapshot, *layout_); }
    void after_stage(const Snapshot& snapshot) override;
    void finish(const Snapshot& snapshot) override { found = examine_wall(snapshot, *layout_); }
    void transfer(Archive& archive) override { archive("forces", forces); }

    std::vector<WallForces> forces;  ///< for each of the design's cases that was reached
    WallResults found;               ///< at the end of the run

private:
    const WallLayout* layout_;
};

}  // namespace jakago
