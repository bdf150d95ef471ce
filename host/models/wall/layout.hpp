// Where a wall's results are measured.
#pragma once

#include <array>

#include "host/design/wall/assessment.hpp"
#include "host/models/basket/made_of_baskets.hpp"

namespace jakago {

/// The kinds of `PartRole` in a wall. The role's number is that of the course on which a link's first node
/// lies.
struct WallRole {
    enum Kind { none, back, joint, tail, tie };
};

/// A cross-section of the mesh.
struct Station {
    double chainage;
    Point toe, inward;
};

/// One panel of the face, between diaphragms.
struct Bay {
    int course;
    std::array<double, 2> basket;          ///< the chainages of its basket's ends
    std::vector<std::vector<Index>> rows;  ///< from the bottom, each along the wall
    std::vector<double> belly = {};  ///< how far slack let each node stand out from the start, row by row

    /// The normal, from the diagonals.
    Point outward(const std::vector<Point>& at) const {
        return unit(cross(at[rows.back().front()] - at[rows.front().back()],
                          at[rows.back().back()] - at[rows.front().front()]));
    }
};

struct Lid {
    std::vector<std::array<Index, 4>> facets;
    std::size_t first_stage = 0;
    int tier = 0;  ///< or, along a profile, a number for each run of the top course
};

struct WallLayout : CheckedWall {
    std::vector<Station> stations = {};
    std::vector<Index> station_of = {};  ///< of each node
    std::vector<Bay> bays = {};
    std::vector<Lid> lids = {};                 ///< of each course, as they are placed
    std::vector<std::size_t> case_stages = {};  ///< the stage that completes each of the design's cases

    /// The nodes that a scene's own parts add count as at the first.
    Index station_at(Index node) const { return node < std::ssize(station_of) ? station_of[node] : 0; }
    const Station& station(Index node) const { return stations[station_at(node)]; }

    Planar in_section(Index node, const Point& at) const {
        return {dot(at - station(node).toe, station(node).inward), at.z};
    }
};

/// What is meshed: the wall itself, or the runs of courses that its profile makes, from its start and its
/// lowest base.
WallSpec as_laid(const WallSpec& wall);
/// What follows each section's toe has no one place in the whole wall. Throws `InputError`.
void require_one_ground(const WallSpec& wall);

// What `MadeOfBaskets` asks for.
ModelSize size_of(const WallSpec& wall);
KeptLines lines_of_groups(WallSpec wall, const std::vector<GroupSpec>& groups);
void generate(const WallSpec& wall, Model& model);
std::string why_not_in_stretches(const WallSpec& wall, int ranks);
std::vector<std::string> groups_of(const WallSpec& wall);

}  // namespace jakago
