#include "host/fem/model/outline_cuts.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace jakago {
namespace {

using Spot = OutlineCuts::Place;
using Stroke = OutlineCuts::Segment;

/// A node that is nearer to a line is on it.
constexpr double cut_tolerance = 1e-3;

/// How far along the line, and how far to its left.
Spot seen_from(const Stroke& line, const Spot& at) {
    const Spot span = line[1] - line[0];
    const double length = std::hypot(span.x, span.y);
    const double side = cross(span, at - line[0]) / length;
    return {dot(span, at - line[0]) / length, std::abs(side) < cut_tolerance ? 0 : side};
}

double length_of_stroke(const Stroke& line) {
    return std::hypot(line[1].x - line[0].x, line[1].y - line[0].y);
}

/// Twice the area at the least corner, and that over its two sides' lengths.
template <class Loop>
Spot least_corner(const Loop& loop, const std::vector<Spot>& nodes) {
    Spot least{unlimited, 1};
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const Spot a = nodes[loop[(i + 1) % loop.size()]] - nodes[loop[i]];
        const Spot b = nodes[loop[(i + 2) % loop.size()]] - nodes[loop[(i + 1) % loop.size()]];
        least = {std::min(least.x, cross(a, b)),
                 std::min(least.y, cross(a, b) / std::sqrt(std::max(dot(a, a) * dot(b, b), tiny)))};
    }
    return least;
}

}  // namespace

OutlineCuts::OutlineCuts(std::vector<Place> nodes, const std::vector<Loop>& cells, std::set<Edge> locked,
                         const std::vector<Segment>& lines)
    : nodes_(std::move(nodes)), near_(nodes_.size()), locked_(std::move(locked)), cells_at_(nodes_.size()) {
    std::iota(near_.begin(), near_.end(), 0);
    for (const Loop& cell : cells) {
        for (const int node : cell) cells_at_[node].push_back(cells_.size());
        cells_.push_back({cell});
    }
    fix_nodes(lines);
    for (const Segment& line : lines) move_to_ends(line);
    for (const Segment& line : lines) move_onto(line);
    for (const Segment& line : lines) {
        for (std::vector<Loop>& loops : cells_) {
            for (std::size_t i = 0, count = loops.size(); i < count; ++i) cut(loops, i, line);
        }
    }
}

void OutlineCuts::fix_nodes(const std::vector<Segment>& lines) {
    std::map<Edge, int> uses;
    for (const std::vector<Loop>& loops : cells_) {
        const Loop& cell = loops[0];
        for (std::size_t i = 0; i < cell.size(); ++i) ++uses[edge(cell[i], cell[(i + 1) % cell.size()])];
    }
    for (const auto& [ends, count] : uses) {
        if (count == 2 && !locked_.contains(ends)) continue;
        cells_at_[ends.first].clear();
        cells_at_[ends.second].clear();
    }
    for (const Segment& line : lines) {
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            const auto [along, side] = seen_from(line, nodes_[node]);
            if (side == 0 && along > -cut_tolerance && along < length_of_stroke(line) + cut_tolerance)
                cells_at_[node].clear();
        }
    }
}

/// Each node moves once at most, and only if its cells keep much of their shape.
bool OutlineCuts::try_to_move(int node, const Place& to) {
    if (cells_at_[node].empty()) return false;
    std::vector<double> before;
    for (const std::size_t cell : cells_at_[node]) before.push_back(least_corner(cells_[cell][0], nodes_).x);
    const Place from = std::exchange(nodes_[node], to);
    for (std::size_t i = 0; i < before.size(); ++i) {
        const Place corner = least_corner(cells_[cells_at_[node][i]][0], nodes_);
        if (corner.x > 0.3 * before[i] && corner.y > 0.2) continue;
        nodes_[node] = from;
        return false;
    }
    cells_at_[node].clear();
    return true;
}

void OutlineCuts::move_to_ends(const Segment& line) {
    for (const Place& end : line) {
        for (const std::vector<Loop>& loops : cells_) {
            const Loop& cell = loops[0];
            bool holds = true;
            for (std::size_t i = 0; i < cell.size() && holds; ++i)
                holds =
                    cross(nodes_[cell[(i + 1) % cell.size()]] - nodes_[cell[i]], end - nodes_[cell[i]]) >= 0;
            if (!holds) continue;
            const auto distance = [&](int node) { return length_of_stroke({nodes_[node], end}); };
            if (const int nearest = std::ranges::min(cell, {}, distance); distance(nearest) > cut_tolerance)
                try_to_move(nearest, end);
            break;
        }
    }
}

/// The least moves come first.
void OutlineCuts::move_onto(const Segment& line) {
    constexpr double most_of_an_edge = 0.4;
    std::multimap<double, std::pair<int, Place>> moves;
    for (const std::vector<Loop>& loops : cells_) {
        const Loop& cell = loops[0];
        for (std::size_t i = 0; i < cell.size(); ++i) {
            const Place& from = nodes_[cell[i]];
            const Place& to = nodes_[cell[(i + 1) % cell.size()]];
            const Place a = seen_from(line, from);
            const Place b = seen_from(line, to);
            if (a.y * b.y >= 0) continue;
            const double fraction = a.y / (a.y - b.y);
            const double along = std::lerp(a.x, b.x, fraction);
            if (fraction < most_of_an_edge && along > 0 && along < length_of_stroke(line))
                moves.emplace(fraction, std::pair(cell[i], from + fraction * (to - from)));
        }
    }
    for (const auto& [fraction, move] : moves) try_to_move(move.first, move.second);
}

int OutlineCuts::crossing(int from, int to, double fraction) {
    const int nearer = fraction < 0.5 ? from : to;
    if (locked_.contains(edge(from, to))) return nearer;
    nodes_.push_back(nodes_[from] + fraction * (nodes_[to] - nodes_[from]));
    near_.push_back(near_[nearer]);
    return middles_[edge(from, to)] = static_cast<int>(nodes_.size()) - 1;
}

/// A line that ends in a loop is drawn on to its far side, so that both parts are convex.
void OutlineCuts::cut(std::vector<Loop>& loops, std::size_t index, const Segment& line) {
    const auto is_left = [&](int node) { return seen_from(line, nodes_[node]).y > 0; };
    const auto is_right = [&](int node) { return seen_from(line, nodes_[node]).y < 0; };
    if (std::ranges::none_of(loops[index], is_left) || std::ranges::none_of(loops[index], is_right)) return;
    const Loop loop = with_new_nodes(loops[index]);
    struct Passage {
        int from, to;
        double fraction, along;
    };
    std::vector<Passage> passages;
    const std::size_t start = std::ranges::find_if(loop, is_left) - loop.begin();
    for (std::size_t i = start; i < start + loop.size() && passages.size() < 2; ++i) {
        const int from = loop[i % loop.size()];
        const int to = loop[(i + 1) % loop.size()];
        const Place a = seen_from(line, nodes_[from]);
        const Place b = seen_from(line, nodes_[to]);
        if (passages.empty() ? a.y > 0 && b.y <= 0 : a.y < 0 && b.y >= 0)
            passages.push_back({from, to, a.y / (a.y - b.y), std::lerp(a.x, b.x, a.y / (a.y - b.y))});
    }
    if (passages.size() < 2 || std::max(passages[0].along, passages[1].along) < 2 * cut_tolerance ||
        std::min(passages[0].along, passages[1].along) > length_of_stroke(line) - 2 * cut_tolerance)
        return;
    std::array<int, 2> ends{};
    for (const std::size_t i : {0, 1}) {
        const auto [from, to, fraction, along] = passages[i];
        ends[i] = fraction == 1 ? to : crossing(from, to, fraction);
    }
    Loop whole = with_new_nodes(loop);
    std::rotate(whole.begin(), std::ranges::find(whole, ends[0]), whole.end());
    const auto other = std::ranges::find(whole, ends[1]);
    std::array parts{Loop(whole.begin(), other + 1), Loop(other, whole.end())};
    parts[1].push_back(ends[0]);
    const Segment chord{nodes_[ends[0]], nodes_[ends[1]]};
    const auto is_thin = [&](const Loop& part) {
        return std::ranges::all_of(part, [&](int node) { return seen_from(chord, nodes_[node]).y == 0; });
    };
    if (ends[0] == ends[1] || std::ranges::any_of(parts, is_thin)) return;
    loops[index] = std::move(parts[0]);
    loops.push_back(std::move(parts[1]));
}

std::vector<int> OutlineCuts::along(int from, int to) const {
    std::vector<int> nodes{from, to};
    for (std::size_t i = 1; i < nodes.size();) {
        const auto middle = middles_.find(edge(nodes[i - 1], nodes[i]));
        if (middle == middles_.end()) {
            ++i;
        } else {
            nodes.insert(nodes.begin() + static_cast<std::ptrdiff_t>(i), middle->second);
        }
    }
    return nodes;
}

OutlineCuts::Loop OutlineCuts::with_new_nodes(const Loop& loop) const {
    Loop all;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const std::vector<int> side = along(loop[i], loop[(i + 1) % loop.size()]);
        all.insert(all.end(), side.begin(), side.end() - 1);
    }
    return all;
}

/// Of all the ways to divide a loop, that with the best corners and few triangles, by dynamic programming.
std::vector<OutlineCuts::Piece> OutlineCuts::pieces_of(std::size_t cell) const {
    struct Division {
        double cost = 0;
        std::vector<Piece> pieces = {};
    };
    std::vector<Piece> found;
    for (const Loop& given : cells_[cell]) {
        const Loop loop = with_new_nodes(given);
        const std::size_t count = loop.size();
        std::vector best(count, std::vector<Division>(count));  // of what lies between two corners
        const auto offer = [&](std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
            const double sine = b == c
                                    ? least_corner(std::array{loop[a], loop[b], loop[d]}, nodes_).y
                                    : least_corner(std::array{loop[a], loop[b], loop[c], loop[d]}, nodes_).y;
            const double cost = (b == c ? 3 : 1) / std::max(sine, 1e-12) + best[a][b].cost + best[b][c].cost +
                                best[c][d].cost;
            if (!best[a][d].pieces.empty() && cost >= best[a][d].cost) return;
            best[a][d] = {cost, {{loop[a], loop[b], b == c ? loop[d] : loop[c], loop[d]}}};
            for (const Division* part : {&best[a][b], &best[b][c], &best[c][d]})
                std::ranges::copy(part->pieces, std::back_inserter(best[a][d].pieces));
        };
        for (std::size_t span = 2; span < count; ++span) {
            for (std::size_t a = 0; a + span < count; ++a) {
                for (std::size_t b = a + 1; b < a + span; ++b) {
                    for (std::size_t c = b; c < a + span; ++c) offer(a, b, c, a + span);
                }
            }
        }
        if (count > 2) std::ranges::copy(best[0][count - 1].pieces, std::back_inserter(found));
    }
    return found;
}

}  // namespace jakago
