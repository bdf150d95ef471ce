#include <fmt/core.h>

#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/models/basket/row.hpp"
#include "host/models/basket/slack.hpp"
#include "host/models/wall/construction.hpp"
#include "host/models/wall/structure.hpp"
#include "host/models/wall/ties.hpp"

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

void add_bays(const WallGrid& grid, int index, const Lattice& course, WallLayout& layout) {
    const WallPlan& plan = grid.plan();
    const WallPlan::Run& run = grid.meshed_run(index);
    const std::vector<int> partitions = run.partitions();
    for (std::size_t p = 0; p + 1 < partitions.size(); ++p) {
        const auto end = std::ranges::upper_bound(run.ends, partitions[p]);
        Bay bay{grid.wall().courses[index].number,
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

void add_course(const WallSpec& wall, WallGrid& grid, int index, std::size_t stage, Model& model,
                WallLayout& layout) {
    const Lattice course = grid.meshed_course(index);
    const WallPlan::Run& run = grid.meshed_run(index);
    const int number = wall.courses[index].number;
    const int tier = wall.courses[index].tier;
    const BasketParts& parts = wall.courses[index].parts;
    const TiePattern ties = ties_of(wall, grid, index);
    add_baskets(parts, {course, run.ends, run.diaphragms, stage}, model);
    if (wall.ties) add_ties(*wall.ties, ties, course, stage, model);
    add_bays(grid, index, course, layout);
    if (wall.tallest == 0 || number == layout.spec.courses.back().number)
        layout.lids.push_back({course.side(2, true), stage, wall.tallest > 0 ? index : tier});

    add_nodes(model.groups["wall"], course);
    add_nodes(model.groups[fmt::format("course{}", number)], course);
    append(model.groups["face"].facets, course.side(0, false));
    for (const bool above : {true, false}) {
        std::vector<Facet>& facets = model.groups[above ? "crest" : "base"].facets;
        for (int cell = course.low()[1]; cell < course.high()[1]; ++cell) {
            if (grid.next_course(index, cell, above) >= 0) continue;
            const Lattice slice = course.slice(1, cell, cell + 1);
            if (!above || tier + 1 == wall.tiers()) append(facets, slice.side(2, above));
            for (int column = course.low()[0]; above && wall.ground && column < course.high()[0]; ++column) {
                if (grid.fill_of({column, cell, course.high()[2]}) == WallGrid::Fill::air)
                    append(grid.other_tops, slice.slice(0, column, column + 1).side(2, true));
            }
        }
    }
    if (stage == model.stages.size())
        model.stages.emplace_back(StagePlan{
            .name = wall.tallest > 0 ? fmt::format("level {:g} m", layout.spec.laid_courses()[index].bottom)
                                     : fmt::format("course {}", number),
            .gravity = true});
    Stage& filling = model.stages[stage];
    filling.starts_unbalanced = parts.pretension > 0;
    filling.least_ramp = std::max(filling.least_ramp, grid.sizes().filling_steps(wall.courses[index]));
}

/// Backfill presses a slack back flat, so only the face has a belly, and the back of a free-standing wall.
void fill_out_slack(const WallSpec& wall, WallGrid& grid, Model& model, WallLayout& layout) {
    const auto measure = [&](double sign) {
        for (Bay& bay : layout.bays) {
            const Point outward = bay.outward(model.coordinates);
            bay.belly.resize(bay.rows.size() * bay.rows[0].size());
            auto belly = bay.belly.begin();
            for (const std::vector<Index>& row : bay.rows) {
                for (const Index node : row) *belly++ += sign * dot(model.coordinates[node], outward);
            }
        }
    };
    measure(-1);
    for (int index = 0; index < std::ssize(wall.courses); ++index) {
        const WallSpec::Course& course = wall.courses[index];
        if (grid.meshed_run(index).ends.empty()) continue;
        const TiePattern ties = ties_of(wall, grid, index);
        std::vector<SlackSide> sides(wall.backfill ? 1 : 2,
                                     {grid.course(index), 0, false, grid.sizes().skin(course).layers,
                                      grid.meshed_run(index).partitions(), ties.stations, ties.rows});
        sides.back().high = !wall.backfill;
        const WallSection::Block& block = grid.section().courses()[index];
        for (SlackSide& side : sides) {
            for (int row = block.bottom; row <= block.top; ++row)
                side.first_edge.push_back(
                    grid.plan().place(grid.section().position(side.high ? block.back : block.front, row),
                                      grid.plan().run(index).ends.front()));
        }
        fill_out(sides, course.parts.slack, model);
    }
    measure(1);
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
    if (normal.x * normal.y != 0) model.parts.push_back(std::move(links));
}

/// What lies below the toe was there before the wall. If it came later, the ground would heave, and hide its
/// settlement.
std::optional<Water> groundwater_of(const WallSpec& wall) {
    if (!wall.water || wall.foundation.is_rigid) return {};
    const design::Polyline table = wall.water_table();
    return Water{design::envelope(table, {{0, 0}}, false, table.front().x - 1, table.back().x + 1),
                 wall.water->unit_weight};
}

/// Two of the smallest stones.
double patch_radius_of(const WallSpec& wall) {
    double radius = unlimited;
    for (const WallSpec::Course& course : wall.courses)
        radius = std::min(radius, 2 * stone_size_of(course.parts.infill));
    return radius;
}

}  // namespace

void generate(const WallSpec& described, Model& model) {
    require_one_ground(described);
    WallLayout layout{{described, design::check_wall(described)}};
    const WallSpec wall = as_laid(described);
    WallGrid grid(wall, model, layout);
    if (grid.has_ground())
        model.stages.emplace_back(
            StagePlan{.name = "ground", .gravity = true, .sets_datum = true, .water = groundwater_of(wall)});
    const Construction order(wall, grid, model);
    add_wall_ground(wall, grid, order, model);
    for (const int i : order.courses_in_order()) {
        add_course(wall, grid, i, order.stage_of_course(i), model, layout);
        order.add_lifts(i, model);
    }
    for (const NodalMove& shore : model.stages[0].moves) model.stages[shore.end_stage].removes = true;
    // The datum is exact, and so is the finished wall, which must be shown to stand.
    for (std::size_t i = order.stage_of_course(0); i + 1 < model.stages.size(); ++i)
        model.stages[i].is_interim =
            grid.sizes().is_coarsened() && !model.solver.newton && !model.solver.frozen;
    add_wall_joints(wall, grid, order, model);
    fill_out_slack(wall, grid, model, layout);
    const std::vector<std::size_t> bed = lay_apron(grid, layout, model);
    hold_ends(wall, layout, model);
    add_wall_loads(grid, bed, model, layout);
    if (model.partition.is_cut()) {
        add_hinges(model);
        cut_out(grid.stretch(), model, layout);
    }
    model.instruments = std::make_shared<Wall>(std::move(layout));
    model.gains_from_coarse_space = model.surface_drains = true;
    model.mirrors_hinges = wall.one_bay;
    model.patch_radius = patch_radius_of(wall);
    // Thin layers add to its depth in elements, and its slowest motion, the stone's slump, has a ramp of its
    // own.
    if (grid.sizes().is_graded()) model.ramp_scale = 0.6 * grid.sizes().ramp_fraction();
    model.span = wall.height();
}

}  // namespace jakago
