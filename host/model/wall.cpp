#include <fmt/core.h>

#include "host/model/baskets.hpp"
#include "host/model/generators.hpp"
#include "host/model/parts.hpp"
#include "host/model/spacing.hpp"
#include "host/model/wall_grid.hpp"

namespace jakago {
namespace {

using Block = WallSection::Block;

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

void hold_side(Model& model, const Lattice& lattice, int axis, bool high, const std::array<bool, 3>& axes) {
    model.hold(Group{.facets = lattice.side(axis, high)}.complete().nodes, axes);
}

void add_soil(const Material& material, const Lattice& lattice, const char* group, Model& model) {
    Part soil = solid_part(material, model);
    soil.first_stage = model.stages.size();
    for (const Brick& brick : lattice.bricks()) add_cell(soil, brick);
    model.parts.push_back(std::move(soil));
    add_nodes(model.groups[group], lattice);
    hold_side(model, lattice, 0, true, {true, false, false});
}

void add_foundation(const WallSpec& wall, WallGrid& grid, Model& model) {
    const WallSection& section = grid.section();
    Block block{0, section.last_column(), 0, section.ground_row()};
    if (!wall.foundation.material) block.front = section.courses().front().front;
    const Lattice ground = grid.lattice(WallGrid::soil, block);
    hold_side(model, ground, 2, false, {true, true, true});
    if (wall.foundation.material) {
        add_soil(*wall.foundation.material, ground, "foundation", model);
        hold_side(model, ground, 0, false, {true, false, false});
        model.stages.emplace_back(StagePlan{.name = "ground", .gravity = true, .sets_datum = true});
    } else {
        add_nodes(model.groups["foundation"], ground);
    }
}

/// Ties run from face to back, between the nodes nearest to even spacings in each cell of the basket.
void add_ties(const WallSpec::Ties& ties, const WallGrid& grid, const Lattice& course, Model& model) {
    const auto spread = [](int low, int high, double parts) {
        const int count = static_cast<int>(std::min<double>(parts, high - low));
        std::vector<int> lines;
        for (int i = 1; i < count; ++i) {
            // Halves are rounded away from the middle, which keeps the pattern symmetric.
            const double offset = static_cast<double>(std::min(i, count - i)) * (high - low) / count;
            const int step = static_cast<int>(std::ceil(offset - 0.5));
            lines.push_back(2 * i <= count ? low + step : high - step);
        }
        return lines;
    };
    Part part = bar_part(ties.bar.material, ties.bar.area, true);
    part.first_stage = model.stages.size();
    const std::vector<int> partitions = grid.partitions();
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        const double span = grid.stations()[partitions[p + 1]] - grid.stations()[partitions[p]];
        for (const int station :
             spread(partitions[p], partitions[p + 1], std::max(2.0, std::round(span / ties.spacing)))) {
            for (const int row : spread(course.low()[2], course.high()[2], ties.levels + 1)) {
                add_cell(part, Line{course.node({course.low()[0], station, row}),
                                    course.node({course.high()[0], station, row})});
            }
        }
    }
    if (!part.set.nodes.empty()) model.parts.push_back(std::move(part));
}

std::vector<Bay> bays_of(const WallGrid& grid, const Lattice& course) {
    std::vector<Bay> bays;
    const std::vector<int> partitions = grid.partitions();
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        Bay& bay = bays.emplace_back();
        for (int row = course.low()[2]; row <= course.high()[2]; ++row) {
            std::vector<Index>& nodes = bay.rows.emplace_back();
            for (int station = partitions[p]; station <= partitions[p + 1]; ++station) {
                nodes.push_back(course.node({course.low()[0], station, row}));
            }
        }
    }
    return bays;
}

void add_course(const WallSpec& wall, WallGrid& grid, int index, Model& model, WallLayout& layout) {
    const WallSection& section = grid.section();
    const Block& block = section.courses()[index];
    const Lattice course = grid.lattice(index, block);
    add_baskets(wall.baskets,
                {course, grid.basket_ends(), grid.diaphragms(), section.backward(), model.stages.size()},
                model);
    if (wall.ties) add_ties(*wall.ties, grid, course, model);
    append(layout.bays, bays_of(grid, course));
    layout.lids.push_back({course.side(2, true), model.stages.size()});

    add_nodes(model.groups["wall"], course);
    add_nodes(model.groups[fmt::format("course{}", index + 1)], course);
    append(model.groups["face"].facets, course.side(0, false));
    model.groups["crest"].facets = layout.lids.back().facets;
    if (index == 0) model.groups["base"].facets = course.side(2, false);

    if (wall.backfill) {
        const Lattice layer =
            grid.lattice(WallGrid::soil, {block.back, section.last_column(), block.bottom, block.top});
        add_soil(wall.backfill->material, layer, "backfill", model);
        model.groups["surface"].facets = layer.side(2, true);
    }
    model.stages.emplace_back(StagePlan{.name = fmt::format("course {}", index + 1), .gravity = true});
}

}  // namespace

ModelSize size_of(const WallSpec& wall) {
    const double size = wall.element_size;
    const double bay = std::min({wall.length, wall.basket_length, wall.diaphragm_spacing});
    const double bays = std::max(1.0, wall.length / bay);
    const double stations = bays * parts_in(bay, size);
    // Graded soil has about half the elements of an even mesh, each way.
    const double behind =
        parts_in(wall.backfill ? wall.backfill->extent : wall.foundation.extent, 1.5 * size);
    double widest = 0;
    ModelSize count;
    for (const WallSpec::Course& course : wall.courses) {
        const double columns = parts_in(course.width, size);
        const double rows = parts_in(course.height, size);
        widest = std::max(widest, columns);
        count.solids += stations * rows * (columns + (wall.backfill ? behind : 0));
        if (wall.baskets.mesh) count.membranes += 4 * stations * (rows + columns) + 3 * bays * rows * columns;
    }
    if (wall.foundation.material) {
        count.solids += stations * parts_in(wall.foundation.depth, 2 * size) *
                        (parts_in(wall.foundation.extent, 2 * size) + widest + behind);
    }
    return count;
}

void generate(const WallSpec& wall, Model& model) {
    WallGrid grid(wall, model);
    WallLayout layout{-grid.section().backward(), {}, {}};
    add_foundation(wall, grid, model);
    const std::size_t first_stage = model.stages.size();
    for (int i = 0; i < static_cast<int>(wall.courses.size()); ++i) add_course(wall, grid, i, model, layout);
    add_wall_joints(wall, grid, first_stage, model);
    if (wall.backfill && wall.backfill->surcharge > 0) {
        Stage stage(StagePlan{.name = "surcharge"});
        add_traction(model, model.groups["surface"].facets, {0, 0, -wall.backfill->surcharge}, stage);
        model.stages.push_back(std::move(stage));
    }

    // The ends are planes of symmetry, so the model stands for a part of a longer wall.
    for (std::size_t node = 0; node < model.coordinates.size(); ++node) {
        const double y = model.coordinates[node].y;
        if (y == grid.stations().front() || y == grid.stations().back()) model.held[node][1] = true;
    }
    model.wall = std::move(layout);
    model.runaway = 0.25 * wall.height();
}

}  // namespace jakago
