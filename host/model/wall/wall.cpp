#include <fmt/core.h>

#include "host/model/baskets.hpp"
#include "host/model/generators.hpp"
#include "host/model/parts.hpp"
#include "host/model/spacing.hpp"
#include "host/model/wall/grid.hpp"

namespace jakago {
namespace {

template <class T>
void append(std::vector<T>& to, const std::vector<T>& more) {
    to.insert(to.end(), more.begin(), more.end());
}

void add_nodes(Group& group, const Lattice& lattice) {
    for (int k = lattice.low()[2]; k <= lattice.high()[2]; ++k) {
        for (int i = lattice.low()[0]; i <= lattice.high()[0]; ++i) {
            for (int j = lattice.low()[1]; j <= lattice.high()[1]; ++j)
                group.nodes.push_back(lattice.node({i, j, k}));
        }
    }
}

struct TiePattern {
    std::vector<int> stations, rows;
};

/// An even grid does not pass through the ties, so they go to the nodes nearest to even spacings.
TiePattern snapped_ties(const WallSpec::Ties& ties, const WallPlan& plan, const std::vector<int>& partitions,
                        const Lattice& course) {
    const auto spread = [](int low, int high, double parts, std::vector<int>& lines) {
        const int count = static_cast<int>(std::min<double>(parts, high - low));
        for (int i = 1; i < count; ++i) {
            // Halves are rounded away from the middle, which keeps the pattern symmetric.
            const double offset = static_cast<double>(std::min(i, count - i)) * (high - low) / count;
            const int step = static_cast<int>(std::ceil(offset - 0.5));
            lines.push_back(2 * i <= count ? low + step : high - step);
        }
    };
    TiePattern pattern;
    spread(course.low()[2], course.high()[2], ties.levels + 1, pattern.rows);
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        const double span =
            plan.stations()[partitions[p + 1]].chainage - plan.stations()[partitions[p]].chainage;
        spread(partitions[p], partitions[p + 1], ties.parts_of(span), pattern.stations);
    }
    return pattern;
}

/// Ties run from face to back, at even spacings in each cell of the basket.
void add_ties(const WallSpec& wall, const WallSpec::Ties& ties, WallGrid& grid, int index, Model& model) {
    const Lattice course = grid.course(index);
    const WallPlan::Run& run = grid.plan().run(index);
    TiePattern pattern{run.ties, {}};
    for (const double level : grid.sizes().tie_levels(wall.courses[index]))
        pattern.rows.push_back(grid.section().row_nearest(wall.courses[index].bottom + level));
    if (wall.meshing.even) pattern = snapped_ties(ties, grid.plan(), run.partitions(), course);

    Part part = bar_part(ties.bar.material, ties.bar.area, true);
    part.first_stage = model.stages.size();
    for (const int station : pattern.stations) {
        for (const int row : pattern.rows) {
            add_cell(part, Line{course.node({course.low()[0], station, row}),
                                course.node({course.high()[0], station, row})});
        }
    }
    if (!part.set.nodes.empty()) model.parts.push_back(std::move(part));
}

void add_bays(const WallPlan& plan, int index, const Lattice& course, WallLayout& layout) {
    const WallPlan::Run& run = plan.run(index);
    const std::vector<int> partitions = run.partitions();
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        const auto end = std::ranges::upper_bound(run.ends, partitions[p]);
        Bay bay{layout.spec.courses[index].number,
                {plan.stations()[end[-1]].chainage, plan.stations()[*end].chainage},
                {}};
        for (int row = course.low()[2]; row <= course.high()[2]; ++row) {
            std::vector<Index>& nodes = bay.rows.emplace_back();
            for (int station = partitions[p]; station <= partitions[p + 1]; ++station)
                nodes.push_back(course.node({course.low()[0], station, row}));
        }
        layout.bays.push_back(std::move(bay));
    }
}

void add_course(const WallSpec& wall, WallGrid& grid, int index, Model& model, WallLayout& layout) {
    const Lattice course = grid.course(index);
    const WallPlan::Run& run = grid.plan().run(index);
    const int number = wall.courses[index].number;
    add_baskets(wall.courses[index].parts, {course, run.ends, run.diaphragms, model.stages.size()}, model);
    if (wall.ties) add_ties(wall, *wall.ties, grid, index, model);
    add_bays(grid.plan(), index, course, layout);
    layout.lids.push_back({course.side(2, true), model.stages.size()});

    add_nodes(model.groups["wall"], course);
    add_nodes(model.groups[fmt::format("course{}", number)], course);
    append(model.groups["face"].facets, course.side(0, false));
    const auto is_bare = [&](int other, int cell) {
        return other < 0 || other >= std::ssize(wall.courses) || !grid.plan().run(other).covers(cell);
    };
    for (int cell = run.ends.front(); cell < run.ends.back(); ++cell) {
        if (is_bare(index + 1, cell))
            append(model.groups["crest"].facets, course.slice(1, cell, cell + 1).side(2, true));
        if (is_bare(index - 1, cell))
            append(model.groups["base"].facets, course.slice(1, cell, cell + 1).side(2, false));
    }
    model.stages.emplace_back(StagePlan{.name = fmt::format("course {}", number), .gravity = true}).least_ramp =
        grid.sizes().filling_steps(wall.courses[index]);
}

/// The ends are planes of symmetry, so the model stands for a part of a longer wall. Supports hold only along
/// the axes, so a far end that lies askew gets stiff frictionless links instead.
void hold_ends(const WallSpec& wall, WallLayout& layout, Model& model) {
    const Index last = static_cast<Index>(layout.stations.size()) - 1;
    const Point normal = cross({0, 0, 1}, layout.stations.back().inward);
    Part links{"symmetry",
               {Bond<double>{10 * stiffness_of(wall.courses[0].parts.infill) / wall.element_size, 0, 0, 1}}};
    for (Index node = 0, count = static_cast<Index>(model.coordinates.size()); node < count; ++node) {
        if (layout.station_of[node] == 0) model.held[node][1] = true;
        if (layout.station_of[node] != last) continue;
        if (normal.x * normal.y == 0) {
            model.held[node][normal.x == 0 ? 1 : 0] = true;
            continue;
        }
        const Index anchor = model.add_node(Point(model.coordinates[node]));
        layout.station_of.push_back(last);
        model.held[anchor] = {true, true, true};
        add_cell(links, Line{node, anchor});
        links.set.axes.push_back(square(wall.element_size) * normal);
    }
    if (!links.set.nodes.empty()) model.parts.push_back(std::move(links));
}

}  // namespace

ModelSize size_of(const WallSpec& wall) {
    const double size = wall.element_size;
    const double bay = std::min({wall.length(), wall.basket_length, wall.diaphragm_spacing});
    const double bays = std::max(1.0, wall.length() / bay);
    const double stations = bays * parts_in(bay, size);
    // Graded soil has about half the elements of an even mesh, each way, and none over four times as long.
    const double behind =
        parts_in(wall.backfill ? wall.backfill->extent : wall.foundation.extent, 1.8 * size);
    double widest = 0;
    ModelSize count;
    for (const WallSpec::Course& course : wall.courses) {
        const double columns = parts_in(course.width, size);
        const double rows = parts_in(course.height, size);
        widest = std::max(widest, columns);
        count.solids += stations * rows * (columns + (wall.backfill ? behind : 0));
        if (course.parts.mesh) count.membranes += 4 * stations * (rows + columns) + 3 * bays * rows * columns;
    }
    if (wall.backfill)
        count.solids +=
            stations * behind * std::max(wall.backfill->rise_at(wall.backfill->extent), 0.0) / (3 * size);
    if (wall.foundation.material) {
        count.solids += stations * parts_in(wall.foundation.depth, 2.2 * size) *
                        (parts_in(wall.foundation.extent, 2.2 * size) + widest + behind);
    }
    return count;
}

void generate(const WallSpec& wall, Model& model) {
    WallLayout layout{wall, design::check_wall(wall)};
    WallGrid grid(wall, model, layout);
    if (wall.foundation.material)
        model.stages.emplace_back(StagePlan{.name = "ground", .gravity = true, .sets_datum = true});
    const std::size_t first_stage = model.stages.size();
    add_wall_ground(wall, grid, first_stage, model);
    for (int i = 0; i < static_cast<int>(wall.courses.size()); ++i) add_course(wall, grid, i, model, layout);
    add_wall_joints(wall, grid, first_stage, model);
    hold_ends(wall, layout, model);
    add_wall_loads(model, layout, grid.section().position(grid.crest_column(), grid.section().last_row()).x);
    model.wall = std::move(layout);
    // Thin layers add to the depth in elements, and the slowest motion, the stone's slump, has its own ramp.
    if (!wall.meshing.even) model.ramp_scale = 0.6;
    model.runaway = 0.25 * wall.height();
}

}  // namespace jakago
