#pragma once

#include <array>

#include "host/models/wall/sizes.hpp"

namespace jakago {

/// The cross-section of a wall and its ground, as one structured grid.
///
/// Columns run from the front of the model to the back, and rows from the bottom up. Within the wall the
/// grid is square and tilted by the batter. Behind it the rows become horizontal and the columns vertical,
/// and below it the rows flatten toward the bottom. Rows go on above the crest as far as the ground rises.
/// A further tier takes the nearest columns and rows, and the grid is stretched smoothly to put them in
/// place.
class WallSection {
public:
    /// The grid lines that bound a course.
    struct Block {
        int front, back, bottom, top;
    };

    /// Of a cell, or of the node at its lowest corner.
    struct Whereabouts {
        int side;    ///< how many tiers it is behind
        int course;  ///< that it is in, over or under, or else −1
    };

    WallSection(const WallSpec& wall, const WallSizes& sizes);

    const std::vector<Block>& courses() const { return courses_; }
    const std::vector<double>& across() const { return across_; }
    const std::vector<double>& up() const { return up_; }
    int last_column() const { return static_cast<int>(across_.size()) - 1; }
    int last_row() const { return static_cast<int>(up_.size()) - 1; }
    int ground_row() const { return courses_.front().bottom; }

    int tiers() const { return static_cast<int>(tiers_.size()); }
    /// A tier's course beside a row of cells: the first below its base, and the last above its crest.
    int course_beside(int tier, int row) const;
    Whereabouts locate(int column, int row) const;

    int rearmost() const { return rearmost_; }
    /// Whether the ground's columns were changed for the loads on it.
    bool follows_loads() const { return follows_loads_; }

    /// Where the grid reaches an x at that distance up the face, and a height in that column. Beyond the grid
    /// they are its ends.
    double across_at(double x, double up) const;
    double up_at(double height, int column) const;
    int column_nearest(double across) const { return nearest_line(across_, across); }

    /// Those nearest to a distance along a tier's tilted base, and up its face.
    int column_in(int tier, double across) const {
        return tiers_[tier].column + nearest_line(tiers_[tier].across, across);
    }
    int row_in(int tier, double up) const { return tiers_[tier].row + nearest_line(tiers_[tier].up, up); }

    /// Whether a basket could touch this point of a joint's row.
    bool is_on_a_joint(int column, int row) const;

    Planar position(int column, int row) const { return positions_[node_at(column, row)]; }
    int node_at(int column, int row) const { return row * (last_column() + 1) + column; }
    /// Between two rows.
    Planar position(int column, double row) const;
    /// Where a column reaches a height, in rows.
    double row_at(int column, double height) const;

private:
    struct Tier {
        std::vector<double> across, up;  ///< its own lines
        Planar start{};                  ///< where the first of those are among the whole grid's
        int column = 0, row = 0;         ///< the same
        int first_course = 0, last_course = 0;
    };

    void add_tier(const WallSpec& wall, const WallSizes& sizes);
    void stretch_to_tiers(const WallSpec& wall);
    double elevation(int column, int row) const;
    double joint_elevation(int column, std::size_t joint) const;
    std::array<int, 2> span_of(std::size_t joint) const;
    void add_ground(const WallSpec& wall, const WallSizes& sizes);
    void find_courses(const WallSpec& wall);
    void follow_loads(const WallSpec& wall, const WallSizes& sizes);
    double x_at(int column, double up) const;

    double sine_, cosine_;
    std::vector<double> across_;  ///< from the toe, along the tilted base
    std::vector<double> up_;      ///< from the base, along the tilted face; negative in the foundation
    std::vector<Tier> tiers_;
    std::vector<Block> courses_;
    std::vector<Block>
        bands_;  ///< whose rows tilt: each course of the lowest tier, or all of a profile's together
    std::vector<Planar> positions_;
    int foremost_ = 0, rearmost_ = 0;  ///< of any course
    double level_from_ =
        0;  ///< the rows flatten by the highest level bound that is clear of the heel, if any
    bool follows_loads_ = false;
};

}  // namespace jakago
