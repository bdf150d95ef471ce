#pragma once

#include "host/fem/model/model.hpp"
#include "host/fem/solve/packed_points.hpp"
#include "host/io/archive.hpp"

namespace jakago {

/// Of each element of each part. A part that has none is empty.
using ExcessPressures = std::vector<std::vector<double>>;

/// The loads and supports as they build up from stage to stage. All act on master nodes.
class Loading {
public:
    /// The force of a support that has let go.
    struct Prop : NodalDof {
        double force;
    };

    explicit Loading(const Model& model);

    /// To a model that is the same up to the present stage.
    void move_to(const Model& model) { model_ = &model; }

    /// Moves on to a stage, after all of the one before it has been applied.
    void enter(std::size_t stage, const State& state);

    /// Moves on to a stage without applying it. Only its gravity counts, from the next stage on.
    void pass(std::size_t stage);

    /// Starts the present stage again, with all of it applied and nothing left to change.
    void carry_over();

    /// Holds the free degrees of freedom against these forces, and lets go as the stage progresses.
    void ramp_residual(const std::vector<Point>& residual_force);

    /// Cancels these residual forces too, from now on. With none, it lets go of all that it has held back.
    void hold_back(const std::vector<Point>& residuals);
    const std::vector<Point>& held_back() const { return held_back_; }

    /// For the rest of the stage, its released supports are replaced by the forces that they exert.
    /// Each of its dashpots is scaled by one of `impedances`, for the stiffness that the ground has now.
    void release(const std::vector<Point>& reactions, std::vector<double> impedances);
    Point dashpot(std::size_t index) const;

    /// Passes soil from one node to another, with its weight and the water's force on it. Returns those.
    Point pass_mass(Index giver, Index taker, double mass, const Point& buoyancy);
    double gained_mass(std::size_t node) const { return gained_masses_.empty() ? 0 : gained_masses_[node]; }

    /// Its force comes on as the stage progresses.
    void add_excess_pressure(std::span<const ElementAddress> solids, std::span<const double> pressures);
    double excess_pressure(const ElementAddress& solid) const;
    const std::shared_ptr<const ExcessPressures>& excess_pressures() const { return excess_; }
    /// Sets that stand for water which cannot leave. Their histories follow those of the parts and the
    /// contacts.
    void trap_water(std::vector<ElementSet> sets) { trapped_ = std::move(sets); }
    const std::vector<ElementSet>& trapped_water() const { return trapped_; }

    /// The stage as a back end needs it. It refers to this object, to the sets that the run has made, and to
    /// `model`, which may differ from the loading's own in its materials.
    Problem problem(const Model& model, const State& state) const;
    ActiveMesh active_mesh(const Model& model, const State& state) const;

    std::size_t stage() const { return stage_; }
    bool is_present(const Part& part) const { return part.is_present(stage_); }
    const std::vector<std::array<bool, 3>>& held() const { return held_; }
    const std::vector<ElementSet>& pressures() const { return pressures_; }
    const std::vector<Prop>& props() const { return props_; }
    const Water& water() const { return fields_.water; }

    /// Weight and given forces, without pressures.
    Point dead_load(Index node, double progress) const { return before_[node] + progress * change_[node]; }

    /// Puts moved nodes exactly where they belong, free of the rounding of many small steps.
    void place_moved_nodes(State& state, double progress) const;

    /// Between these it takes less memory, and has no loads to give but to a checkpoint.
    void pack();
    void unpack();

    void transfer(Archive& archive);

private:
    struct Move : NodalDof {
        double distance, origin;
    };

    /// What acts on whole bodies, as of the last stage that was entered.
    struct Fields {
        std::size_t stage = 0;
        bool gravity = false;
        Point seismic{};
        Water water = {};
    };

    /// On a unit of weight.
    Point pull_of(const Fields& fields) const;
    void add_body_forces(const Fields& before, const Fields& after);
    void add_pressure(const SurfacePressure& load, double before);
    void drop_loads_on_dug_ground();
    void drain_dug_ground();

    const Model* model_;
    std::size_t stage_ = 0;
    bool gravity_ = false;
    Fields fields_;
    std::vector<Point> before_, change_;
    std::vector<PackedPoints> packed_;  ///< in place of those two
    std::vector<Point> held_back_;      ///< empty, or for each node
    std::vector<std::array<bool, 3>> held_;
    std::vector<Move> moves_;
    std::vector<Prop> props_;
    std::vector<double> impedances_;
    std::vector<double> gained_masses_;  ///< empty, or for each node
    std::vector<ElementSet> pressures_, trapped_;
    std::shared_ptr<const ExcessPressures> excess_;
};

}  // namespace jakago
