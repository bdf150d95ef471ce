#pragma once

#include <map>

#include "host/fem/model/outline_cuts.hpp"
#include "host/models/wall/coarsening.hpp"
#include "host/models/wall/stretch.hpp"

namespace jakago {

/// The section, drawn out along the plan. Places are column, station and row, and a cell goes by its lowest.
///
/// Each course is a body with nodes of its own, and all the soil is one more, so bodies meet at pairs of
/// nodes, which coincide. The soil is cut along each tail. Where the
/// ground's surface crosses the rows, the nodes above it merge into one on it, which leaves wedges rather
/// than steps. Cells that the outline of a zone crosses are cut into pieces. Nodes are added to the model as
/// they are asked for.
class WallGrid {
public:
    using Place = Lattice::Place;

    /// What fills a cell. The ground is the foundation, and whatever lies in front of the wall.
    enum class Fill : std::uint8_t { air, basket, ground, backfill };

    /// One layer of a course's tail. It runs along a row, between two columns.
    struct Tail {
        int course, row, root, tip;
    };
    /// An element of soil, in the section.
    struct Piece {
        OutlineCuts::Piece corners;
        std::size_t zone;
        bool is_rock;
        std::vector<int> shored = {};  ///< the corners of existing soil that are held until it is covered
    };

    WallGrid(const WallSpec& wall, Model& model, WallLayout& layout);

    const WallSpec& wall() const { return wall_; }
    const WallSizes& sizes() const { return sizes_; }
    const WallSection& section() const { return section_; }
    const WallPlan& plan() const { return plan_; }
    const Coarsening& coarsening() const { return coarsening_; }
    /// Only this has nodes. The rest of the grid is still gone through, so that every rank finds the same
    /// parts.
    const WallStretch& stretch() const { return stretch_; }
    const WallPlan::Run& meshed_run(int course) const { return meshed_runs_[course]; }

    /// Where courses of several widths share a row, it depends on those at the station.
    WallSection::Whereabouts locate(const Place& cell) const;
    /// The one that lies on that course at a station, or under it, or else −1.
    int next_course(int index, int station, bool above) const;

    /// Under the first row, a rigid foundation counts as ground.
    Fill fill_of(const Place& cell) const;

    /// For a cell that is not air.
    Lattice element_at(const Place& cell);
    /// The outward facets of one of its sides.
    std::vector<Facet> sides_of(const Place& cell, int axis, bool high);

    /// For a cell of soil. There are none in plain ground, or where the cell changes along the wall. It is
    /// then one element, of one zone.
    std::span<const Piece> pieces_of(const Place& cell) const;
    Index piece_node(const Place& cell, int corner, int station);
    Brick soil_brick(const Place& cell);
    Piece whole_of(const Place& cell) const;
    /// Whether any soil is there before the first course.
    bool has_ground() const;

    /// The node of a cell that is not air, at one of its corners.
    Index corner(const Place& cell, const Place& place);
    /// The place that the node there really has, once it has merged with others.
    Place settled(const Place& cell, Place place) const;

    Lattice course(int index);
    /// The part of it that the stretch meshes.
    Lattice meshed_course(int index);

    const std::vector<Tail>& tails() const { return tails_; }
    /// The one that lies under this cell, or −1.
    int tail_under(const Place& cell) const;
    Index tail_node(int tail, int column, int station);

    /// What a load may stand on, beside the group "surface".
    std::vector<Facet> other_tops;

    /// The column and the x from which the backfill's surface counts its distances.
    int crest_column() const { return crest_column_; }
    double fill_start() const;
    double behind_crest(int column) const;
    /// Of the ground next to the face.
    double front_level(int station) const { return front_level_[station]; }

private:
    void lay_tails();
    void shape_surfaces();
    void find_levels();
    double surface_behind(int tier, int column, int station) const;
    void cut_by_strata();
    std::array<int, 4> corners_of(const Place& cell) const;
    bool is_steady(const Place& cell, std::span<const int> stations) const;
    Piece piece_at(const OutlineCuts::Piece& corners, const Planar& centre, Fill fill) const;
    void find_shoring(const Place& cell, Piece& piece) const;
    Coarsening::Ground needs_of_ground() const;
    Index soil_node(const Place& cell, const Place& at);
    Fill find_fill(const Place& cell) const;
    double level_in_front(int column, int station) const;
    bool is_under_wall(const Place& cell) const;
    double surface_row(int side, int column, int station) const;
    Index add_node(const Planar& at, int station);
    Planar soil_position(const Place& place) const;
    Index add_soil_node(const Place& place) { return add_node(soil_position(place), place[1]); }

    const WallSpec& wall_;
    Model& model_;
    WallLayout& layout_;
    WallSizes sizes_;
    WallSection section_;
    WallPlan plan_;
    std::vector<std::vector<int>> stacks_;  ///< the courses between each two stations, from the lowest
    std::vector<double> front_level_, back_level_;  ///< of the ground next to the wall, at each station
    Coarsening coarsening_;
    WallStretch stretch_;
    std::vector<WallPlan::Run> meshed_runs_;
    std::vector<Tail> tails_;
    std::vector<std::vector<int>> tail_at_;  ///< those over each node of the section, short of their tips
    int crest_column_ = 0;
    std::vector<double> surface_rows_;            ///< for each station, column and side
    std::vector<Fill> fills_;                     ///< of each cell
    std::vector<Index> soil_;                     ///< at each place of the stretch, or −1
    std::vector<std::vector<Index>> of_courses_;  ///< at each place of what is meshed
    std::map<Place, Index> over_tails_, on_tails_;
    Strata strata_;
    OutlineCuts cuts_;
    std::map<int, Planar> moved_;                   ///< the nodes of the section that the cuts have moved
    std::vector<std::vector<Piece>> pieces_;        ///< by the lowest node of the section's cell
    std::map<std::pair<int, int>, Index> of_cuts_;  ///< by their node, and the station
};

/// Adds the stages that follow the building: surcharge, the long term, water, the scour of each part of `bed`
/// in turn, any accidental load, and the earthquake.
void add_wall_loads(WallGrid& grid, std::span<const std::size_t> bed, Model& model, WallLayout& layout);

}  // namespace jakago
