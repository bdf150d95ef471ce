#include "host/fem/model/model.hpp"

#include <algorithm>

#include "host/fem/model/pretension.hpp"
#include "kernels/parallel.hpp"

namespace jakago {

Group& Group::complete() {
    const auto add_corners = [this](const auto& cells) {
        for (const auto& cell : cells) nodes.insert(nodes.end(), cell.begin(), cell.end());
    };
    add_corners(lines);
    add_corners(facets);
    add_corners(bricks);
    add_corners(quads);
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    nodes.shrink_to_fit();
    return *this;
}

Index Model::add_node(const Point& at) {
    const auto node = static_cast<Index>(coordinates.size());
    coordinates.push_back(at);
    master.push_back(node);
    held.emplace_back();
    return node;
}

void Model::hold(const std::vector<Index>& nodes, const std::array<bool, 3>& axes) {
    for (const Index node : nodes) {
        for (int axis = 0; axis < 3; ++axis) held[master[node]][axis] |= axes[axis];
    }
}

std::vector<bool> Model::attached(std::size_t stage) const {
    ActiveMesh mesh{coordinates, master};
    for (const Part& part : parts) {
        if (part.is_present(stage)) mesh.members.push_back({&part.set, 0});
    }
    std::vector<char> used = mesh.attached_nodes();
    partition.fold_at_nodes(used, std::bit_or<char>());
    return {used.begin(), used.end()};
}

std::vector<double> Model::sizes(const Part& part) const {
    std::vector<double> found(part.set.size());
    part.set.visit([&]<class E>(const E& element) {
        for_each_index(found.size(), [&](std::size_t e) {
            found[e] = element.read(part.set.shape<E>(e, coordinates), {}, {}).size;
        });
    });
    return found;
}

std::size_t Model::element_count() const {
    std::size_t count = 0;
    for (const Part& part : parts) count += is_counted(part.set.cell()) ? part.set.size() : 0;
    return partition.all_elements(count);
}

bool brings_loads(const Model& model, std::size_t stage) {
    const Stage& own = model.stages[stage];
    return own.gravity || own.seismic || own.water || own.removes ||
           own.forces.size() + own.pressures.size() + own.moves.size() + own.weights.size() > 0 ||
           std::ranges::count(model.parts, stage, &Part::first_stage) > 0;
}

State Model::initial_state() const {
    State state{large_vector<Point>(coordinates.size()), {}};
    for (const Part& part : parts) {
        const std::size_t size = part.set.size() * part.set.history_fields();
        if (part.initial.empty() && part.pretension.empty()) {
            state.history.emplace_back(size);
            continue;
        }
        std::vector<double> histories = part.initial;
        histories.resize(size);
        pull_taut(part, histories);
        state.history.emplace_back(std::move(histories));
    }
    return state;
}

}  // namespace jakago
