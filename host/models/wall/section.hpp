#pragma once

#include <array>

#include "host/models/wall/sizes.hpp"

namespace jakago {

/// The cross-section of a wall and its ground, as one structured grid.
///
/// Columns run from the front of the model to the back, and rows from the bottom up. Within the wall the
/// grid is square and tilted by the batter. Behind it the rows become horizontal and the columns vertical,
/// and below it the rows flatten toward the bottom. Rows go on above the crest as far as the ground rises.
class WallSection {
public:
    /// The grid lines that bound a course.
    struct Block {
        int front, back, bottom, top;
    };

    WallSection(const WallSpec& wall, const WallSizes& sizes);

    const std::vector<Block>& courses() const { return courses_; }
    const std::vector<double>& across() const { return across_; }
    const std::vector<double>& up() const { return up_; }
    int last_column() const { return static_cast<int>(across_.size()) - 1; }
    int last_row() const { return static_cast<int>(up_.size()) - 1; }
    int ground_row() const { return courses_.front().bottom; }

    /// The course beside a row of cells: the first below the base, and the last above the crest.
    int course_beside(int row) const;

    int rearmost() const { return rearmost_; }
    /// Whether the ground's columns were changed for the loads on it.
    bool follows_loads() const { return follows_loads_; }

    /// Whether the rows flatten by a bound of the foundation's layers, and not by the bottom.
    bool levels_layers() const { return level_from_ < 0; }

    /// Where the grid reaches an x at that distance up the face, and a height in that column. Beyond the grid
    /// they are its ends.
    double across_at(double x, double up) const;
    double up_at(double height, int column) const;
    int column_nearest(double across) const { return nearest_line(across_, across); }

    /// The row nearest to a distance up the tilted face.
    int row_nearest(double up) const;

    /// Whether a basket could touch this point of a joint's row.
    bool is_on_a_joint(int column, int row) const;

    Planar position(int column, int row) const;
    /// Between two rows.
    Planar position(int column, double row) const;
    /// Where a column reaches a height, in rows.
    double row_at(int column, double height) const;

private:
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
    std::vector<Block> courses_;
    int foremost_ = 0, rearmost_ = 0;  ///< of any course
    double level_from_ = 0;            ///< the highest such bound that is clear of the heel
    bool follows_loads_ = false;
};

}  // namespace jakago
