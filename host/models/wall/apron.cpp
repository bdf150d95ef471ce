// An apron, and the bed that the river digs from under it. The grid follows the scoured ground, so that bed
// is a wedge on top of it.
#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/models/basket/row.hpp"
#include "host/models/wall/construction.hpp"

namespace jakago {
namespace {

/// Of a mattress on soil, in Japanese practice.
constexpr double friction_on_the_bed = 0.65;
constexpr double thickest_layer = 0.25;

class ApronLayer {
public:
    ApronLayer(WallGrid& grid, WallLayout& layout, Model& model)
        : grid_(grid),
          layout_(layout),
          model_(model),
          wall_(layout.spec),
          river_(wall_.river.value()),
          hole_(river_.hole()),
          layers_(static_cast<int>(parts_in(river_.held_back(), thickest_layer))) {}

    std::vector<std::size_t> add_bed() {
        if (river_.held_back() == 0) return {};
        std::vector<Facet> surface;
        for (int station = 0; station < grid_.plan().last_station(); ++station) {
            for (int column = 0; column < grid_.section().courses()[0].front; ++column) {
                WallGrid::Place cell{column, station, 0};
                while (grid_.fill_of({column, station, cell[2] + 1}) == WallGrid::Fill::ground) ++cell[2];
                std::ranges::copy(grid_.sides_of(cell, 2, true), std::back_inserter(surface));
            }
        }
        std::vector<std::size_t> parts;
        for (int layer = layers_; layer > 0; --layer) {
            Part part = solid_part(wall_.strata.at({-hole_.back().x, -river_.held_back() / 2}), model_);
            part.role.is_ground = true;
            for (const Facet& side : surface) {
                Brick brick{};
                for (int c = 0; c < 8; ++c) brick[c] = over(side[c % 4], layer - 1 + c / 4);
                if (has_volume(brick)) add_cell(part, brick);
            }
            std::ranges::copy(part.set.nodes, std::back_inserter(model_.groups["foundation"].nodes));
            parts.push_back(model_.parts.size());
            model_.parts.push_back(std::move(part));
        }
        model_.groups["foundation"].complete();
        return parts;
    }

    /// It lies loose, so it takes none of the wall's load, and friction alone keeps it out of the hole.
    void add_apron() {
        const River::Apron& apron = river_.apron.value();
        const WallPlan::Run& run = grid_.plan().run(0);
        const int columns = static_cast<int>(parts_in(apron.length, wall_.element_size));
        const int rows = 2;
        const double face =
            (wall_.foundation.embedment + apron.thickness) * std::min(std::tan(wall_.batter), 0.0) - 0.01;
        std::map<Lattice::Place, Index> nodes;
        const Lattice lattice(
            {0, run.ends.front(), 0}, {columns, run.ends.back(), rows}, [&](Lattice::Place place) {
                place[1] = grid_.coarsening().merged(
                    {grid_.section().courses()[0].back, place[1], grid_.section().ground_row()})[1];
                const double ahead = apron.length * (columns - place[0]) / columns;
                const auto [entry, is_new] = nodes.try_emplace(place);
                if (is_new)
                    entry->second = add_node(
                        grid_.plan().place(
                            {face - ahead, bed_at(ahead, place[1]) + apron.thickness * place[2] / rows},
                            place[1]),
                        place[1]);
                return entry->second;
            });
        for (const Brick& brick : lattice.bricks()) model_.groups["apron"].bricks.push_back(brick);
        add_baskets(apron.parts, {lattice, run.ends, run.diaphragms, model_.stages.size()}, model_);
        model_.stages.emplace_back(StagePlan{.name = "apron"});
        std::vector<Index> others = model_.groups["foundation"].nodes;
        std::ranges::copy(model_.groups["wall"].nodes, std::back_inserter(others));
        model_.contacts.push_back(
            {.name = "apron friction",
             .nodes = {mask_of(model_, model_.groups["apron"].complete().nodes), mask_of(model_, others)},
             .friction = friction_on_the_bed,
             .skips_supported = true});
    }

private:
    Index add_node(const Point& at, Index station) {
        layout_.station_of.resize(model_.coordinates.size());
        layout_.station_of.push_back(station);
        return model_.add_node(at);
    }

    double bed_at(double ahead, int station) const {
        return grid_.front_level(station) + design::height_at(wall_.foundation.surface, ahead) -
               design::height_at(hole_, ahead);
    }

    /// The node at the top of that layer, over one of the scoured ground.
    Index over(Index node, int layer) {
        const double depth = -design::height_at(hole_, -layout_.in_section(node, model_.coordinates[node]).x);
        if (layer == 0 || depth < 1e-3) return node;
        const auto [entry, is_new] = of_bed_.try_emplace({node, layer});
        if (is_new) {
            entry->second = add_node(model_.coordinates[node] + Point{0, 0, depth * layer / layers_},
                                     layout_.station_at(node));
            model_.held[entry->second] = model_.held[node];
        }
        return entry->second;
    }

    WallGrid& grid_;
    WallLayout& layout_;
    Model& model_;
    const WallSpec& wall_;
    const River& river_;
    design::Polyline hole_;
    int layers_;
    std::map<std::pair<Index, int>, Index> of_bed_;
};

}  // namespace

std::vector<std::size_t> lay_apron(WallGrid& grid, WallLayout& layout, Model& model) {
    if (!layout.spec.river || !layout.spec.river->apron) return {};
    ApronLayer layer(grid, layout, model);
    std::vector<std::size_t> bed = layer.add_bed();
    layer.add_apron();
    return bed;
}

}  // namespace jakago
