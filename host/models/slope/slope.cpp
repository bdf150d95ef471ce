// A slope's mesh, its groups and its soils.
#include "host/models/slope/slope.hpp"

#include <fmt/core.h>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/models/slope/slabs.hpp"

namespace jakago {
namespace {

/// It is finest round the ground that is not level, the loads and the reinforcement.
SlabPlan grading_of(const SlopeSpec& slope) {
    const Ground& ground = slope.ground;
    const double relief = ground.relief();
    Stretching along{unlimited, -unlimited, relief};
    const auto hold = [&](double from, double to) {
        along = {std::min(along.low, from - relief / 2), std::max(along.high, to + relief / 2), relief};
    };
    for (std::size_t i = 1; i < ground.surface.size(); ++i) {
        if (ground.surface[i].y != ground.surface[i - 1].y)
            hold(ground.surface[i - 1].x, ground.surface[i].x);
    }
    for (const Ground::Load& load : ground.loads) hold(load.from, load.to);
    for (const design::Reinforcement& layer : ground.reinforcement) hold(layer.from.x, layer.to.x);
    if (along.low > along.high || slope.bank) hold(ground.surface.front().x, ground.surface.back().x);
    const auto [lowest, highest] = std::ranges::minmax(ground.surface, {}, &Planar::y);
    return {{}, {}, {}, slope.element_size, along, {lowest.y - relief / 2, highest.y, relief}};
}

SlabPlan plan_of(const SlopeSpec& slope) {
    SlabPlan plan = grading_of(slope);
    const auto [left, right, bottom] = slope.window;
    plan.regions = slope.ground.regions(slope.window);
    for (const design::Reinforcement& layer : slope.ground.reinforcement)
        plan.lines.push_back({layer.from, layer.to});
    for (const Ground::Load& load : slope.ground.loads)
        plan.breaks.insert(plan.breaks.end(), {load.from, load.to});
    if (slope.bank) plan.lines.push_back({Planar{left, 0}, {right, 0}});
    std::array<std::vector<double>, 2> corners;
    for (const design::Region& region : plan.regions) {
        for (const Planar& at : region.outline)
            std::tie(corners[0].emplace_back(), corners[1].emplace_back()) = std::pair(at.x, at.y);
    }
    std::ranges::for_each(corners, std::ranges::sort);
    for (const GroupSpec& group : slope.groups) {
        const auto lines = [&](int axis) {
            return lines_for_bounds(group.low[axis], group.high[axis], corners[axis], slope.size_for_groups,
                                    group.is_loaded_along(axis));
        };
        std::ranges::copy(lines(0), std::back_inserter(plan.breaks));
        for (const double level : lines(1))
            plan.lines.push_back({Planar{slope.window.left, level}, {slope.window.right, level}});
    }
    return plan;
}

/// Soil that gains strength with depth is in bands, each with the strength at its elements' mean level.
void add_soils(const SlabPlan& plan, const SlabMesh& mesh, Model& model) {
    struct Band {
        Material soil;
        std::vector<Quad> quads = {};
        double gained = 0;
    };
    std::map<std::pair<std::string, long>, Band> bands;
    for (const auto& [quad, region] : mesh.cells) {
        const Material& soil = region->material;
        const double level = centre_of(model, quad).y;
        const long row =
            soil.cohesion_gained_at(level) > 0
                ? 1 + std::lround((plan.up.measure(soil.gain_from) - plan.up.measure(level)) / plan.size)
                : 0;
        Band& band = bands.try_emplace({soil.name, row}, Band{soil}).first->second;
        band.quads.push_back(quad);
        band.gained += soil.cohesion_gained_at(level);
    }
    for (auto& [key, band] : bands) {
        if (auto* law = std::get_if<MohrCoulombSpec>(&band.soil.law))
            law->cohesion += band.gained / static_cast<double>(band.quads.size());
        Part& part = model.parts.emplace_back(solid_part(band.soil, model));
        for (const Quad& quad : band.quads) add_cell(part, quad);
    }
}

void add_boundary(const SlopeSpec& slope, const SlabPlan& plan, const SlabMesh& mesh, Model& model) {
    const design::Polyline base = slope.ground.base(slope.window);
    const bool has_front = !slope.bank || slope.bank->depth > 0;
    for (const Line& edge : mesh.boundary) {
        const Point way = unit(model.coordinates[edge[1]] - model.coordinates[edge[0]]);
        const Point outside = centre_of(model, edge) + plan.snap() * Point{way.y, -way.x, 0};
        const bool is_upright = std::abs(way.x) < 1e-9;
        const std::string name = is_upright && has_front && outside.x < slope.window.left ? "xmin"
                                 : is_upright && outside.x > slope.window.right           ? "xmax"
                                 : outside.y < design::height_at(base, outside.x)         ? "ymin"
                                                                                          : "surface";
        model.groups[name].add_edge(edge);
        if (slope.bank && name == "surface")
            model.groups[way.y < -1e-9 ? "face" : outside.x > 0 ? "crest" : "floor"].add_edge(edge);
    }
    // Ground that thins out on the bedrock has no side.
    const std::vector<Index> nodes = model.groups.at("ymin").complete().nodes;
    const auto [first, last] =
        std::ranges::minmax(nodes, {}, [&](Index node) { return model.coordinates[node].x; });
    if (has_front) model.groups["xmin"].nodes.push_back(first);
    model.groups["xmax"].nodes.push_back(last);
}

/// A flat element is stiff, so relaxation gives its nodes a great mass, and the ground is slower by as much.
double mean_aspect(const SlabMesh& mesh, const Model& model) {
    double sum = 0;
    for (const auto& [quad, region] : mesh.cells) {
        const Point first = model.coordinates[quad[2]] - model.coordinates[quad[0]];
        const Point second = model.coordinates[quad[3]] - model.coordinates[quad[1]];
        sum += (dot(first, first) + dot(second, second)) / (2 * norm(cross(first, second)));
    }
    return sum / static_cast<double>(mesh.cells.size());
}

void mesh_ground(const SlopeSpec& slope, Model& model) {
    const SlabPlan plan = plan_of(slope);
    const SlabMesh mesh = mesh_slabs(plan, model);
    std::set<const design::Region*> meshed;
    for (const auto& [quad, region] : mesh.cells) {
        meshed.insert(region);
        model.groups["all"].quads.push_back(quad);
        if (slope.bank)
            model.groups[centre_of(model, quad).y > 0 ? "bank" : "foundation"].quads.push_back(quad);
    }
    for (const design::Region& region : plan.regions) {
        if (!meshed.contains(&region) && design::area_of(region.outline) > plan.size * plan.snap() / 10)
            throw InputError(
                fmt::format("The \"{}\" at ({:g}, {:g}) is upright, and under a hundredth of an element "
                            "wide. Give a smaller model.element_size.",
                            region.material.name, region.outline[0].x, region.outline[0].y));
    }
    model.ramp_scale = std::min(mean_aspect(mesh, model), 10.0);
    add_soils(plan, mesh, model);
    add_boundary(slope, plan, mesh, model);
    for (std::size_t i = 0; i < slope.ground.reinforcement.size(); ++i) {
        model.groups[reinforcement_group(i)].lines = mesh.lines[i];
        if (!mesh.lines[i].empty()) model.groups["connections"].nodes.push_back(mesh.lines[i][0][0]);
    }
    if (slope.bank)
        model.groups["toe"].nodes = {std::ranges::min(model.groups.at("face").complete().nodes, {},
                                                      [&](Index node) { return model.coordinates[node].y; })};
}

/// In a dynamic stage the face may flow onto the ground in front. On a smooth floor the toe slides away
/// instead.
void add_ground_contact(const SlopeSpec& slope, Model& model) {
    const auto soil = soil_of(slope.ground.material);
    const bool is_on_the_floor = slope.bank && slope.bank->depth == 0;
    if (!soil || (is_on_the_floor && !slope.is_rough)) return;
    const std::vector<bool> all(model.coordinates.size(), true);
    model.contacts.push_back({.name = "soil friction",
                              .nodes = {all, all},
                              .friction = std::tan(soil->friction),
                              .adhesion = soil->cohesion,
                              .replaces_links = true,
                              .skips_supported = true});
    if (!is_on_the_floor) return;
    const double end = -20 * slope.ground.relief();
    const Index heel = std::ranges::max(model.groups.at("ymin").complete().nodes);
    model.rigid_sides.push_back(
        {{{{0, 0, 0}, {end, 0, 0}, {end, 0, 1}, {0, 0, 1}}}, heel, slope.element_size});
}

}  // namespace

ModelSize size_of(const SlopeSpec& slope) {
    const auto parts = [&](double length) { return parts_in(length, slope.element_size); };
    if (slope.is_plain) {
        const auto [height, run, crest, toe, depth] = slope.bank.value();
        return {.solids = parts(run + crest) * parts(height) +
                          (depth > 0 ? parts(depth) * (parts(run + crest) + parts(toe)) : 0)};
    }
    const SlabPlan plan = grading_of(slope);
    const double columns =
        parts(plan.along.measure(slope.window.right) - plan.along.measure(slope.window.left));
    return {.solids = (columns + 2 * static_cast<double>(slope.ground.surface.size())) *
                      parts(plan.up.high - plan.up.measure(slope.window.bottom))};
}

void generate(const SlopeSpec& slope, Model& model) {
    (slope.is_plain ? mesh_bank : mesh_ground)(slope, model);
    model.surface_drains = true;
    model.span = slope.ground.relief();
    add_ground_contact(slope, model);
    model.instruments = slope_structure(slope);
}

void halve(SlopeSpec& slope) {
    slope.element_size /= 2;
}

}  // namespace jakago
