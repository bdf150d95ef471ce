#include "host/fem/solve/explicit/rigid_motion.hpp"

namespace jakago {

RigidMotion::RigidMotion(const AnalysisState& analysis, double mass_damping)
    : forces(analysis.model->coordinates.size()), mass_damping_(mass_damping) {
    if (mass_damping > 0) bodies_ = loose_bodies(*analysis.model, analysis.loading.stage(), analysis.stage());
}

void RigidMotion::follow(const Problem& problem, std::span<const Point> displacement,
                         std::span<const Point> velocity) {
    if (!is_needed()) return;
    std::vector<double> masses;
    std::vector<Point> places;
    for (std::size_t node = 0; node < forces.size(); ++node) {
        masses.push_back(problem.inertia[node].mass);
        places.push_back(problem.coordinates[node] + displacement[node]);
    }
    for (const LooseBody& body : bodies_) {
        const Twist twist = body.rigid_part(masses, places, velocity);
        for (const Index node : body.nodes)
            forces[node] = mass_damping_ * masses[node] * body.velocity_of(twist, places[node]);
    }
}

}  // namespace jakago
