#pragma once

#include "host/fem/solve/explicit/running_engine.hpp"

namespace jakago {

/// The ground beyond the model's sides, shaken as if it went on level for ever. It is a copy of the solids on
/// each side, whose inner nodes move with the outer ones, and it runs on an engine of its own.
///
/// A side is given the stress of that ground, and its dashpots act on the difference in their velocities. So
/// they absorb only the waves that the structure sends out.
class FreeField {
public:
    /// `problem` is the model's.
    FreeField(const AnalysisState& analysis, const Problem& problem, const Backend& backend);

    /// Takes the steps that the model is about to take, and finds the mean loads over them.
    void advance(std::span<const Tick<double>> ticks);

    double frequency_squared() const { return frequency_squared_; }

    /// On the model's nodes: from the ground's stress, and from its velocity.
    std::vector<Point> traction, drag;

    void transfer(Archive& archive) {
        archive("engine", *engine_)("displacement", column_.state.displacement)("pushed", pushed_);
        archive("at_rest", at_rest_)("traction", traction)("drag", drag)("frequency_squared",
                                                                         frequency_squared_);
    }

private:
    struct Face {
        Facet facet;
        std::size_t member, element;
    };

    void copy_solids(const AnalysisState& analysis);
    /// The forces of the column's stress on the model's sides.
    std::vector<Point> push() const;

    const Model& model_;
    std::unique_ptr<Workspace> workspace_;
    AnalysisState column_;
    std::vector<ElementSet> sets_;
    std::vector<Index> master_;
    std::vector<Face> faces_;
    std::vector<Point> dashpots_, pushed_, at_rest_;
    std::optional<RunningEngine> engine_;
    double stiffness_damping_, frequency_squared_ = 0;
};

}  // namespace jakago
