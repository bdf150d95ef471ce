#include "host/fem/model/cut.hpp"

#include <numeric>

namespace jakago {
namespace {

/// Nothing else would show that two ranks had numbered their common nodes differently.
void check_overlaps(const Model& model) {
    const std::vector<std::vector<Point>> theirs = model.partition.at_overlaps<Point>(model.coordinates);
    for (std::size_t o = 0; o < theirs.size(); ++o) {
        for (std::size_t i = 0; i < theirs[o].size(); ++i) {
            if (norm(theirs[o][i] - model.coordinates[model.partition.overlaps()[o].first + i]) > 1e-6)
                throw std::logic_error("the meshes of two stretches do not meet");
        }
    }
}

}  // namespace

Cut::Cut(std::vector<Index> section_of, Index first, Index end, Index last)
    : sections_(std::move(section_of)), first_(first), end_(end), numbers_(sections_.size(), -1) {
    for (Index node = 0; node < std::ssize(sections_); ++node) {
        if (sections_[node] >= first && sections_[node] <= last) order_.push_back(node);
    }
    std::ranges::stable_sort(order_, {}, [&](Index node) { return sections_[node]; });
    for (Index i = 0; i < std::ssize(order_); ++i) numbers_[order_[i]] = i;
}

Index Cut::section_of(std::span<const Index> cell) const {
    return sections_[std::ranges::min(cell, {}, [&](Index node) { return sections_[node]; })];
}

Index Cut::number_of(Index node) const {
    if (numbers_[node] < 0) throw std::logic_error("a stretch has an element that reaches beyond its nodes");
    return numbers_[node];
}

void Cut::renumber(std::vector<Index>& nodes) const {
    for (Index& node : nodes) node = numbers_[node];
    std::erase(nodes, -1);
}

void Cut::renumber(std::vector<Facet>& facets) const {
    std::erase_if(facets, [&](const Facet& facet) { return !owns(facet); });
    for (Facet& facet : facets) {
        for (Index& node : facet) node = number_of(node);
    }
}

void Cut::apply(Part& part) const {
    std::vector<std::pair<Index, std::size_t>> kept;
    for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
        if (owns(part.set.nodes_of(e))) kept.emplace_back(section_of(part.set.nodes_of(e)), e);
    }
    std::ranges::sort(kept);
    ElementSet set{part.set.element};
    std::vector<double> pretension;
    set.nodes.reserve(kept.size() * set.corners());
    set.axes.reserve(part.set.axes.empty() ? 0 : kept.size());
    for (const auto& [section, e] : kept) {
        for (const Index node : part.set.nodes_of(e)) set.nodes.push_back(number_of(node));
        if (!part.set.axes.empty()) set.axes.push_back(part.set.axes[e]);
        if (!part.pretension.empty()) pretension.push_back(part.pretension[e]);
    }
    part.set = std::move(set);
    part.pretension = std::move(pretension);
    part.panels.clear();
}

void Cut::apply(Stage& stage) const {
    std::erase_if(stage.forces, [&](const NodalForce& force) { return !owns({&force.node, 1}); });
    for (NodalForce& force : stage.forces) force.node = number_of(force.node);
    for (NodalMove& move : stage.moves) move.node = numbers_[move.node];
    std::erase_if(stage.moves, [](const NodalMove& move) { return move.node < 0; });
    std::erase_if(stage.weights, [&](const SurfaceWeight& weight) { return !owns(weight.facet); });
    for (SurfaceWeight& weight : stage.weights) {
        for (Index& node : weight.facet) node = number_of(node);
    }
    if (stage.compaction) renumber(stage.compaction->nodes);
}

void Cut::apply(Model& model) const {
    for (auto& [name, group] : model.groups) {
        renumber(group.complete().nodes);
        renumber(group.facets);
    }
    reorder(model.coordinates);
    reorder(model.held);
    model.master.resize(order_.size());
    std::iota(model.master.begin(), model.master.end(), 0);
    std::size_t elements = 0;
    for (Part& part : model.parts) {
        apply(part);
        if (is_counted(part.set.cell())) elements += part.set.size();
    }
    for (Stage& stage : model.stages) apply(stage);
    model.contacts.clear();
    model.rigid_sides.clear();
    model.ground_sides = {};
    model.partition.settle(std::ranges::count_if(order_, [&](Index node) { return sections_[node] < end_; }),
                           order_.size(), elements);
    check_overlaps(model);
}

}  // namespace jakago
