// Lets the mesh of flowing soil move through its material, which is an arbitrary Lagrangian-Eulerian step.
// The mesh is smoothed, and what each side sweeps over passes from one zone to the next, with its mass, its
// stress and its momentum. Each is mixed into what is there, so mass and momentum are kept and no energy is
// made.
#pragma once

#include <memory>

#include "host/fem/solve/flow/zones.hpp"
#include "host/fem/solve/loading.hpp"

namespace jakago {

/// Rezoning begins once any distortion ratio is below this. It smears, so it begins late, unless contact
/// needs a fair surface.
constexpr double rezoning_ratio(bool has_contact) {
    return has_contact ? 0.5 : 0.2;
}

class Rezoning {
public:
    struct Change {
        double work = 0;     ///< of the weights, as the lumped masses move
        double kinetic = 0;  ///< gained, in the units of the state's velocities
    };

    void begin_stage() { zones_.reset(); }
    bool has_begun() const { return !gains_.empty(); }

    /// Moves back the nodes that have crept into another body. Their solids keep their mass and their stress.
    /// Returns the work of the weights.
    double retreat(const Model& model, const Loading& loading, State& state, const Obstacles& obstacles);

    /// `masses` are the nodes'.
    Change rezone(const Model& model, Loading& loading, State& state, std::vector<double> masses,
                  const Obstacles& obstacles);

    /// How far any zone has deformed since the last rezoning, over how far it may. It is 0 before the first.
    double travel(const Model& model, std::size_t stage, const State& state,
                  std::span<const Point> displacement);

    /// The solids that have exchanged material.
    std::vector<ElementAddress> solids() const;

    void transfer(Archive& archive) { archive("gains", gains_)("rezoned_at", rezoned_at_); }

private:
    const Zones& zones(const Model& model, std::size_t stage, const State& state);
    std::vector<double> strains_since(const Model& model, const Zones& zones,
                                      std::span<const Point> displacement) const;

    std::vector<std::vector<double>> gains_;  ///< the mass that each element of each part has gained
    std::vector<Point> rezoned_at_;           ///< the displacements
    std::shared_ptr<const Zones> zones_;      ///< of this stage, once they are needed
};

}  // namespace jakago
