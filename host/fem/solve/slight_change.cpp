#include "host/fem/solve/slight_change.hpp"

#include <fmt/core.h>

#include "host/fem/model/weights.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// Below this share a change is round-off.
constexpr double round_off_fraction = 1e-12;
/// Earlier residual forces are held back only while they are within this many times the tolerance.
constexpr double most_held_back = 10;

/// Roughly the forces that moving the supports will raise, if the strain spreads across the model.
double force_of_moves(const AnalysisState& analysis) {
    const Model& model = *analysis.model;
    if (analysis.stage().moves.empty()) return 0;
    std::vector<Point> moves(model.coordinates.size());
    for (const NodalMove& move : analysis.stage().moves)
        moves[move.node][move.axis] = std::abs(move.distance);
    double sum = 0;
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        if (!analysis.loading.is_present(model.parts[part])) continue;
        const ElementSet& set = model.parts[part].set;
        set.visit([&]<class E>(const E& element) {
            using History = typename E::History;
            for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                const auto move = [&](Index node) { return moves[model.master[node]]; };
                if (std::ranges::none_of(set.nodes_of(e), [&](Index node) { return norm(move(node)) > 0; }))
                    continue;
                auto history = analysis.state.history[part].of<History>(e);
                const auto bound = element.bound(set.shape<E>(e, model.coordinates), history,
                                                 set.gather<E>(e, analysis.state.displacement));
                for (int c = 0; c < E::corners; ++c)
                    sum += dot(stiffness_at<E>(bound, c), move(set.nodes_of(e)[c]));
            }
        });
    }
    return sum * model.shortest_edge / mesh::extent_of(model.coordinates);
}

double force_of_shaking(const AnalysisState& analysis) {
    const std::optional<Dynamics>& dynamics = analysis.stage().dynamics;
    if (!dynamics || !dynamics->shaking) return 0;
    const Model& model = *analysis.model;
    const std::vector<double> masses =
        lumped_masses(model, analysis.loading.stage(), analysis.loading.water());
    double mass = 0;
    for (std::size_t node = 0; node < model.node_count(); ++node) mass += masses[node];
    const Record& record = dynamics->shaking->record;
    return mass * norm(dynamics->shaking->direction) * std::abs(record.accelerations[record.peak()]);
}

/// On the degrees of freedom that are still free. It is empty unless the model was at rest and in balance.
std::vector<Point> earlier_residuals(const AnalysisState& analysis, const Loading& earlier,
                                     double force_scale) {
    const Model& model = *analysis.model;
    if (!analysis.state.velocity.empty() || analysis.stage().initial_stress.index() != 0) return {};
    Equilibrium found = analysis.equilibrium_under(earlier, 1);
    if (found.balance.residual_force + summed_size(model, earlier.held_back()) >
        most_held_back * model.solver.tolerance * force_scale)
        return {};
    const std::vector<bool> attached = model.attached(analysis.loading.stage());
    for (std::size_t node = 0; node < attached.size(); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            if (!attached[node] || analysis.loading.held()[node][axis]) found.residual_force[node][axis] = 0;
        }
    }
    return std::move(found.residual_force);
}

/// Whether the new loads alone show that the change is far from slight, which spares a pass over the
/// elements. They cannot if the stage also changes stresses, which might balance them.
bool adds_much_load(const AnalysisState& analysis, const Loading& earlier, double force_scale) {
    constexpr double margin = 3;
    const Stage& stage = analysis.stage();
    if (stage.initial_stress.index() != 0 || stage.removes || stage.starts_unbalanced || stage.compaction)
        return false;
    const NodalLoads now(*analysis.model, analysis.loading, analysis.state, 1);
    const NodalLoads before(*analysis.model, earlier, analysis.state, 1);
    const Partition& partition = analysis.model->partition;
    const double added =
        reduce_over(partition.owned(analysis.model->coordinates.size()), [&](std::size_t node) {
            const Point change = now.at(node) - before.at(node);
            double sum = 0;
            for (int axis = 0; axis < 3; ++axis)
                sum += analysis.loading.held()[node][axis] ? 0 : std::abs(change[axis]);
            return sum;
        });
    return partition.sum(added) > margin * analysis.model->solver.tuning.slight_change * force_scale;
}

}  // namespace

void size_up_change(AnalysisState& analysis, const Loading& earlier, double force_scale) {
    analysis.equilibrium = {};
    const auto judge_as_usual = [&] {
        analysis.slight_change = 0;
        analysis.loading.hold_back({});
    };
    if (adds_much_load(analysis, earlier, force_scale)) return judge_as_usual();
    std::vector<Point> change = analysis.equilibrium_under(analysis.loading, 1).residual_force;
    const double driven = force_of_moves(analysis) + force_of_shaking(analysis);
    if (!analysis.stage().velocities.empty() || !(summed_size(*analysis.model, change) + driven <
                                                  analysis.model->solver.tuning.slight_change * force_scale))
        return judge_as_usual();
    const std::vector<Point> residuals = earlier_residuals(analysis, earlier, force_scale);
    for (std::size_t node = 0; node < residuals.size(); ++node) change[node] -= residuals[node];
    const double size = summed_size(*analysis.model, change) + driven;
    // A stage that changes nothing goes on as the last one did.
    if (size <= round_off_fraction * force_scale) return;
    analysis.slight_change = size;
    if (!residuals.empty()) analysis.loading.hold_back(residuals);
}

std::optional<std::string> slight_change_warning(const AnalysisState& analysis) {
    constexpr double most_left = 0.02;
    const Stage& stage = analysis.stage();
    if (analysis.slight_change == 0 || stage.dynamics || stage.finds_safety) return {};
    const double left = analysis.equilibrium.balance.residual_force / analysis.slight_change;
    if (left <= most_left) return {};
    return fmt::format(
        "Stage \"{}\" changes very little beside the forces that are already there, and its residual is "
        "{:.0f}% of that change. The state is in balance, but the stage's own movement is uncertain.",
        stage.name, 100 * left);
}

}  // namespace jakago
