#include "host/fem/solve/analysis.hpp"

#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// A set that the run has made, as a checkpoint holds it.
struct MadeSet {
    std::size_t place = 0;
    std::vector<Index> nodes = {};
    std::vector<double> shapes = {};
    Contact<double> contact = {};  ///< its element, unless it stands in for a part

    void transfer(Archive& archive) {
        archive("place", place)("nodes", nodes)("shapes", shapes)(
            "strength_share", contact.strength_fraction)("viscosity", contact.viscosity);
    }
};

}  // namespace

void AnalysisState::move_to(const Model& same, Workspace& other) {
    model = &same;
    workspace = &other;
    loading.move_to(same);
}

Problem AnalysisState::problem() const {
    return loading.problem(*model, state);
}

bool AnalysisState::can_begin_sliding() const {
    if (model->partition.is_cut() || model->solver.frozen || stage().finds_safety || stage().arc_length)
        return false;
    for (std::size_t p = 0; p < model->parts.size(); ++p) {
        if (std::holds_alternative<Interface<double>>(model->parts[p].set.element) &&
            loading.is_present(model->parts[p]) && !state.sets.contains(p))
            return std::ranges::any_of(model->contacts, &ContactRule::replaces_links);
    }
    return false;
}

void AnalysisState::update_equilibrium(double stage_progress) {
    progress = stage_progress;
    loading.place_moved_nodes(state, progress);
    for_each_index(model->master.size(), [this](std::size_t node) {
        if (const std::size_t master = model->master[node]; master != node)
            state.displacement[node] = state.displacement[master];
    });
    equilibrium = {};  // so that two are never held at once
    equilibrium = equilibrium_under(loading, progress);
}

void AnalysisState::transfer(Archive& archive) {
    archive("loading", loading).over_mesh("displacement", state.displacement);
    if (archive.reads() && state.displacement.empty()) state.displacement.resize(model->coordinates.size());
    transfer_histories(archive, "history", state.history);
    archive.over_mesh("velocity", state.velocity)("progress", progress)("residual", residual);
    archive.added("slight_change", slight_change).added("sliding", sliding).added("rezoning", rezoning);
    transfer_sets(archive);
}

void AnalysisState::transfer_sets(Archive& archive) {
    std::vector<MadeSet> sets;
    for (const auto& [place, set] : state.sets) {
        const auto* contact = std::get_if<Contact<double>>(&set.element);
        sets.push_back({place, set.nodes, set.shapes, contact != nullptr ? *contact : Contact<double>{}});
    }
    archive.added("sets", sets);
    if (!archive.reads()) return;
    state.sets.clear();
    for (MadeSet& set : sets) {
        const Element element =
            set.place < model->parts.size() ? model->parts[set.place].set.element : set.contact;
        state.sets.emplace(set.place, ElementSet{element, std::move(set.nodes), {}, std::move(set.shapes)});
    }
}

StageSize size_of(const Problem& problem) {
    StageSize size;
    for (const Problem::Member& member : problem.members) {
        if (is_counted(member.set->cell())) size.elements += static_cast<double>(member.set->size());
    }
    const std::vector<char> used = problem.used_nodes();
    size.nodes = reduce_over(used.size(), [&](Index node) { return problem.counts(node) ? used[node] : 0; });
    auto sums = to_fields(size);
    if (problem.halo != nullptr) problem.halo->add(sums);
    return from_fields<StageSize>(sums.data());
}

}  // namespace jakago
