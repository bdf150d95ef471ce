#include "host/fem/solve/explicit/instant.hpp"

namespace jakago {

void synchronise_velocities(AnalysisState& analysis, const Problem& problem,
                            std::span<const Point> side_loads, double last_step, double shake) {
    const std::vector<bool> attached = analysis.model->attached(analysis.loading.stage());
    std::vector<Point>& velocity = analysis.state.velocity;
    for (Index node = 0; node < std::ssize(velocity); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            const DofLoad<double> condition = problem.condition(node, axis);
            const double force = analysis.equilibrium.residual_force[node][axis] + shake * condition.change +
                                 side_loads[node][axis];
            const double ahead =
                velocity[node][axis] / last_step + last_step / 2 * condition.inverse_mass * force;
            velocity[node][axis] = attached[node] && condition.inverse_mass > 0
                                       ? ahead / (1 + last_step / 2 * problem.drag(node, axis))
                                       : 0;
        }
    }
    for (std::size_t node = 0; node < velocity.size(); ++node)
        velocity[node] = velocity[analysis.model->master[node]];
}

void add_viscous_reactions(AnalysisState& analysis, const Problem& problem, std::span<const Point> earlier,
                           double viscosity) {
    std::vector<Point>& reactions = analysis.equilibrium.reactions;
    for (std::size_t node = 0; node < earlier.size(); ++node) {
        const NodeCondition& condition = problem.conditions[node];
        for (int axis = 0; axis < 3; ++axis) {
            if (!condition.held[axis] || analysis.model->master[node] != static_cast<Index>(node)) continue;
            const double now = -reactions[node][axis] - condition.load[axis];
            reactions[node][axis] -= viscosity * (now - earlier[node][axis]);
        }
    }
}

void complete_reactions(AnalysisState& analysis, const Problem& problem, std::span<const Point> side_loads,
                        const Point& ground) {
    const Model& model = *analysis.model;
    Equilibrium& forces = analysis.equilibrium;
    for (std::size_t node = 0; node < model.node_count(); ++node) {
        const Point inertia = problem.inertia[node].mass * ground;
        forces.applied -= inertia;
        for (int axis = 0; axis < 3; ++axis)
            forces.reactions[node][axis] +=
                problem.conditions[node].held[axis] ? inertia[axis] : side_loads[node][axis];
    }
    for (const Loading::Prop& prop : analysis.loading.props()) {
        forces.reactions[prop.node][prop.axis] += prop.force;
        if (prop.node < static_cast<Index>(model.node_count())) forces.applied[prop.axis] -= prop.force;
    }
    for (std::size_t i = 0; i < analysis.stage().dashpots.size(); ++i) {
        const Index node = analysis.stage().dashpots[i].node;
        const Point coefficient = analysis.loading.dashpot(i);
        for (int axis = 0; axis < 3; ++axis)
            forces.reactions[model.master[node]][axis] -=
                coefficient[axis] * analysis.state.velocity[node][axis];
    }
    forces.reaction = {};
    for (std::size_t node = 0; node < model.node_count(); ++node) forces.reaction += forces.reactions[node];
}

}  // namespace jakago
