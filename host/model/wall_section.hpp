#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

/// The cross-section of a wall and its ground, as one structured grid.
///
/// Columns run from the front of the model to the back, and rows from the bottom up. Within the wall the
/// grid is square and tilted by the batter. Behind it the rows become level and the columns upright, and
/// below it the rows flatten toward the bottom. The toe is at the origin, with x toward the backfill.
class WallSection {
public:
    /// The grid lines that bound a course.
    struct Block {
        int front, back, bottom, top;
    };

    explicit WallSection(const WallSpec& wall);

    const std::vector<Block>& courses() const { return courses_; }
    int last_column() const { return static_cast<int>(across_.size()) - 1; }
    int last_row() const { return courses_.back().top; }
    int ground_row() const { return courses_.front().bottom; }

    /// With y = 0.
    Point position(int column, int row) const;

    Point backward() const { return {cosine_, 0, -sine_}; }
    Point upward() const { return {sine_, 0, cosine_}; }

private:
    double elevation(int column, int row) const;
    double joint_elevation(int column, std::size_t joint) const;

    double sine_, cosine_;
    std::vector<double> across_;  ///< from the toe, along the tilted base
    std::vector<double> up_;      ///< from the base, along the tilted face; negative in the foundation
    std::vector<Block> courses_;
    int rearmost_ = 0;  ///< the back of the course that reaches furthest
};

}  // namespace jakago
