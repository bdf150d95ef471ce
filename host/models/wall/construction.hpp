#pragma once

#include "host/models/wall/grid.hpp"

namespace jakago {

/// The order in which a wall is built. Each course comes with its backfill, unless that is placed in lifts.
/// Then each lift has a stage after its course, and another for each pass of a roller.
class Construction {
public:
    /// The first course comes in the model's next stage.
    Construction(const WallSpec& wall, const WallGrid& grid, const Model& model);

    /// Tiers that overlap in level go up together.
    const std::vector<int>& courses_in_order() const { return order_; }
    std::size_t stage_of_course(int index) const { return courses_[index]; }
    /// In which a cell that is not air arrives.
    std::size_t stage_of(const WallGrid::Place& cell) const;

    /// Adds the stages that follow a course's own. The soil must be in the model already.
    void add_lifts(int course, Model& model) const;

private:
    bool has_backfill(int row) const;

    const WallSpec& wall_;
    const WallGrid& grid_;
    std::vector<int> order_;
    std::vector<std::size_t> courses_;
    std::vector<int> beside_;                      ///< the last course to have started, in each row
    std::vector<std::size_t> rows_;                ///< the stage of the backfill in each
    std::vector<std::vector<std::size_t>> lifts_;  ///< their stages, for each course
};

/// Adds the soil, its supports and the groups that name it.
void add_wall_ground(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model);

/// Makes the stages so far consolidations, and adds one for the long term. Their indices do not change.
void take_time(WallLayout& layout, std::size_t first_course, Model& model);

/// Lays the apron, in a stage of its own, on the bed as it was before the scour. Returns the parts that are
/// the layers of that bed, from the top.
std::vector<std::size_t> lay_apron(WallGrid& grid, WallLayout& layout, Model& model);

/// How each two kinds of body touch.
struct WallContacts {
    struct Law {
        const char* name;
        double friction = 0;  ///< its angle
        double adhesion = 0;
    };

    explicit WallContacts(const WallSpec& wall);

    /// For sliding contact. `tail_sides` has the facets of each course's tails.
    void add_rules(std::span<const std::vector<Facet>> tail_sides, Model& model) const;

    Law joint, front, soil;
    std::vector<Law> backs, bases;  ///< of each tier
    std::vector<Law> tails;         ///< of each course
};

/// Adds the contacts between all bodies, the lacing between courses, and the tails.
void add_wall_joints(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model);

}  // namespace jakago
