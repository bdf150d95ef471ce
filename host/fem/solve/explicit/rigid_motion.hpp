#pragma once

#include "host/fem/model/loose_bodies.hpp"
#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Damping in proportion to mass is a dashpot from each node to the ground, which would drag on a body that
/// slides or flies. So each loose body is given back what those dashpots take from its rigid motion.
class RigidMotion {
public:
    RigidMotion(const AnalysisState& analysis, double mass_damping);

    bool is_needed() const { return !bodies_.empty(); }
    /// The forces lag by a burst, which must be short beside the time in which the damping acts.
    double longest_burst() const { return is_needed() ? 0.005 / mass_damping_ : unlimited; }

    void follow(const Problem& problem, std::span<const Point> displacement, std::span<const Point> velocity);

    std::vector<Point> forces;  ///< on the nodes

private:
    double mass_damping_;
    std::vector<LooseBody> bodies_;
};

}  // namespace jakago
