// Vertical lines through every corner cut the section into trapezoids. Each is filled with quadrilaterals and
// triangles of twice the size, between the nodes on its two sides, and those are cut into quadrilaterals.
#include "host/models/slope/slabs.hpp"

#include "host/fem/model/groups.hpp"

namespace jakago {
namespace {

using Segment = std::array<Planar, 2>;

double level_on(const Segment& segment, double x) {
    return std::lerp(segment[0].y, segment[1].y, (x - segment[0].x) / (segment[1].x - segment[0].x));
}

class SlabMesher {
public:
    SlabMesher(const SlabPlan& plan, Model& model) : plan_(plan), model_(model), segments_(plan.lines) {
        for (const design::Region& region : plan.regions) {
            for (std::size_t i = 0; i < region.outline.size(); ++i)
                segments_.push_back({region.outline[i], region.outline[(i + 1) % region.outline.size()]});
        }
        for (Segment& segment : segments_) std::ranges::sort(segment, {}, &Planar::x);
        mesh_.lines.resize(plan.lines.size());
    }

    SlabMesh run() && {
        place_columns();
        for (std::size_t i = 1; i < columns_.size(); ++i) {
            for (const std::size_t s : spanning(columns_[i - 1].last, columns_[i].first)) {
                columns_[i - 1].levels.push_back(level_on(segments_[s], columns_[i - 1].last));
                columns_[i].levels.push_back(level_on(segments_[s], columns_[i].first));
            }
        }
        for (Column& column : columns_) fill_levels(column);
        for (std::size_t i = 1; i < columns_.size(); ++i) fill_slab(columns_[i - 1], columns_[i]);
        for (const auto& [edge, middle] : middles_) {
            if (!middles_.contains({edge[1], edge[0]}))
                mesh_.boundary.insert(mesh_.boundary.end(), {{edge[0], middle}, {middle, edge[1]}});
        }
        return std::move(mesh_);
    }

private:
    /// It stands for the corners from one x to another.
    struct Column {
        double first, last;
        std::vector<double> levels = {};
        std::map<std::size_t, Index> nodes = {};

        /// Levels that are nearer are one.
        double margin() const { return 1e-5 + 2 * (last - first); }
        std::size_t index_of(double level) const {
            const auto above = std::lower_bound(levels.begin(), levels.end() - 1, level);
            return above - levels.begin() -
                   (above != levels.begin() && level - above[-1] < *above - level ? 1 : 0);
        }
    };

    std::vector<std::size_t> spanning(double from, double to) const {
        std::vector<std::size_t> found;
        for (std::size_t s = 0; s < segments_.size(); ++s) {
            if (segments_[s][0].x < (from + to) / 2 && segments_[s][1].x > (from + to) / 2)
                found.push_back(s);
        }
        std::ranges::stable_sort(found, {},
                                 [&](std::size_t s) { return level_on(segments_[s], (from + to) / 2); });
        return found;
    }

    std::vector<double> corners() const {
        std::vector<double> places = plan_.breaks;
        for (const Segment& segment : segments_) {
            places.insert(places.end(), {segment[0].x, segment[1].x});
            for (const Segment& line : plan_.lines) {
                const double from = std::max(line[0].x, segment[0].x);
                const double to = std::min(line[1].x, segment[1].x);
                if (to <= from) continue;
                const double before = level_on(line, from) - level_on(segment, from);
                const double after = level_on(line, to) - level_on(segment, to);
                if (before * after < -1e-12) places.push_back(std::lerp(from, to, before / (before - after)));
            }
        }
        std::ranges::sort(places);
        return places;
    }

    /// Slabs are narrower where an outline is steep.
    void place_columns() {
        for (const double x : corners()) {
            if (!columns_.empty() && x - columns_.back().first < plan_.snap()) {
                columns_.back().last = x;
                continue;
            }
            const double from = columns_.empty() ? x : columns_.back().last;
            double steepest = 1;
            for (const std::size_t s : from < x ? spanning(from, x) : std::vector<std::size_t>())
                steepest =
                    std::max(steepest,
                             std::abs(level_on(segments_[s], x) - level_on(segments_[s], from)) / (x - from));
            const double first = plan_.along.measure(from);
            const double last = plan_.along.measure(x);
            const int slabs = static_cast<int>(
                std::ceil((last - first) * std::min(steepest, 4.0) / (2 * plan_.size) - 0.2));
            for (int i = 1; i < slabs; ++i) {
                const double at = plan_.along.place(std::lerp(first, last, 1.0 * i / slabs));
                columns_.push_back({at, at});
            }
            columns_.push_back({x, x});
        }
    }

    /// All columns have the same levels between their outlines, so that most elements are rectangles.
    void fill_levels(Column& column) const {
        std::vector<double> outlines = std::exchange(column.levels, {});
        std::ranges::sort(outlines);
        const auto row_of = [&](double level) {
            return (plan_.up.measure(level) - plan_.up.high) / (2 * plan_.size);
        };
        for (const double level : outlines) {
            if (!column.levels.empty() && level - column.levels.back() < column.margin()) continue;
            const double from = column.levels.empty() ? row_of(level) : row_of(column.levels.back());
            for (auto row = static_cast<int>(std::ceil(from + 0.4)); row < row_of(level) - 0.4; ++row)
                column.levels.push_back(plan_.up.place(plan_.up.high + 2 * plan_.size * row));
            column.levels.push_back(level);
        }
    }

    Index node_at(Column& column, std::size_t level) {
        if (!column.nodes.contains(level))
            column.nodes[level] =
                model_.add_node({(column.first + column.last) / 2, column.levels[level], 0});
        return column.nodes.at(level);
    }

    void fill_slab(Column& left, Column& right) {
        const std::vector<std::size_t> stack = spanning(left.last, right.first);
        const double middle = (left.last + right.first) / 2;
        const auto ends_of = [&](std::size_t s) {
            return std::array{left.index_of(level_on(segments_[s], left.last)),
                              right.index_of(level_on(segments_[s], right.first))};
        };
        for (std::size_t i = 1; i < stack.size(); ++i) {
            const double level =
                (level_on(segments_[stack[i - 1]], middle) + level_on(segments_[stack[i]], middle)) / 2;
            const auto [low, high] = std::pair(ends_of(stack[i - 1]), ends_of(stack[i]));
            if (const design::Region* region =
                    low != high ? region_at(plan_.regions, {middle, level}) : nullptr)
                fill_trapezoid(left, right, low, high, region);
        }
        for (const std::size_t s : stack) {
            const auto [from, to] = ends_of(s);
            if (s >= plan_.lines.size() || !left.nodes.contains(from) || !right.nodes.contains(to)) continue;
            const Line edge{left.nodes.at(from), right.nodes.at(to)};
            auto found = middles_.find(edge);
            if (found == middles_.end()) found = middles_.find({edge[1], edge[0]});
            if (found != middles_.end())
                mesh_.lines[s].insert(mesh_.lines[s].end(),
                                      {{edge[0], found->second}, {found->second, edge[1]}});
        }
    }

    /// It climbs both sides at once, unless a triangle leaves a rung that is much nearer to level.
    void fill_trapezoid(Column& left, Column& right, std::array<std::size_t, 2> at,
                        const std::array<std::size_t, 2>& top, const design::Region* region) {
        while (at[0] < top[0] || at[1] < top[1]) {
            std::array climbs{at[0] < top[0], at[1] < top[1]};
            if (climbs[0] && climbs[1] && top[0] + top[1] > at[0] + at[1] + 2) {
                const double lead = left.levels[at[0] + 1] - right.levels[at[1] + 1];
                climbs = {lead < 0.7 * (left.levels[at[0] + 1] - left.levels[at[0]]),
                          -lead < 0.7 * (right.levels[at[1] + 1] - right.levels[at[1]])};
            }
            std::vector corners{node_at(left, at[0]), node_at(right, at[1])};
            if (climbs[1]) corners.push_back(node_at(right, ++at[1]));
            if (climbs[0]) corners.push_back(node_at(left, ++at[0]));
            cut_up(corners, region);
        }
    }

    Index middle_of(Index from, Index to) {
        const auto other = middles_.find({to, from});
        return middles_[{from, to}] =
                   other != middles_.end()
                       ? other->second
                       : model_.add_node(0.5 * (model_.coordinates[from] + model_.coordinates[to]));
    }

    void cut_up(const std::vector<Index>& corners, const design::Region* region) {
        const std::size_t count = corners.size();
        std::vector<Index> middles;
        for (std::size_t c = 0; c < count; ++c) {
            middles.push_back(middle_of(corners[c], corners[(c + 1) % count]));
        }
        const Index centre = model_.add_node(centre_of(model_, corners));
        for (std::size_t c = 0; c < count; ++c)
            mesh_.cells.emplace_back(Quad{corners[c], middles[c], centre, middles[(c + count - 1) % count]},
                                     region);
    }

    const SlabPlan& plan_;
    Model& model_;
    std::vector<Segment> segments_;  ///< the plan's lines, and then the outlines
    std::vector<Column> columns_;
    std::map<Line, Index> middles_;  ///< of each side of a large cell, anticlockwise
    SlabMesh mesh_;
};

}  // namespace

double Stretching::measure(double place) const {
    const double near = std::clamp(place, low, high);
    return near + std::copysign(reach * std::log1p(std::abs(place - near) / reach), place - near);
}

double Stretching::place(double measure) const {
    const double near = std::clamp(measure, low, high);
    return near + std::copysign(reach * std::expm1(std::abs(measure - near) / reach), measure - near);
}

SlabMesh mesh_slabs(const SlabPlan& plan, Model& model) {
    return SlabMesher(plan, model).run();
}

}  // namespace jakago
