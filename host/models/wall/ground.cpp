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
        const WallGrid::Piece whole =
            grid_.pieces_of(cell).empty() ? grid_.whole_of(cell) : WallGrid::Piece{};
        const std::span pieces = grid_.pieces_of(cell).empty() ? std::span(&whole, 1) : grid_.pieces_of(cell);
        const bool is_bare = grid_.fill_of({cell[0], cell[1], cell[2] + 1}) == Fill::air;
        const bool is_surface = is_bare && fill == Fill::backfill && cell[0] >= grid_.crest_column();
        std::vector<Facet>* tops = is_surface                ? &model_.groups["surface"].facets
                                   : is_bare && wall_.ground ? &grid_.other_tops
                                                             : nullptr;
        const bool is_meshed = grid_.stretch().meshes(cell[1]);
        if (is_meshed && tops != nullptr)
            std::ranges::copy(grid_.sides_of(cell, 2, true), std::back_inserter(*tops));
        for (const WallGrid::Piece& piece : pieces) {
            Group& group = group_of(fill);
            Part* part = cell[2] < 0 || piece.is_rock ? nullptr : &part_for(cell, piece);
            if (is_meshed && cell[2] >= 0) add_piece(cell, piece, &piece == &whole, part, group);
        }
        if (!is_meshed) return;
        if (cell[2] < 0 || (pieces.back().is_rock &&
                            (is_bare || grid_.fill_of({cell[0], cell[1], cell[2] + 1}) == Fill::basket))) {
            for (const Facet& top : hold(cell, 2, true, {true, true, true})) {
                std::ranges::copy(top, std::back_inserter(group_of(fill).nodes));
                add_rigid_side(top, cell);
            }
        }
        if (cell[2] >= 0) hold_edges(cell);
    }

    void finish() {
        model_.ground_sides.complete();
        for (const auto& [node, until] : shored_) {
            for (int axis = 0; axis < (grid_.plan().is_straight() ? 1 : 2); ++axis) {
                if (!model_.held[node][axis]) model_.stages[0].moves.push_back({node, axis, 0, until});
            }
        }
        for (auto& [key, part] : parts_) {
            part.set.nodes.shrink_to_fit();
            part.set.axes.shrink_to_fit();
            model_.parts.push_back(std::move(part));
        }
    }

private:
    Group& group_of(Fill fill) {
        Group*& known = groups_[fill == Fill::ground ? 0 : 1];
        if (known == nullptr) known = &model_.groups[fill == Fill::ground ? "foundation" : "backfill"];
        return *known;
    }

    std::vector<Facet> hold(const Place& cell, int axis, bool high, const std::array<bool, 3>& axes) {
        std::vector<Facet> sides = grid_.sides_of(cell, axis, high);
        for (const Facet& side : sides) model_.hold({side.begin(), side.end()}, axes);
        return sides;
    }

    void hold_edges(const Place& cell) {
        if (cell[2] == 0 && !wall_.foundation.is_rigid) hold(cell, 2, false, {true, true, true});
        const std::array rollers{true, !grid_.plan().is_straight(), false};
        for (const bool high : {false, true}) {
            if (cell[0] != (high ? grid_.section().last_column() - 1 : 0)) continue;
            const std::span pieces = grid_.pieces_of(cell);
            const bool is_soil = std::ranges::none_of(pieces, &WallGrid::Piece::is_rock);
            for (const Facet& side : hold(cell, 0, high, rollers)) {
                if (grid_.plan().is_straight() && is_soil) model_.ground_sides.facets.push_back(side);
            }
        }
    }

    /// Bedrock has no `part`, and only holds its nodes.
    void add_piece(const Place& cell, const WallGrid::Piece& piece, bool is_whole, Part* part, Group& group) {
        Brick brick = is_whole ? grid_.soil_brick(cell) : Brick{};
        for (int c = 0; c < 8 && !is_whole; ++c) {
            const int along = (c + 1) / 2 % 2;
            brick[c] = grid_.piece_node(cell, piece.corners[c < 4 ? along : 3 - along], cell[1] + c / 2 % 2);
        }
        if (part == nullptr) return model_.hold({brick.begin(), brick.end()}, {true, true, true});
        if (!has_volume(brick)) return;
        add_cell(*part, brick);
        if (grid_.sizes().is_coarsened()) {
            // A long one stands for a row of short elements, and bends as they would.
            const auto [from, to] = grid_.coarsening().span_at(cell[1]);
            const std::vector<Station>& stations = grid_.plan().stations();
            part->set.axes.push_back(to - from > 1 ? stations[cell[1] + 1].toe - stations[cell[1]].toe
                                                   : Point{});
        }
        std::vector<bool>& named = named_[&group == groups_[0] ? 0 : 1];
        named.resize(model_.coordinates.capacity());
        for (const Index node : brick) {
            if (!named[node]) group.nodes.push_back(node);
            named[node] = true;
        }
        for (const int corner : piece.shored) {
            for (const int station : {cell[1], cell[1] + 1}) {
                std::size_t& until = shored_[grid_.piece_node(cell, corner, station)];
                until = std::max(until, order_.stage_of(cell));
            }
        }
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

    /// Soil that gains strength with depth is in bands, which thicken with that depth.
    Part& part_for(const Place& cell, const WallGrid::Piece& piece) {
        constexpr double bands_in_a_metre = 8;
        const Material& given = wall_.strata.soils[piece.zone];
        const double level =
            given.cohesion_gain > 0 ? grid_.section().position(cell[0], cell[2] + 0.5).y : given.gain_from;
        const double band = std::round(bands_in_a_metre * std::sqrt(std::max(given.gain_from - level, 0.0)));
        const std::size_t stage = wall_.strata.is_existing(piece.zone) ? 0 : order_.stage_of(cell);
        const auto [entry, is_new] = parts_.try_emplace({stage, given.name, band});
        if (is_new) {
            entry->second =
                solid_part(given.at_level(given.gain_from - square(band / bands_in_a_metre)), model_);
            entry->second.first_stage = stage;
            entry->second.role.is_ground = true;
        }
        return entry->second;
    }

    const WallSpec& wall_;
    WallGrid& grid_;
    const Construction& order_;
    Model& model_;
    std::map<std::tuple<std::size_t, std::string_view, double>, Part> parts_;
    std::map<Index, std::size_t> shored_;  ///< until the stage that puts something against them
    std::array<Group*, 2> groups_{};
    std::array<std::vector<bool>, 2> named_;  ///< which nodes those already have
};

}  // namespace

void add_wall_ground(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model) {
    Earthworks works(wall, grid, order, model);
    for (int station = 0; station < grid.plan().last_station(); ++station) {
        for (int row = wall.foundation.is_rigid ? -1 : 0; row < grid.section().last_row(); ++row) {
            for (int column = 0; column < grid.section().last_column(); ++column)
                works.add_cell_at({column, station, row});
        }
    }
    works.finish();
}

}  // namespace jakago
