#include "host/model/generators.hpp"
#include "host/model/patch.hpp"

namespace jakago {

ModelSize size_of(const TunnelSpec& tunnel) {
    return {.solids = static_cast<double>(tunnel.around) * tunnel.outward};
}

/// Rays run from the wall to the square, and elements grow along them in proportion to the radius.
void generate(const TunnelSpec& tunnel, Model& model) {
    const double sector = std::numbers::pi / 2 / tunnel.around;
    const Patch patch(tunnel.outward, tunnel.around, [&](int ring, int ray) {
        const Point direction{std::sin((tunnel.around - ray) * sector), std::sin(ray * sector), 0};
        const double reach = tunnel.extent / std::max(direction.x, direction.y) / tunnel.radius;
        return model.add_node(tunnel.radius * std::pow(reach, static_cast<double>(ring) / tunnel.outward) *
                              direction);
    });
    patch.add_quads(model.groups["all"]);
    patch.add_side(model.groups["wall"], 0, false);
    patch.add_side(model.groups["xmax"], 0, true, 0, tunnel.around / 2);
    patch.add_side(model.groups["ymax"], 0, true, tunnel.around / 2);
    patch.add_side(model.groups["ymin"], 1, false);
    patch.add_side(model.groups["xmin"], 1, true);
    model.groups["springline"].nodes = {patch.node(0, 0)};
    model.groups["crown"].nodes = {patch.node(0, tunnel.around)};

    const int ray = static_cast<int>(std::lround(tunnel.bolt_angle / sector));
    for (int ring = 0; ring < tunnel.outward && tunnel.bolt_length > 0; ++ring) {
        const Line piece{patch.node(ring, ray), patch.node(ring + 1, ray)};
        const double middle = norm(model.coordinates[piece[0]] + model.coordinates[piece[1]]) / 2;
        if (ring == 0 || middle < tunnel.radius + tunnel.bolt_length)
            model.groups["bolt"].lines.push_back(piece);
    }
    model.runaway = tunnel.radius / 2;
}

}  // namespace jakago
