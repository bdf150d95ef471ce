// What walls and single baskets have in common: what they are made of, and how they are meshed.
#pragma once

#include "host/scene/readers.hpp"

namespace jakago {

struct BarSpec {
    Material material;
    double area = 0;
};

/// The baskets of a course, or a single one.
struct BasketParts {
    std::optional<Material> mesh;
    Material infill;
    std::optional<BarSpec> frame;
    double slack = 0;       ///< how much longer the exposed panels are than their frames, as a strain
    double pretension = 0;  ///< the force per width that pulls the mesh taut, along the row, as it is filled
};

/// What the scene's groups ask of the grid of a wall or a basket.
struct KeptLines {
    std::array<std::vector<double>, 3> lines = {};   ///< across, along and up
    std::vector<std::array<double, 2>> loaded = {};  ///< across
    bool has_own_bounds =
        false;  ///< whether any line is the group's own, and not at a multiple of the elements' size

    const std::vector<double>& operator[](int axis) const { return lines[axis]; }
    std::vector<double>& operator[](int axis) { return lines[axis]; }

    void add_bounds(int axis, const std::vector<double>& bounds) {
        lines[axis].insert(lines[axis].end(), bounds.begin(), bounds.end());
        has_own_bounds = has_own_bounds || !bounds.empty();
    }
};

/// How the mesh of a wall or a basket is laid out, beyond what its scene says.
struct Meshing {
    bool full_grid = false;  ///< whether every line runs through the whole model
    double scale = 1;        ///< of the sizes that do not follow `element_size`; less for a refined solution
    KeptLines kept = {};     ///< those that bound the scene's groups
};

/// Multiples of `spacing` after `start`. One that would leave a sliver before `end` is dropped.
std::vector<double> cuts_between(double start, double end, double spacing);

BarSpec read_bar(Table& table, const Materials& materials);

/// What the table leaves out is as in `usual`, if there is one.
BasketParts read_basket_parts(Table& table, const Materials& materials, const BasketParts* usual = nullptr);

}  // namespace jakago
