// A wall's section and its face, with fields on them.
#include <fmt/core.h>

#include "host/models/wall/structure.hpp"
#include "host/report/sketch.hpp"

namespace jakago {

using report::Picture;
using report::Sketch;

namespace {

/// In the bay that is nearest to the middle of the stretch that governs.
Index station_to_draw(const WallLayout& layout, const Partition& partition) {
    struct Candidate {
        double distance;
        int course;
        Index station;
    };
    const double middle = (layout.design.from + layout.design.to) / 2 - layout.spec.start;
    std::vector<Candidate> own;
    for (const Bay& bay : layout.bays) {
        const std::vector<Index>& row = bay.rows[0];
        own.push_back({std::abs(layout.station(row[row.size() / 2]).chainage - middle), bay.course,
                       layout.station_of[row[(row.size() - 1) / 2]]});
    }
    return std::ranges::min(partition.from_all(own), {},
                            [](const Candidate& one) { return std::pair(one.distance, one.course); })
        .station;
}

}  // namespace

bool Wall::draw_section(Picture& picture, const Snapshot& snapshot) const {
    const WallLayout& layout = layout_;
    const Index station = station_to_draw(layout, snapshot.model.partition);
    Sketch sketch(snapshot);
    sketch.picture.flat = true;
    std::map<Line, int> edges;  // of the baskets, counted so that their outlines are left
    sketch.for_each(Cell::solid, [&](std::span<const Index> solid, bool is_ground) {
        if (layout.station_at(solid[0]) > station || layout.station_at(solid[3]) <= station) return;
        const Facet side{solid[0], solid[1], solid[5], solid[4]};
        sketch.add_facet(side, false);
        for (int c = 0; c < 4 && !is_ground; ++c)
            ++edges[{std::min(side[c], side[(c + 1) % 4]), std::max(side[c], side[(c + 1) % 4])}];
    });
    sketch.for_each(Cell::bar, [&](std::span<const Index> bar, bool) {
        if (layout.station_at(bar[0]) == station && layout.station_at(bar[1]) == station)
            edges[{bar[0], bar[1]}] = 1;
    });
    for (const auto& [edge, count] : edges) {
        if (count == 1) sketch.picture.lines.push_back({sketch.point(edge[0]), sketch.point(edge[1])});
    }
    picture = sketch.finish([&](Index node, const Point& at) {
        return Point{layout.in_section(node, at).x, 0, at.z};
    });
    return true;
}

Picture elevation_of(const Snapshot& snapshot, const WallLayout& layout) {
    constexpr double most_labels = 150;
    const double height =
        layout.spec.profile ? as_laid(layout.spec).courses.back().top() : layout.spec.height();
    const double strip = layout.spec.length() / std::ceil(std::sqrt(layout.spec.length() / (5 * height)));
    Sketch sketch(snapshot);
    for (const Bay& bay : layout.bays) {
        for (const std::vector<Index>& row : bay.rows)
            std::ranges::for_each(row, [&](Index node) { sketch.point(node); });
    }
    sketch.add_field("", {Cell::membrane}, true,
                     [](const ElementOutput& mesh) { return 100 * mesh.utilisation; });

    const bool has_labels =
        snapshot.model.partition.sum(static_cast<double>(layout.bays.size())) <= most_labels;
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
        if (has_labels)
            face.labels.push_back({0.5 * (face.points[first] + face.points.back()),
                                   fmt::format("{:.1f}", 1e3 * std::ranges::max(bulges))});
    }
    face.moves.resize(face.points.size());
    make_ready(face, snapshot.model.partition);
    return face;
}

}  // namespace jakago
