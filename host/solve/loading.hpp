#pragma once

#include "host/model/model.hpp"

namespace jakago {

/// The loads and supports as they build up from stage to stage. All act on leaders.
class Loading {
public:
    explicit Loading(const Model& model);

    /// Moves on to a stage, after all of the one before it has been applied.
    void enter(std::size_t stage, const State& state);

    /// The stage as a back end needs it. It refers to this object.
    Problem problem() const;

    std::size_t stage() const { return stage_; }
    bool is_present(const Part& part) const { return part.first_stage <= stage_; }
    const std::vector<std::array<bool, 3>>& held() const { return held_; }
    const std::vector<ElementSet>& pressures() const { return pressures_; }

    /// Weight and given forces, without pressures.
    Point dead_load(Index node, double progress) const { return before_[node] + progress * change_[node]; }

    /// Puts moved nodes exactly where they belong, free of the rounding of many small steps.
    void place_moved_nodes(State& state, double progress) const;

private:
    void add_weight(const Part& part);

    const Model* model_;
    std::size_t stage_ = 0;
    bool gravity_ = false;
    std::vector<Point> before_, change_;
    std::vector<std::array<bool, 3>> held_;
    std::vector<double> move_origins_;
    std::vector<ElementSet> pressures_;
};

}  // namespace jakago
