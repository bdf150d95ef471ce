#include "host/fem/model/parts.hpp"
#include "host/models/wall/construction.hpp"
#include "host/models/wall/drainage.hpp"

namespace jakago {
namespace {

/// The weight of the loads on the backfill and the crest. A strip may cover a facet in part.
std::vector<SurfaceWeight> weights_of_loads(const Model& model, const WallLayout& layout,
                                            const WallGrid& grid, bool accidental) {
    const double crest_x = grid.fill_start();
    std::vector<SurfaceWeight> weights;
    const auto cover = [&](const std::vector<Facet>& facets, const WallSpec::Strip& strip) {
        if ((strip.action == design::Action::accidental) != accidental) return;
        for (const Facet& facet : facets) {
            const auto distance = [&](int c) {
                return layout.in_section(facet[c], model.coordinates[facet[c]]).x - crest_x;
            };
            const auto fraction = [&](double at) {
                return std::clamp((at - distance(0)) / (distance(1) - distance(0)), 0.0, 1.0);
            };
            const double from = fraction(strip.from);
            const double to = fraction(strip.to);
            if (strip.pressure * (to - from) <= 0) continue;
            const Corners<double, 4> areas = area_shares(model, facet);
            SurfaceWeight& weight = weights.emplace_back(SurfaceWeight{facet, {}});
            for (int c = 0; c < 4; ++c) {
                const double lever = c == 1 || c == 2 ? from + to : 2 - from - to;
                weight.weights[c] = strip.pressure * (to - from) * lever * areas[c].z;
            }
        }
    };
    const WallSpec& wall = layout.spec;
    cover(model.groups.at("crest").facets, {-unlimited, unlimited, wall.crest_load, wall.crest_action});
    if (wall.backfill) {
        const auto group = model.groups.find("surface");
        const std::vector<Facet> surface =
            group == model.groups.end() ? std::vector<Facet>() : group->second.facets;
        cover(surface, {-unlimited, unlimited, wall.backfill->surcharge, wall.backfill->surcharge_action});
        for (const WallSpec::Strip& strip : wall.backfill->strips) {
            cover(surface, strip);
            cover(grid.other_tops, strip);
        }
    }
    return weights;
}

/// Each node's share of a course's stone, in the cells of one station.
std::map<Index, double> shares_of_slice(WallGrid& grid, int index, int station) {
    const Lattice course = grid.course(index);
    const std::vector<double>& across = grid.section().across();
    const std::vector<double>& up = grid.section().up();
    const auto [front, back, bottom, top] = grid.section().courses()[index];
    std::map<Index, double> shares;
    for (int row = bottom; row < top; ++row) {
        for (int column = front; column < back; ++column) {
            const double fraction = (across[column + 1] - across[column]) / (across[back] - across[front]) *
                                    (up[row + 1] - up[row]) / (up[top] - up[bottom]);
            for (int c = 0; c < 8; ++c)
                shares[course.node({column + c % 2, station + c / 2 % 2, row + c / 4})] += fraction / 8;
        }
    }
    return shares;
}

/// Posts stand in the top course, so the load is spread through its stone, as a uniform horizontal force and
/// a linear vertical one that has the barrier's moment.
std::vector<NodalForce> forces_of_barrier(WallGrid& grid, const Model& model, const WallLayout& layout,
                                          bool accidental) {
    const WallSpec& wall = grid.wall();
    std::vector<NodalForce> forces;
    if (!wall.barrier || (wall.barrier->action == design::Action::accidental) != accidental) return forces;
    for (int cell = grid.stretch().low; cell < grid.stretch().high; ++cell) {
        int top = static_cast<int>(wall.courses.size()) - 1;
        while (!grid.plan().run(top).covers(cell)) --top;
        const WallSpec::Course& course = wall.courses[top];
        const double total =
            wall.barrier->force * (layout.stations[cell + 1].chainage - layout.stations[cell].chainage);
        const std::map<Index, double> shares = shares_of_slice(grid, top, cell);
        Planar centre{};
        for (const auto& [node, fraction] : shares)
            centre = centre + fraction * layout.in_section(node, model.coordinates[node]);
        const double arm =
            course.at(course.front + course.width / 2, course.top()).y + wall.barrier->height - centre.y;
        const auto offset = [&](Index node) {
            return layout.in_section(node, model.coordinates[node]) - centre;
        };
        double inertia = 0;
        for (const auto& [node, fraction] : shares) inertia += fraction * square(offset(node).x);
        for (const auto& [node, fraction] : shares)
            forces.push_back({node, (total * fraction) * (Point{0, 0, arm * offset(node).x / inertia} -
                                                          layout.station(node).inward)});
    }
    return forces;
}

/// Returns whether there were any.
bool add_loading_stage(const char* name, bool accidental, WallGrid& grid, Model& model,
                       const WallLayout& layout) {
    Stage stage(StagePlan{.name = name});
    stage.weights = weights_of_loads(model, layout, grid, accidental);
    stage.forces = forces_of_barrier(grid, model, layout, accidental);
    if (!model.partition.any(stage.weights.size() + stage.forces.size() > 0)) return false;
    model.stages.push_back(std::move(stage));
    return true;
}

Stage undoing(Stage stage, const char* name) {
    stage.name = name;
    for (NodalForce& force : stage.forces) force.force = -force.force;
    for (SurfaceWeight& weight : stage.weights) {
        for (double& at_corner : weight.weights) at_corner = -at_corner;
    }
    return stage;
}

}  // namespace

void add_wall_loads(WallGrid& grid, std::span<const std::size_t> bed, Model& model, WallLayout& layout) {
    const WallSpec& wall = layout.spec;
    add_loading_stage("surcharge", false, grid, model, layout);
    if (wall.pace > 0) {
        take_time(layout, grid.has_ground() ? 1 : 0, model);
    } else if (wall.water) {
        Water water = wall.water->seeps ? drain_wall(grid, model, layout)
                                        : Water{wall.water_table(), wall.water.value().unit_weight};
        model.stages.emplace_back(StagePlan{.name = "water", .water = std::move(water)});
    }
    for (std::size_t layer = 0; layer < bed.size(); ++layer) {
        model.parts[bed[layer]].end_stage = model.stages.size();
        model.stages.emplace_back(StagePlan{.name = fmt::format("scour {}", layer + 1)}).removes = true;
    }
    if (!wall.profile) layout.case_stages.push_back(model.stages.size() - 1);
    if (add_loading_stage("accidental load", true, grid, model, layout))
        model.stages.push_back(undoing(model.stages.back(), "after the accident"));
    if (!wall.earthquake) return;

    const Point pull{-wall.earthquake->x, 0, wall.earthquake->y};
    if (!wall.profile) layout.case_stages.push_back(model.stages.size());
    model.stages.emplace_back(StagePlan{.name = "earthquake", .seismic = pull});
}

}  // namespace jakago
