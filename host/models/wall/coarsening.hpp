// A wall's grid is a product, so the stations that its face needs would run on through the core and all the
// soil. Away from the face, nodes merge into those of fewer stations, and the cells that this flattens are
// left out. The mesh still conforms: one layer of wedges joins each grade to the next.
//
// Rows do not merge. Triangles that fanned out across the wires would lock a diaphragm in shear, and soil
// that was taller than it is wide would buckle under a load.
#pragma once

#include "host/fem/model/lattice.hpp"
#include "host/models/wall/plan.hpp"
#include "host/models/wall/section.hpp"

namespace jakago {

class Coarsening {
public:
    using Place = Lattice::Place;

    /// The stations at the two ends of an element.
    struct Span {
        int from, to;
    };

    /// What the ground asks for.
    struct Ground {
        std::vector<int> ramps;    ///< the stations between which it changes level
        std::vector<int> tips;     ///< the column at which each course or its tail ends
        std::vector<int> surface;  ///< in each column, the lowest row of the backfill's, if there is one
    };

    Coarsening() = default;
    Coarsening(const WallSpec& wall, const WallSizes& sizes, const WallSection& section, const WallPlan& plan,
               const Ground& ground);

    /// The place whose node this one has.
    Place merged(const Place& place) const {
        return {place[0], stations_[grades_[place[2]][place[0]]][place[1]], place[2]};
    }
    /// Of the longest element beside the cells of a station. No element reaches across its ends.
    Span span_at(int station) const;
    /// Whether a cell is left with a volume.
    bool keeps(const Place& cell) const;

private:
    /// Each has some of the stations of the one before.
    enum Grade : std::uint8_t { skin, core, soil };

    void refine(const WallSection::Block& block, Grade grade);

    std::vector<std::vector<Grade>> grades_;    ///< by row and by column
    std::array<std::vector<int>, 3> stations_;  ///< into which each merges, in each grade
    std::vector<int> soil_stations_;            ///< those that the soil keeps
};

}  // namespace jakago
