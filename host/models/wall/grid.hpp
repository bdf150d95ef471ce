#pragma once

#include <map>

#include "host/models/wall/coarsening.hpp"
#include "host/models/wall/stretch.hpp"

namespace jakago {

/// The section, drawn out along the plan. Places are column, station and row, and a cell goes by its lowest.
///
/// Each course is a body with nodes of its own, and all the soil is one more, so bodies meet at pairs of
/// nodes, which coincide. The soil is cut along each tail. Where the
/// ground's surface crosses the rows, the nodes above it merge into one on it, which leaves wedges rather
/// than steps. Nodes are added to the model as they are asked for.
class WallGrid {
public:
    using Place = Lattice::Place;

    /// What fills a cell. The ground is the foundation, and whatever lies in front of the wall.
    enum class Fill : std::uint8_t { air, basket, ground, backfill };

    WallGrid(const WallSpec& wall, Model& model, WallLayout& layout);

    const WallSizes& sizes() const { return sizes_; }
    const WallSection& section() const { return section_; }
    const WallPlan& plan() const { return plan_; }
    const Coarsening& coarsening() const { return coarsening_; }
    /// Only this has nodes. The rest of the grid is still gone through, so that every rank finds the same
    /// parts.
    const WallStretch& stretch() const { return stretch_; }
    const WallPlan::Run& meshed_run(int course) const { return meshed_runs_[course]; }

    /// Under the first row, a rigid foundation counts as ground.
    Fill fill_of(const Place& cell) const;

    /// For a cell that is not air.
    Lattice element_at(const Place& cell);
    /// The same, for a cell of soil.
    Brick soil_brick(const Place& cell);
    /// The height of its centre, for a cell of soil.
    double height_of(const Place& cell) const;

    /// The node of a cell that is not air, at one of its corners.
    Index corner(const Place& cell, const Place& place);
    /// The place that the node there really has, once it has merged with others.
    Place settled(const Place& cell, Place place) const;

    Lattice course(int index);
    /// The part of it that the stretch meshes.
    Lattice meshed_course(int index);

    /// The course whose tail lies under this cell, or −1.
    int tail_under(const Place& cell) const;
    /// The column at which a course's tail ends.
    int tail_tip(int course) const { return tips_[course]; }
    Index tail_node(int course, int column, int station);

    /// The column and the x from which the backfill's surface counts its distances.
    int crest_column() const { return crest_column_; }
    double fill_start() const;
    double behind_crest(int column) const;

private:
    void shape_surfaces();
    Coarsening::Ground needs_of_ground() const;
    Index soil_node(const Place& cell, const Place& at);
    Fill find_fill(const Place& cell) const;
    double level_in_front(int column, int station) const;
    bool is_behind(const Place& cell) const;
    bool is_under_wall(const Place& cell) const;
    double surface_row(bool behind, int column, int station) const;
    Index add_node(const Planar& at, int station);
    Planar soil_position(const Place& place) const;
    Index add_soil_node(const Place& place) { return add_node(soil_position(place), place[1]); }

    const WallSpec& wall_;
    Model& model_;
    WallLayout& layout_;
    WallSizes sizes_;
    WallSection section_;
    WallPlan plan_;
    std::vector<int> lowest_;                       ///< the lowest course, between each two stations
    std::vector<double> front_level_, back_level_;  ///< of the ground next to the wall, at each station
    Coarsening coarsening_;
    WallStretch stretch_;
    std::vector<WallPlan::Run> meshed_runs_;
    std::vector<int> tips_;
    int crest_column_ = 0;
    std::vector<std::array<double, 2>> surface_rows_;  ///< ahead and behind, for each station and column
    std::vector<Fill> fills_;                          ///< of each cell
    std::vector<Index> soil_;                          ///< at each place of the stretch, or −1
    std::vector<std::vector<Index>> of_courses_;       ///< at each place of what is meshed
    std::map<Place, Index> over_tails_, tails_;
};

/// Adds the stages that follow the building: surcharge, water, any accidental load, and the earthquake.
void add_wall_loads(WallGrid& grid, Model& model, WallLayout& layout);

}  // namespace jakago
