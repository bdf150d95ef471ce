// The cells of a wall's soil, cut along the outlines of its zones and of its bedrock.
#include <fmt/core.h>

#include "host/models/wall/grid.hpp"

namespace jakago {
namespace {

/// Those that come within the grid, and only so far as they do.
std::vector<OutlineCuts::Segment> outlines_in(const WallSection& section, const Strata& strata,
                                              const WallSpec& wall) {
    const Planar low = section.position(0, 0) - Planar{1, wall.height()};
    const Planar high = section.position(section.last_column(), section.last_row()) + Planar{1, 1};
    std::vector<OutlineCuts::Segment> all = strata.boundaries();
    const design::Polyline rock = wall.foundation.is_rigid || wall.bedrock.empty()
                                      ? design::Polyline()
                                      : design::part_of(wall.bedrock, low.x, high.x);
    for (std::size_t i = 1; i < rock.size(); ++i) all.push_back({rock[i - 1], rock[i]});
    std::vector<OutlineCuts::Segment> found;
    for (const auto& [from, to] : all) {
        design::Polygon part = design::between_heights({from, to}, low.y, high.y);
        part = design::left_of(design::left_of(part, low, {0, -1}), high, {0, 1});
        if (part.size() < 2) continue;
        const auto [first, last] =
            std::ranges::minmax(part, {}, [way = to - from](const Planar& at) { return dot(at, way); });
        if (std::hypot(last.x - first.x, last.y - first.y) > 0.005) found.push_back({first, last});
    }
    return found;
}

}  // namespace

/// Anticlockwise from its lowest, as nodes of the section, once they have merged on the surface.
std::array<int, 4> WallGrid::corners_of(const Place& cell) const {
    const int side = section_.locate(cell[0], cell[2]).side;
    std::array<int, 4> corners{};
    for (int c = 0; c < 4; ++c) {
        const int column = cell[0] + (c + 1) / 2 % 2;
        const int highest = is_under_wall(cell)
                                ? section_.last_row()
                                : static_cast<int>(std::lround(surface_row(side, column, cell[1])));
        corners[c] = section_.node_at(column, std::min(cell[2] + c / 2, highest));
    }
    return corners;
}

/// Whether it is the same at all these stations.
bool WallGrid::is_steady(const Place& cell, std::span<const int> stations) const {
    return std::ranges::all_of(stations, [&](int station) {
        const Place other{cell[0], std::min(station, plan_.last_station() - 1), cell[2]};
        if (fill_of(other) != fill_of(cell)) return false;
        for (int c = 0; c < 4 && fill_of(cell) != Fill::air; ++c) {
            const int column = cell[0] + c % 2;
            const int row = cell[2] + c / 2;
            const Planar gap = soil_position({column, station, row}) - soil_position({column, cell[1], row});
            if (dot(gap, gap) > 1e-12) return false;
        }
        return corners_of(other) == corners_of(cell);
    });
}

/// The shorthand has the foundation under a base that steps up, and nothing but backfill behind the wall.
WallGrid::Piece WallGrid::piece_at(const OutlineCuts::Piece& corners, const Planar& centre, Fill fill) const {
    Planar at = centre;
    if (!wall_.ground) {
        const Planar heel = wall_.courses[0].heel() + Planar{1e-3, 1e-3};
        at = fill == Fill::ground ? Planar{-1e6, at.y} : Planar{at.x, std::max(at.y, heel.y)};
    }
    return {corners, strata_.zone_at(at),
            !wall_.foundation.is_rigid && !wall_.bedrock.empty() &&
                at.y < design::height_at(wall_.bedrock, at.x)};
}

WallGrid::Piece WallGrid::whole_of(const Place& cell) const {
    if (!wall_.is_zoned()) return {{}, fill_of(cell) == Fill::ground ? 0 : strata_.soils.size() - 1, false};
    Planar centre{};
    for (int c = 0; c < 4; ++c)
        centre = centre + 0.25 * soil_position(
                                     settled(cell, {cell[0] + c % 2, cell[1], std::max(cell[2] + c / 2, 0)}));
    return piece_at({}, centre, fill_of(cell));
}

/// Existing soil is shored where it is upright, or faces the baskets. Any other cut must stand by itself.
void WallGrid::find_shoring(const Place& cell, Piece& piece) const {
    if (piece.is_rock || !strata_.is_existing(piece.zone) || cell[2] < section_.ground_row()) return;
    const auto is_placed = [&](const Planar& at) {
        return !strata_.is_existing(strata_.zone_at(at)) &&
               at.y < design::height_at(wall_.ground->surface, at.x + wall_.origin.x) - wall_.origin.y - 0.02;
    };
    for (int c = 0; c < 4; ++c) {
        const int from = piece.corners[c];
        const int to = piece.corners[(c + 1) % 4];
        if (from == to) continue;
        const Planar span = cuts_.nodes()[to] - cuts_.nodes()[from];
        const Planar outward = (1 / std::hypot(span.x, span.y)) * Planar{span.y, -span.x};
        const Planar beyond = cuts_.nodes()[from] + 0.5 * span + 0.01 * outward;
        const bool is_in_basket = std::ranges::any_of(wall_.courses, [&](const WallSpec::Course& course) {
            const Planar at = turned(beyond - course.toe, {std::cos(course.batter), std::sin(course.batter)});
            return at.x > course.front && at.x < course.back() && at.y > course.bottom && at.y < course.top();
        });
        if (outward.y < 0.26 && (is_in_basket || (outward.y > -0.9 && is_placed(beyond))))
            piece.shored.insert(piece.shored.end(), {from, to});
    }
}

void WallGrid::cut_by_strata() {
    std::vector<int> extremes{static_cast<int>(
        std::ranges::max_element(stacks_, {}, [](const std::vector<int>& stack) { return stack[0]; }) -
        stacks_.begin())};
    for (const std::vector<double>* levels : {&front_level_, &back_level_}) {
        const auto [least, most] = std::ranges::minmax_element(*levels);
        extremes.insert(extremes.end(), {static_cast<int>(least - levels->begin()),
                                         static_cast<int>(most - levels->begin())});
    }
    std::vector<Planar> nodes;
    std::vector<Place> cells;
    std::vector<OutlineCuts::Loop> loops;
    std::set<OutlineCuts::Edge> locked;
    for (int node = 0; node < std::ssize(tail_at_); ++node) {
        const Place cell{node % (section_.last_column() + 1), 0, node / (section_.last_column() + 1)};
        nodes.push_back(soil_position(cell));
        if (!tail_at_[node].empty()) locked.insert({node, node + 1});
        if (cell[0] == section_.last_column() || cell[2] == section_.last_row()) continue;
        const bool is_even = is_steady(cell, extremes);
        const std::array corners = corners_of(cell);
        if (!is_even || fill_of(cell) == Fill::basket) {
            const int above = node + section_.last_column() + 1;
            locked.insert({{node, node + 1}, {node, above}, {node + 1, above + 1}, {above, above + 1}});
        } else if (fill_of(cell) != Fill::air) {
            OutlineCuts::Loop& loop = loops.emplace_back(corners.begin(), corners.end());
            loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
            if (loop.back() == loop.front()) loop.pop_back();
            cells.push_back(cell);
        }
    }
    cuts_ = OutlineCuts(nodes, loops, std::move(locked), outlines_in(section_, strata_, wall_));
    pieces_.resize(nodes.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        for (const OutlineCuts::Piece& corners : cuts_.pieces_of(i)) {
            design::Polygon outline;
            for (const int corner : corners) outline.push_back(cuts_.nodes()[corner]);
            const design::Load area = design::spread_over(outline, {1, 1});
            const Planar centre = (1 / area.force.x) * Planar{area.vertical_moment, area.horizontal_moment};
            if (area.force.x <= 0)
                throw InputError(
                    fmt::format("The soil at ({:.3g}, {:.3g}) is too cramped to be meshed. Give a smaller "
                                "model.element_size.",
                                outline[0].x, outline[0].y));
            find_shoring(cells[i], pieces_[section_.node_at(cells[i][0], cells[i][2])].emplace_back(
                                       piece_at(corners, centre, fill_of(cells[i]))));
        }
    }
    for (int node = 0; node < std::ssize(nodes); ++node) {
        const Planar& now = cuts_.nodes()[node];
        if (now.x != nodes[node].x || now.y != nodes[node].y) moved_[node] = now;
    }
}

std::span<const WallGrid::Piece> WallGrid::pieces_of(const Place& cell) const {
    if (pieces_.empty() || cell[2] < 0) return {};
    return pieces_[section_.node_at(cell[0], cell[2])];
}

bool WallGrid::has_ground() const {
    if (!wall_.ground) return !wall_.foundation.is_rigid;
    for (int node = 0; node < std::ssize(pieces_); ++node) {
        const bool is_below = node < section_.node_at(0, section_.ground_row());
        if (std::ranges::any_of(pieces_[node], [&](const Piece& piece) {
                return !piece.is_rock && (is_below || strata_.is_existing(piece.zone));
            }))
            return true;
    }
    return false;
}

/// A node of a cut merges along the wall as the nearest of the grid's does.
Index WallGrid::piece_node(const Place& cell, int corner, int station) {
    const int near = cuts_.given_node_near(corner);
    const Place place = coarsening_.merged(
        {near % (section_.last_column() + 1), station, near / (section_.last_column() + 1)});
    if (near == corner) return soil_node(cell, place);
    const auto [entry, is_new] = of_cuts_.try_emplace({corner, place[1]});
    return is_new ? entry->second = add_node(cuts_.nodes()[corner], place[1]) : entry->second;
}

std::vector<Facet> WallGrid::sides_of(const Place& cell, int axis, bool high) {
    if (axis == 1 || pieces_of(cell).empty()) return element_at(cell).side(axis, high);
    const auto [low_front, low_back, high_back, high_front] = corners_of(cell);
    const std::vector<int> along =
        axis == 0 ? (high ? cuts_.along(low_back, high_back) : cuts_.along(low_front, high_front))
                  : (high ? cuts_.along(high_front, high_back) : cuts_.along(low_front, low_back));
    Place end{0, cell[1] + 1, 0};
    end[2 - axis] = static_cast<int>(along.size()) - 1;
    return Lattice({0, cell[1], 0}, end,
                   [&](const Place& at) { return piece_node(cell, along[at[2 - axis]], at[1]); })
        .side(axis, high);
}

}  // namespace jakago
