#include "host/fem/model/selection.hpp"

#include <fmt/format.h>

namespace jakago {
namespace {

using mesh::key_of;

/// Bounds are often drawn a little wide, so a group may fall this far short of them without a word.
constexpr double tolerated_shortfall = 0.01;

/// Adds each cell that lies inside, once.
class Selection {
public:
    explicit Selection(std::vector<bool> inside) : inside_(std::move(inside)) {}

    template <class Cells>
    void take(const Cells& cells, Cells& into) {
        for (const auto& cell : cells) {
            if (all_in(inside_, cell) && seen_.emplace(cell.size(), key_of(cell)).second)
                into.push_back(cell);
        }
    }

    bool touches(std::span<const Index> nodes) const {
        return std::ranges::any_of(nodes, [&](Index node) { return inside_[node]; });
    }

private:
    std::vector<bool> inside_;
    std::set<std::pair<std::size_t, mesh::Key>> seen_;
};

std::vector<Line> edges_of(std::span<const Facet> facets) {
    std::vector<Line> edges;
    for (const Facet& facet : facets) {
        for (int c = 0; c < 4; ++c) {
            if (facet[c] != facet[(c + 1) % 4]) edges.push_back({facet[c], facet[(c + 1) % 4]});
        }
    }
    return edges;
}

/// A box that holds whole solids gives those. A flat one gives their sides, and a thin one their edges.
void select_cells(const Model& model, Group& group) {
    Selection selection(mask_of(model, group.nodes));
    std::vector<Facet> sides;
    std::vector<Line> lines;
    const auto offer = [&](std::span<const Index> solid) {
        if (selection.touches(solid)) std::ranges::copy(sides_of(solid), std::back_inserter(sides));
    };
    for (const auto& [name, other] : model.groups) {
        selection.take(other.bricks, group.bricks);
        selection.take(other.quads, group.quads);
        std::ranges::for_each(other.bricks, offer);
        std::ranges::for_each(other.quads, offer);
        std::ranges::copy(other.facets, std::back_inserter(sides));
        std::ranges::copy(other.lines, std::back_inserter(lines));
    }
    for (const Part& part : model.parts) {
        for (std::size_t e = 0; !model.plane && part.set.cell() == Cell::solid && e < part.set.size(); ++e) {
            Brick brick{};
            std::ranges::copy(part.set.nodes_of(e), brick.begin());
            selection.take(std::vector{brick}, group.bricks);
            offer(brick);
        }
    }
    if (!group.bricks.empty() || !group.quads.empty()) return;
    selection.take(sides, group.facets);
    selection.take(lines, group.lines);
    if (model.plane || group.facets.empty()) selection.take(edges_of(sides), group.lines);
}

/// A line, a facet or a solid, as a hexahedron that has collapsed in the directions that it lacks.
class Extent {
public:
    Extent(const Model& model, std::span<const Index> nodes)
        : dimension(nodes.size() == 8   ? 3
                    : nodes.size() == 4 ? 2
                                        : 1) {
        for (std::size_t c = 0; c < 8; ++c)
            at_[c] = model.coordinates[nodes[dimension == 1 ? (c + 1) / 2 % 2 : c % nodes.size()]];
    }

    int dimension;

    double size() const {
        const Point along = at({1, 0.5, 0.5}) - at({0, 0.5, 0.5});
        const Point area = cross(along, at({0.5, 1, 0.5}) - at({0.5, 0, 0.5}));
        return dimension == 1   ? norm(along)
               : dimension == 2 ? norm(area)
                                : std::abs(dot(area, at({0.5, 0.5, 1}) - at({0.5, 0.5, 0})));
    }

    /// By the points of a lattice rule, which are evenly spaced along each axis.
    double share_within(const GroupSpec& box, double margin) const {
        constexpr int points = 127;
        const auto along = [](int step) { return (step % points + 0.5) / points; };
        int inside = 0;
        for (int i = 0; i < points; ++i)
            inside += box.contains(at({along(i), along(29 * i), along(47 * i)}), margin) ? 1 : 0;
        return static_cast<double>(inside) / points;
    }

private:
    Point at(const Point& s) const {
        const auto mix = [](const Point& a, const Point& b, double fraction) {
            return a + fraction * (b - a);
        };
        const auto on_face = [&](int c) {
            return mix(mix(at_[c], at_[c + 1], s.x), mix(at_[c + 3], at_[c + 2], s.x), s.y);
        };
        return mix(on_face(0), on_face(4), s.z);
    }

    std::array<Point, 8> at_{};
};

/// Measures what lies within a group's bounds and was left out, because its elements reach past them.
class Shortfall {
public:
    Shortfall(const Model& model, const GroupSpec& box, const Group& group, double margin)
        : model_(model),
          box_(box),
          margin_(margin),
          inside_(mask_of(model, group.nodes)),
          reach_(bounds_of(model, group.nodes)) {
        const auto take = [&](const auto& cells) {
            if (dimension_ > 0 || cells.empty()) return;
            dimension_ = Extent(model, cells[0]).dimension;
            for (const auto& cell : cells) taken_ += Extent(model, cell).size();
        };
        take(group.bricks);
        take(group.quads);
        if (!model.plane) take(group.facets);
        take(group.lines);
        const auto offer_each = [&](const auto& cells) {
            for (const auto& cell : cells) offer_with_its_sides(cell);
        };
        for (const auto& [name, other] : model.groups) {
            offer_each(other.bricks);
            offer_each(other.quads);
            if (!model.plane) offer_each(other.facets);
            offer_each(other.lines);
        }
        for (const Part& part : model.parts) {
            for (std::size_t e = 0, count = part.set.cell() == Cell::solid ? part.set.size() : 0; e < count;
                 ++e)
                offer_with_its_sides(part.set.nodes_of(e));
        }
    }

    /// What the group really holds, if that is noticeably less than its bounds do.
    std::optional<std::string> in_words() const {
        const bool falls_short = missed_ > tolerated_shortfall * (taken_ + missed_);
        if (!falls_short && !misses_a_dimension_) return {};
        std::vector<std::string> spans;
        for (int axis = 0; axis <= model_.up(); ++axis) {
            const auto shown = [&](int end) { return std::round(1e4 * reach_[end][axis]) / 1e4 + 0.0; };
            spans.push_back(
                is_flat(axis) ? fmt::format("{} = {:.9g} m", dof_names[axis], shown(0))
                              : fmt::format("{} = {:.9g} to {:.9g} m", dof_names[axis], shown(0), shown(1)));
        }
        constexpr std::array measures{"", "length", "area", "volume"};
        return fmt::format("{}{}", fmt::join(spans, ", "),
                           falls_short ? fmt::format(", which is {:.0f}% of the {} within its bounds",
                                                     100 * taken_ / (taken_ + missed_), measures[dimension_])
                                       : "");
    }

private:
    bool is_flat(int axis) const { return reach_[1][axis] - reach_[0][axis] <= margin_; }

    void offer_with_its_sides(std::span<const Index> cell) {
        if (!offer(cell) || Extent(model_, cell).dimension <= std::max(dimension_, 1)) return;
        const std::vector<Facet> sides =
            cell.size() == 8 ? sides_of(cell) : std::vector{Facet{cell[0], cell[1], cell[2], cell[3]}};
        for (const Facet& side : sides) offer(side);
        for (const Line& edge : edges_of(sides)) offer(edge);
    }

    /// Returns whether the bounds may cut it.
    bool offer(std::span<const Index> cell) {
        if (all_in(inside_, cell)) return false;
        const auto [low, high] = bounds_of(model_, cell);
        bool lies_with_group = true;
        for (int axis = 0; axis < 3; ++axis) {
            if (low[axis] > box_.high[axis] + margin_ || high[axis] < box_.low[axis] - margin_) return false;
            lies_with_group = lies_with_group && (!is_flat(axis) || high[axis] - low[axis] <= margin_);
        }
        const Extent extent(model_, cell);
        if (extent.dimension < dimension_ || !seen_.emplace(cell.size(), key_of(cell)).second)
            return extent.dimension > dimension_;
        const double fraction = extent.share_within(box_, margin_);
        if (extent.dimension > dimension_) {
            misses_a_dimension_ = misses_a_dimension_ || fraction > 0.5;
        } else if (lies_with_group) {
            missed_ += fraction * extent.size();
        }
        return true;
    }

    const Model& model_;
    const GroupSpec& box_;
    double margin_;
    std::vector<bool> inside_;
    std::array<Point, 2> reach_;
    int dimension_ = 0;  ///< of the cells that the group has
    double taken_ = 0, missed_ = 0;
    bool misses_a_dimension_ =
        false;  ///< as when most of an edge is within the bounds, and only a node was taken
    std::set<std::pair<std::size_t, mesh::Key>> seen_;
};

}  // namespace

void add_group(const GroupSpec& spec, Model& model, Diagnostics& diagnostics) {
    if (model.groups.contains(spec.name.name))
        return object_to(spec.name, "is already the name of a group", diagnostics);
    const double margin = 1e-6 * mesh::extent_of(model.coordinates);
    Group group;
    for (Index node = 0; node < std::ssize(model.coordinates); ++node) {
        if (spec.contains(model.coordinates[node], margin)) group.nodes.push_back(node);
    }
    if (group.nodes.empty())
        return object_to(spec.name,
                         "has no node within its bounds. They must lie on the mesh's lines, or round them",
                         diagnostics);
    select_cells(model, group);
    const std::optional<std::string> extent = Shortfall(model, spec, group, margin).in_words();
    if (extent) group.bounds = spec;
    if (extent && (spec.needs_whole_elements || group.facets.empty())) {
        diagnostics.warn(
            fmt::format("{} is \"{}\", whose bounds cut through elements. It takes only whole ones, so it "
                        "really spans {}. "
                        "Put the bounds on the mesh's lines, or change the mesh.",
                        spec.name.place, spec.name.name, *extent));
    }
    model.groups[spec.name.name] = std::move(group);
}

}  // namespace jakago
