#include "host/fem/model/parts.hpp"
#include "host/models/wall/construction.hpp"

namespace jakago {
namespace {

class Earthworks {
public:
    using Place = WallGrid::Place;
    using Fill = WallGrid::Fill;

    Earthworks(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model)
        : wall_(wall), grid_(grid), order_(order), model_(model) {}

    void add_cell_at(const Place& cell) {
        const Fill fill = grid_.fill_of(cell);
        if (fill == Fill::air || fill == Fill::basket) return;
        Group*& known = groups_[fill == Fill::ground ? 0 : 1];
        if (known == nullptr) known = &model_.groups[fill == Fill::ground ? "foundation" : "backfill"];
        Group& group = *known;
        Part* part = cell[2] < 0 ? nullptr : &part_for(cell, fill);
        Group* surface = is_on_top(cell, fill) ? &model_.groups["surface"] : nullptr;
        if (!grid_.stretch().meshes(cell[1])) return;

        if (surface != nullptr)
            std::ranges::copy(grid_.element_at(cell).side(2, true), std::back_inserter(surface->facets));
        const auto hold = [&](int axis, bool high, const std::array<bool, 3>& axes) {
            std::vector<Facet> sides = grid_.element_at(cell).side(axis, high);
            for (const Facet& side : sides) model_.hold({side.begin(), side.end()}, axes);
            return sides;
        };
        if (part == nullptr) {
            for (const Facet& top : hold(2, true, {true, true, true})) {
                std::ranges::copy(top, std::back_inserter(group.nodes));
                add_rigid_side(top, cell);
            }
            return;
        }
        const Brick brick = grid_.soil_brick(cell);
        if (!has_volume(brick)) return;
        add_cell(*part, brick);
        if (grid_.sizes().is_coarsened()) {
            // A long one stands for a row of short elements, and bends as they would.
            const auto [from, to] = grid_.coarsening().span_at(cell[1]);
            const std::vector<Station>& stations = grid_.plan().stations();
            part->set.axes.push_back(to - from > 1 ? stations[cell[1] + 1].toe - stations[cell[1]].toe
                                                   : Point{});
        }
        std::vector<bool>& named = named_[fill == Fill::ground ? 0 : 1];
        named.resize(model_.coordinates.capacity());
        for (const Index node : brick) {
            if (!named[node]) group.nodes.push_back(node);
            named[node] = true;
        }
        if (cell[2] == 0 && wall_.foundation.material) hold(2, false, {true, true, true});
        const std::array rollers{true, !grid_.plan().is_straight(), false};
        for (const bool high : {false, true}) {
            if (cell[0] != (high ? grid_.section().last_column() - 1 : 0)) continue;
            for (const Facet& side : hold(0, high, rollers)) {
                if (grid_.plan().is_straight()) model_.ground_sides.facets.push_back(side);
            }
        }
    }

    void finish() {
        model_.ground_sides.complete();
        for (auto& [key, part] : parts_) {
            part.set.nodes.shrink_to_fit();
            part.set.axes.shrink_to_fit();
            model_.parts.push_back(std::move(part));
        }
    }

private:
    bool is_on_top(const Place& cell, Fill fill) const {
        return fill == Fill::backfill && cell[0] >= grid_.crest_column() &&
               grid_.fill_of({cell[0], cell[1], cell[2] + 1}) == Fill::air;
    }

    /// In front of the mesh the ground goes on level, so that a wall cannot slide off its edge.
    void add_rigid_side(const Facet& top, const Place& cell) {
        const Corners<double, 4> at{model_.coordinates[top[0]], model_.coordinates[top[1]],
                                    model_.coordinates[top[2]], model_.coordinates[top[3]]};
        model_.rigid_sides.push_back({at, top[0], wall_.element_size});
        if (cell[0] > 0 || top[0] == top[3]) return;
        const auto ahead = [&](int corner, int station) {
            return at[corner] - 10 * wall_.height() * grid_.plan().stations()[station].inward;
        };
        model_.rigid_sides.push_back(
            {{ahead(0, cell[1]), at[0], at[3], ahead(3, cell[1] + 1)}, top[0], wall_.element_size});
    }

    /// A cell is of the layer that its centre lies in.
    Part& part_for(const Place& cell, Fill fill) {
        const bool is_layered = fill == Fill::backfill ? wall_.backfill.value().layers.size() > 1
                                                       : !wall_.foundation.layers.empty();
        const double height = is_layered ? grid_.height_of(cell) : 0;
        const Material& soil = fill == Fill::backfill ? wall_.backfill.value().material_at(height)
                                                      : wall_.foundation.material_at(height);
        const std::size_t stage = order_.stage_of(cell);
        const auto [entry, is_new] = parts_.try_emplace({stage, soil.name});
        if (is_new) {
            entry->second = solid_part(soil, model_);
            entry->second.first_stage = stage;
            entry->second.role.is_ground = true;
        }
        return entry->second;
    }

    const WallSpec& wall_;
    WallGrid& grid_;
    const Construction& order_;
    Model& model_;
    std::map<std::pair<std::size_t, std::string_view>, Part> parts_;
    std::array<Group*, 2> groups_{};
    std::array<std::vector<bool>, 2> named_;  ///< which nodes those already have
};

}  // namespace

void add_wall_ground(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model) {
    Earthworks works(wall, grid, order, model);
    for (int station = 0; station < grid.plan().last_station(); ++station) {
        for (int row = wall.foundation.material ? 0 : -1; row < grid.section().last_row(); ++row) {
            for (int column = 0; column < grid.section().last_column(); ++column)
                works.add_cell_at({column, station, row});
        }
    }
    works.finish();
}

}  // namespace jakago
