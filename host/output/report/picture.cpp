#include "host/output/report/picture.hpp"

#include <fmt/core.h>

#include <deque>

#include "host/model/groups.hpp"
#include "host/solve/wall_findings.hpp"
#include "host/support/memory.hpp"

namespace jakago::report {
namespace {

/// Builds a picture on some of a model's nodes.
class Sketch {
public:
    explicit Sketch(const Snapshot& snapshot)
        : snapshot_(snapshot), point_of_(snapshot.model.coordinates.size(), -1) {}

    Index point(Index node) {
        if (point_of_[node] < 0) {
            point_of_[node] = static_cast<Index>(nodes.size());
            nodes.push_back(node);
        }
        return point_of_[node];
    }
    bool has(std::span<const Index> corners) const {
        return std::ranges::all_of(corners, [&](Index node) { return point_of_[node] >= 0; });
    }

    void add_facet(const Facet& facet, bool is_ground) {
        auto& triangles = is_ground ? ground_ : picture.triangles;
        triangles.push_back({point(facet[0]), point(facet[1]), point(facet[2])});
        if (facet[2] != facet[3]) triangles.push_back({point(facet[2]), point(facet[3]), point(facet[0])});
    }

    /// The mean, or the greatest, over the elements round each point. A field that is nowhere felt is left
    /// out.
    template <class Value>
    void add_field(const char* name, std::initializer_list<Cell> cells, bool greatest, const Value& value) {
        std::vector<float> sums(nodes.size());
        std::vector<float> counts(nodes.size());
        for (std::size_t p = 0; p < snapshot_.model.parts.size(); ++p) {
            const ElementSet& set = snapshot_.model.parts[p].set;
            if (!snapshot_.is_present(p) || std::ranges::count(cells, set.cell()) == 0) continue;
            for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                const std::span<const Index> corners = set.places_of(e);
                if (std::ranges::none_of(corners, [&](Index node) { return point_of_[node] >= 0; })) continue;
                const auto found = static_cast<float>(value(snapshot_.read({p, e})));
                for (const Index node : corners) {
                    const Index at = point_of_[node];
                    if (at >= 0)
                        sums[at] +=
                            greatest ? std::max(found - sums[at], 0.0F) : (found - sums[at]) / ++counts[at];
                }
            }
        }
        if (std::ranges::any_of(sums, [](float sum) { return sum != 0; }))
            picture.fields.push_back({name, std::move(sums)});
    }

    /// `seen` turns a node's place or its displacement into the picture's.
    template <class Seen>
    Picture finish(const Seen& seen) {
        const Model& model = snapshot_.model;
        picture.ground = ground_.size();
        picture.triangles.insert(picture.triangles.end(), ground_.begin(), ground_.end());
        ground_ = decltype(ground_)();
        picture.points.reserve(nodes.size());
        picture.moves.reserve(nodes.size());
        picture.fields.push_back({"displacement, mm", {}});
        for (const Index node : nodes) {
            picture.points.push_back(seen(node, model.coordinates[node]));
            picture.moves.push_back(seen(node, model.coordinates[node] + snapshot_.state.displacement[node]) -
                                    picture.points.back());
            picture.fields[0].values.push_back(
                static_cast<float>(1e3 * norm(snapshot_.state.displacement[node])));
        }
        const int up = model.up();
        add_field("plastic strain, %", {model.plate ? Cell::membrane : Cell::solid}, false,
                  [](const Reading& r) { return 100 * r.plastic_strain; });
        add_field("vertical stress, kPa", {Cell::solid}, false,
                  [=](const Reading& r) { return 1e-3 * to_fields(r.stress)[up]; });
        add_field("stress along x, kPa", {Cell::solid}, false,
                  [](const Reading& r) { return 1e-3 * r.stress.xx; });
        add_field("utilisation, %", {Cell::membrane, Cell::bar}, true,
                  [](const Reading& r) { return 100 * r.utilisation; });
        thin(picture);
        return std::move(picture);
    }

    template <class Visitor>
    void for_each(Cell cell, const Visitor& visit) const {
        for (const Part& part : snapshot_.model.parts) {
            if (!part.is_present(snapshot_.stage) || part.set.cell() != cell) continue;
            for (std::size_t e = 0, count = part.set.size(); e < count; ++e)
                visit(part.set.places_of(e), part.role.kind == WallRole::ground);
        }
    }

    Picture picture;
    std::vector<Index> nodes;  ///< of each point

private:
    const Snapshot& snapshot_;
    std::vector<Index> point_of_;
    std::vector<std::array<Index, 3>> ground_;
};

/// The same for a side as seen from either of its solids.
std::uint64_t mark_of(const Facet& side) {
    std::uint64_t mark = 0;
    for (const Index node : side) {
        const std::uint64_t mixed = (static_cast<std::uint64_t>(node) + 1) * 0x9e3779b97f4a7c15;
        mark += (mixed ^ (mixed >> 31)) * 0xbf58476d1ce4e5b9 ^ (mixed >> 17);
    }
    return mark;
}

/// Round an inner node the marks of the sides cancel in pairs. That spares a list of all sides.
void add_outer_sides(Sketch& sketch, std::size_t node_count) {
    std::vector<std::uint64_t> unpaired(node_count);
    sketch.for_each(Cell::solid, [&](std::span<const Index> solid, bool) {
        for (const Facet& side : sides_of(solid)) {
            const std::uint64_t mark = mark_of(side);
            for (int c = 0; c < 4; ++c) unpaired[side[c]] ^= side[c] == side[(c + 1) % 4] ? 0 : mark;
        }
    });
    std::deque<std::tuple<std::uint64_t, Facet, bool>> outer;
    sketch.for_each(Cell::solid, [&](std::span<const Index> solid, bool is_ground) {
        if (std::ranges::none_of(solid, [&](Index node) { return unpaired[node] != 0; })) return;
        for (const Facet& side : sides_of(solid)) {
            if (std::ranges::all_of(side, [&](Index node) { return unpaired[node] != 0; }))
                outer.emplace_back(mark_of(side), side, is_ground);
        }
    });
    unpaired = std::vector<std::uint64_t>();
    std::ranges::sort(outer);
    for (; !outer.empty(); outer.pop_front()) {
        const auto [mark, side, is_ground] = outer.front();
        outer.size() > 1 && std::get<0>(outer[1]) == mark ? outer.pop_front()
                                                          : sketch.add_facet(side, is_ground);
    }
    return_memory();
}

}  // namespace

Picture skin_of(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    Sketch sketch(snapshot);
    sketch.picture.flat = model.plane;
    if (model.plane) {
        sketch.for_each(Cell::solid, [&](std::span<const Index> quad, bool) {
            sketch.add_facet({quad[0], quad[1], quad[2], quad[3]}, false);
        });
    } else {
        add_outer_sides(sketch, model.coordinates.size());
    }
    const bool has_solids = !sketch.nodes.empty();
    sketch.for_each(Cell::membrane, [&](std::span<const Index> sheet, bool) {
        if (!has_solids || !(model.wall || sketch.has(sheet)))
            sketch.add_facet({sheet[0], sheet[1], sheet[2], sheet.back()}, false);
    });
    sketch.for_each(Cell::bar, [&](std::span<const Index> bar, bool) {
        sketch.picture.lines.push_back({sketch.point(bar[0]), sketch.point(bar[1])});
    });
    return sketch.finish([&](Index, const Point& at) { return model.plane ? Point{at.x, 0, at.y} : at; });
}

Picture section_of(const Snapshot& snapshot) {
    if (!snapshot.model.wall) return skin_of(snapshot);
    const WallLayout& layout = *snapshot.model.wall;
    const double middle = (layout.design.from + layout.design.to) / 2;
    const Bay& bay = *std::ranges::min_element(layout.bays, {}, [&](const Bay& one) {
        return std::abs(layout.station(one.rows[0][one.rows[0].size() / 2]).chainage - middle);
    });
    const Index station = layout.station_of[bay.rows[0][(bay.rows[0].size() - 1) / 2]];
    Sketch sketch(snapshot);
    sketch.picture.flat = true;
    std::map<Line, int> edges;  // of the baskets, counted so that their outlines are left
    sketch.for_each(Cell::solid, [&](std::span<const Index> solid, bool is_ground) {
        if (layout.station_of[solid[0]] != station) return;
        const Facet side{solid[0], solid[1], solid[5], solid[4]};
        sketch.add_facet(side, false);
        for (int c = 0; c < 4 && !is_ground; ++c)
            ++edges[{std::min(side[c], side[(c + 1) % 4]), std::max(side[c], side[(c + 1) % 4])}];
    });
    sketch.for_each(Cell::bar, [&](std::span<const Index> bar, bool) {
        if (layout.station_of[bar[0]] == station && layout.station_of[bar[1]] == station)
            edges[{bar[0], bar[1]}] = 1;
    });
    for (const auto& [edge, count] : edges) {
        if (count == 1) sketch.picture.lines.push_back({sketch.point(edge[0]), sketch.point(edge[1])});
    }
    return sketch.finish([&](Index node, const Point& at) {
        return Point{layout.in_section(node, at).x, 0, at.z};
    });
}

Picture elevation_of(const Snapshot& snapshot, const WallLayout& layout) {
    constexpr std::size_t most_labels = 150;
    const double height = layout.spec.height();
    const double strip = layout.spec.length() / std::ceil(std::sqrt(layout.spec.length() / (5 * height)));
    Sketch sketch(snapshot);
    for (const Bay& bay : layout.bays) {
        for (const std::vector<Index>& row : bay.rows)
            std::ranges::for_each(row, [&](Index node) { sketch.point(node); });
    }
    sketch.add_field("", {Cell::membrane}, true, [](const Reading& mesh) { return 100 * mesh.utilisation; });

    Picture face;
    face.flat = true;
    face.fields = {{"bulge, mm", {}}, {"utilisation of the mesh, %", {}}};
    for (const Bay& bay : layout.bays) {
        const double fold = std::floor((bay.basket[0] + bay.basket[1]) / 2 / strip);
        const auto first = static_cast<Index>(face.points.size());
        const auto columns = static_cast<Index>(bay.rows[0].size());
        const auto rows = static_cast<Index>(bay.rows.size());
        const std::vector<double> bulges = bulges_of(snapshot, bay);
        for (Index i = 0; i < rows * columns; ++i) {
            const Index node = bay.rows[i / columns][i % columns];
            const double chainage = layout.station(node).chainage;
            const Index at = first + i;
            face.points.push_back(
                {chainage - fold * strip, 0, snapshot.model.coordinates[node].z - 1.25 * fold * height});
            face.fields[0].values.push_back(static_cast<float>(1e3 * bulges[i]));
            face.fields[1].values.push_back(
                sketch.picture.fields.empty() ? 0 : sketch.picture.fields[0].values[sketch.point(node)]);
            if (i % columns > 0 && i >= columns)
                face.triangles.insert(face.triangles.end(),
                                      {{at, at - 1, at - 1 - columns}, {at - 1 - columns, at - columns, at}});
            if (i % columns > 0 && (i < columns || i / columns == rows - 1))
                face.lines.push_back({at - 1, at});
            if (i >= columns && (chainage == bay.basket[0] || chainage == bay.basket[1]))
                face.lines.push_back({at - columns, at});
        }
        if (layout.bays.size() <= most_labels)
            face.labels.push_back({0.5 * (face.points[first] + face.points.back()),
                                   fmt::format("{:.1f}", 1e3 * std::ranges::max(bulges))});
    }
    face.moves.resize(face.points.size());
    thin(face);
    return face;
}

}  // namespace jakago::report
