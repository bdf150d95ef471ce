#include "host/fem/solve/explicit/free_field.hpp"

#include <utility>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"

namespace jakago {

void FreeField::copy_solids(const AnalysisState& analysis) {
    std::map<std::size_t, std::size_t> members;
    std::vector<std::vector<double>> histories;
    for (const auto& [facet, solid] : analysis.stage().free_field) {
        const ElementSet& set = model_.parts[solid.part].set;
        const auto [entry, is_new] = members.try_emplace(solid.part, sets_.size());
        if (is_new) sets_.push_back({set.element});
        histories.resize(sets_.size());
        ElementSet& own = sets_[entry->second];
        faces_.push_back({facet, entry->second, own.size()});
        std::ranges::copy(set.nodes_of(solid.index), std::back_inserter(own.nodes));
        const std::size_t fields = set.history_fields();
        std::vector<double>& records = histories[entry->second];
        records.resize(records.size() + fields);
        analysis.state.history[solid.part].copy(solid.index * fields, std::span(records).last(fields));
        for (int c = 0; c < 4; ++c) master_[corner_behind(set.nodes_of(solid.index), facet, c)] = facet[c];
    }
    column_.state.history.assign(histories.begin(), histories.end());
}

/// A node of a side has half the mass of the solids behind it, and in the column it has it all. The column is
/// held in balance as it starts, in place of bearing its weight.
FreeField::FreeField(const AnalysisState& analysis, const Problem& problem, const Backend& backend)
    : model_(*analysis.model),
      workspace_(backend.open()),
      column_{analysis.model,
              workspace_.get(),
              analysis.loading,
              {std::vector<Point>(model_.coordinates.size()), {}, analysis.state.velocity}},
      master_(model_.master),
      dashpots_(master_.size()),
      stiffness_damping_(analysis.stage().dynamics.value_or(Dynamics{}).stiffness_damping) {
    traction = drag = dashpots_;
    copy_solids(analysis);
    const std::vector<NodalDashpot>& all = analysis.stage().dashpots;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].follows_free_field) dashpots_[all[i].node] += analysis.loading.dashpot(i);
    }

    Problem own = problem;
    own.master = master_;
    own.members.clear();
    std::vector<Point> forces(master_.size());
    for (std::size_t m = 0; m < sets_.size(); ++m) {
        own.members.push_back({&sets_[m], m});
        add_forces(model_, sets_[m], column_.state.history[m], column_.state, 1, forces);
    }
    for (std::size_t node = 0; node < master_.size(); ++node) {
        own.inertia[node] = {2 * own.inertia[node].mass, 2 * (own.inertia[node].dashpot - dashpots_[node])};
        own.conditions[node].load = {};
        for (int axis = 0; axis < 3; ++axis)
            own.conditions[node].change[axis] *= own.conditions[node].held[axis] ? 1 : 2;
    }
    for (std::size_t node = 0; node < master_.size(); ++node)
        own.conditions[master_[node]].load -= forces[node];
    at_rest_ = pushed_ = push();
    engine_.emplace(std::move(own), column_, analysis.precision(), false);
}

std::vector<Point> FreeField::push() const {
    std::vector<Point> forces(master_.size());
    for (const Face& face : faces_) {
        const ElementSet& set = sets_[face.member];
        const Sym3<double> stress = set.visit([&]<class E>(const E& element) {
            const auto history = column_.state.history[face.member].of<typename E::History>(face.element);
            return element.read(set.shape<E>(face.element, model_.coordinates), history, {}).stress;
        });
        const Corners<double, 4> areas = area_shares(model_, face.facet);
        for (int c = 0; c < 4; ++c) forces[face.facet[c]] += full(stress) * areas[c];
    }
    return forces;
}

void FreeField::advance(std::span<const Tick<double>> ticks) {
    double duration = 0;
    for (const Tick<double>& tick : ticks) duration += tick.next;
    const std::vector<Point> before = column_.state.displacement;
    frequency_squared_ = (*engine_)->integrate(ticks).frequency_squared;
    engine_->store(true);
    const std::vector<Point> earlier = std::exchange(pushed_, push());
    for (std::size_t node = 0; node < before.size(); ++node) {
        traction[node] = 0.5 * (earlier[node] + pushed_[node]) - at_rest_[node] +
                         stiffness_damping_ / duration * (pushed_[node] - earlier[node]);
        for (int axis = 0; axis < 3; ++axis) {
            drag[node][axis] = dashpots_[node][axis] *
                               (column_.state.displacement[node][axis] - before[node][axis]) / duration;
        }
    }
}

}  // namespace jakago
