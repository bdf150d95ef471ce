#pragma once

#include "host/models/wall/layout.hpp"
#include "host/models/wall/sizes.hpp"

namespace jakago {

/// A wall along its length: where the mesh has its cross-sections, and where each course has its partitions.
/// The toe starts at the origin, along y.
class WallPlan {
public:
    /// In stations.
    struct Run {
        std::vector<int> ends, diaphragms;  ///< a diaphragm that is also an end lies on a plane of symmetry
        std::vector<int> ties;              ///< each once

        bool covers(int cell) const { return ends.front() <= cell && cell < ends.back(); }
        /// Both kinds together, in order.
        std::vector<int> partitions() const;
    };

    WallPlan(const WallSpec& wall, const WallSizes& sizes);

    const std::vector<Station>& stations() const { return stations_; }
    int last_station() const { return static_cast<int>(stations_.size()) - 1; }
    const Run& run(std::size_t course) const { return runs_[course]; }
    bool is_straight() const { return straight_; }

    /// A point of the section, at a station. Toward a corner the sections fan round to meet on its mitre.
    Point place(const Planar& at, int station) const;

private:
    struct Mitres {
        double from_start, to_end;  ///< of the station's leg
        double start, end;          ///< how far the mitres cut into the leg, for each metre behind the toe
    };

    void add_stations(const WallSpec& wall, const std::vector<double>& chainages);

    std::vector<Station> stations_;
    std::vector<Mitres> mitres_;
    std::vector<Run> runs_;
    bool straight_ = true;
};

}  // namespace jakago
