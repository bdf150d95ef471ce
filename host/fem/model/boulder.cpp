// A boulder is an elastic ball, or in plane strain a cylinder, that may touch every other part.
#include <fmt/core.h>

#include "host/fem/model/lattice.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/scene_tables.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

/// It is far stiffer than soil or mesh. A real rock's modulus would only shorten the time step.
constexpr ElasticSpec boulder_elasticity{1e9, 0.25};
constexpr int boulder_divisions = 6;

/// Maps the cube from −1 to 1 onto the unit ball.
Point rounded(const Point& p) {
    const auto along = [](double own, double a, double b) {
        return own * std::sqrt(1 - (a * a + b * b) / 2 + square(a * b) / 3);
    };
    return {along(p.x, p.y, p.z), along(p.y, p.z, p.x), along(p.z, p.x, p.y)};
}

Group mesh_boulder(const BoulderSpec& boulder, Model& model) {
    constexpr int n = boulder_divisions;
    const auto first = static_cast<Index>(model.coordinates.size());
    const Lattice lattice({0, 0, 0}, {n, n, n}, [=](const Lattice::Place& at) {
        return first + at[0] + (n + 1) * (at[1] + (n + 1) * at[2]);
    });
    for (int i = 0; i < (n + 1) * (n + 1) * (model.plane ? 1 : n + 1); ++i) {
        const auto place = [](int index) { return 2.0 * (index % (n + 1)) / n - 1; };
        const Point in_cube{place(i), place(i / (n + 1)), model.plane ? 0 : place(i / (n + 1) / (n + 1))};
        model.add_node(boulder.centre + boulder.diameter / 2 * rounded(in_cube));
    }
    Group group;
    if (model.plane) {
        group.quads = lattice.side(2, false);
        for (Quad& quad : group.quads) std::ranges::reverse(quad);
    } else {
        group.bricks = lattice.bricks();
    }
    return group.complete();
}

void add_boulder(const Scene& scene, std::size_t index, Model& model, Diagnostics& diagnostics) {
    const BoulderSpec& boulder = scene.stages[index].boulder.value();
    std::string name = "boulder";
    for (int number = 2; model.groups.contains(name); ++number) name = fmt::format("boulder{}", number);
    const auto is_inside = [&](const Point& at) {
        return norm(at - boulder.centre) < 0.499 * boulder.diameter;
    };
    if (std::ranges::any_of(model.parts, [&](const Part& part) {
            return std::ranges::any_of(part.set.nodes,
                                       [&](Index node) { return is_inside(model.coordinates[node]); });
        }))
        diagnostics.error(scene.stages[index].place +
                          " has a boulder that starts inside the model. Move its centre.");
    for (std::size_t node = 0; !model.plane && node < model.held.size(); ++node) {
        if (model.held[node] != std::array{false, true, false} ||
            norm(model.coordinates[node] - boulder.centre) > 2 * boulder.diameter)
            continue;
        diagnostics.warn(scene.stages[index].place +
                         " has a boulder within two diameters of a plane of symmetry. Its mirror image "
                         "strikes too, so make the model longer.");
        break;
    }
    const Group& group = model.groups[name] = mesh_boulder(boulder, model);

    Part part = solid_part({name, boulder_elasticity}, model);
    for (const Brick& brick : group.bricks) add_cell(part, brick);
    for (const Quad& quad : group.quads) add_cell(part, quad);
    double volume = 0;
    for (const double size : model.sizes(part)) volume += size;
    part.weight = gravity * boulder.mass / volume;
    part.is_boulder = true;
    part.first_stage = part.end_stage = model.stages.size() + index;
    for (std::size_t next = index; next < scene.stages.size() && scene.stages[next].plan.dynamics; ++next)
        ++part.end_stage;

    ContactRule rule{.name = name, .friction = boulder.friction, .skips_supported = !scene.kind->needs_parts};
    rule.nodes[0] = rule.nodes[1] = mask_of(model, group.nodes);
    rule.nodes[1].flip();
    model.contacts.insert(model.contacts.begin(), std::move(rule));
    model.parts.push_back(std::move(part));
}

}  // namespace

void add_boulders(const Scene& scene, Model& model, Diagnostics& diagnostics) {
    for (std::size_t index = 0; index < scene.stages.size(); ++index) {
        if (scene.stages[index].boulder) add_boulder(scene, index, model, diagnostics);
    }
}

}  // namespace jakago
