#include "host/fem/model/bearers.hpp"

#include "host/fem/model/groups.hpp"

namespace jakago {

Bearers::Bearers(const Model& model, std::span<const Index> nodes, std::size_t stage) : stage_(stage) {
    const std::vector<bool> wanted = mask_of(model, nodes);
    const auto add = [&](const Part& part) {
        for (std::size_t e = 0, count = part.set.cell() < Cell::link ? part.set.size() : 0; e < count; ++e) {
            for (const Index node : part.set.places_of(e)) {
                if (wanted[node]) elements_[node].emplace_back(&part, e);
            }
        }
    };
    std::ranges::for_each(model.parts, add);
    std::ranges::for_each(model.unbuilt, add);
}

std::optional<std::size_t> Bearers::end_of_elements_with(std::span<const Index> corners,
                                                         std::size_t needed) const {
    std::optional<std::size_t> end;
    for (const Index corner : corners.first(corners.size() - needed + 1)) {
        const auto found = elements_.find(corner);
        if (found == elements_.end()) continue;
        for (const auto& [part, element] : found->second) {
            const std::span<const Index> own = part->set.places_of(element);
            const auto shared =
                std::ranges::count_if(corners, [&](Index node) { return std::ranges::count(own, node) > 0; });
            if (static_cast<std::size_t>(shared) >= needed)
                end = std::max(end.value_or(stage_), part->is_present(stage_) ? part->end_stage : stage_);
        }
    }
    return end;
}

std::size_t Bearers::end_stage(std::span<const Index> cell) const {
    std::vector<Index> corners(cell.begin(), cell.end());
    std::ranges::sort(corners);
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    // A membrane covers a facet with two triangles, each of which has three of its corners.
    if (const auto end = end_of_elements_with(corners, corners.size() == 4 ? 3 : corners.size())) return *end;
    std::size_t end = no_stage;
    for (const Index& node : corners)
        end = std::min(end, end_of_elements_with({&node, 1}, 1).value_or(no_stage));
    return end;
}

void end_surface_weights(Model& model) {
    for (std::size_t stage = 0; stage < model.stages.size(); ++stage) {
        std::vector<SurfaceWeight>& weights = model.stages[stage].weights;
        if (weights.empty()) continue;
        std::vector<Index> nodes;
        for (const SurfaceWeight& weight : weights)
            nodes.insert(nodes.end(), weight.facet.begin(), weight.facet.end());
        const Bearers bearers(model, nodes, stage);
        for (SurfaceWeight& weight : weights) weight.end_stage = bearers.end_stage(weight.facet);
    }
}

}  // namespace jakago
