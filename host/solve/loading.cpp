#include "host/solve/loading.hpp"

#include <utility>

namespace jakago {
namespace {

/// No node moves further in one step than this share of the shortest edge. A burst then changes the geometry
/// too little to outrun the masses, even while a wall falls.
constexpr double speed_limit_in_edges = 0.002;

}  // namespace

Loading::Loading(const Model& model)
    : model_(&model),
      before_(model.coordinates.size()),
      change_(model.coordinates.size()),
      held_(model.held) {}

void Loading::add_weight(const Part& part) {
    if (part.weight == 0) return;
    part.set.visit([&]<class E>(const E& element) {
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            const double size = element.read(part.set.shape<E>(e, model_->coordinates), {}, {}).size;
            for (const Index node : part.set.nodes_of(e))
                change_[model_->leader[node]].z -= part.weight * size / E::corners;
        }
    });
}

void Loading::enter(std::size_t stage, const State& state) {
    stage_ = stage;
    const Stage& added = model_->stages[stage];
    for (std::size_t node = 0; node < before_.size(); ++node)
        before_[node] += std::exchange(change_[node], {});
    for (ElementSet& set : pressures_) {
        auto& pressure = std::get<Pressure<double>>(set.element);
        pressure.before = pressure.after;
    }

    const bool switched_on = added.gravity && !gravity_;
    gravity_ = gravity_ || added.gravity;
    for (const Part& part : model_->parts) {
        if (gravity_ && is_present(part) && (switched_on || part.first_stage == stage)) add_weight(part);
    }
    for (const NodalForce& load : added.forces) change_[model_->leader[load.node]] += load.force;
    for (const SurfacePressure& load : added.pressures) {
        // A pressure that comes with an initial stress is there to hold it, so both apply at once.
        const double before = added.initial_stress ? load.value : 0;
        ElementSet& set = pressures_.emplace_back(
            ElementSet{Pressure<double>{before, load.value, load.follows ? 1.0 : 0.0}});
        for (const Facet& facet : load.facets) set.nodes.insert(set.nodes.end(), facet.begin(), facet.end());
    }
    move_origins_.clear();
    for (const NodalMove& move : added.moves) {
        held_[move.node][move.axis] = true;
        move_origins_.push_back(state.displacement[move.node][move.axis]);
    }
}

Problem Loading::problem() const {
    Problem problem{
        model_->coordinates, model_->leader, {}, {}, speed_limit_in_edges * model_->shortest_edge};
    for (std::size_t i = 0; i < model_->parts.size(); ++i) {
        if (is_present(model_->parts[i])) problem.members.push_back({&model_->parts[i].set, i});
    }
    for (const ElementSet& set : pressures_) problem.members.push_back({&set, 0});

    problem.drives.reserve(before_.size());
    for (std::size_t node = 0; node < before_.size(); ++node) {
        NodeDrive& drive = problem.drives.emplace_back(NodeDrive{before_[node], change_[node], held_[node]});
        for (int axis = 0; axis < 3; ++axis) {
            if (drive.held[axis]) drive.load[axis] += std::exchange(drive.change[axis], 0);
        }
    }
    for (const NodalMove& move : model_->stages[stage_].moves)
        problem.drives[move.node].change[move.axis] = move.distance;
    return problem;
}

void Loading::place_moved_nodes(State& state, double progress) const {
    const std::vector<NodalMove>& moves = model_->stages[stage_].moves;
    for (std::size_t i = 0; i < moves.size(); ++i) {
        state.displacement[moves[i].node][moves[i].axis] = move_origins_[i] + progress * moves[i].distance;
    }
}

}  // namespace jakago
