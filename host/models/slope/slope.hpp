#pragma once

#include "host/design/sheet.hpp"
#include "host/report/structure.hpp"

namespace jakago {

/// The toe is at the origin, and the slope rises toward +x.
struct SlopeSpec {
    /// The soil above a line, and below the layer before it.
    struct Layer {
        Material material;
        design::Polyline base;
    };

    double height = 0, run = 0, element_size = 0;
    double crest = 0, toe = 0, depth = 0;  ///< how far the ground reaches behind, ahead and below
    Material soil, foundation;             ///< above and below the toe, where no layer is
    bool is_rough = true;                  ///< its base
    std::vector<Layer> layers;

    std::vector<GroupSpec> groups;  ///< the scene's, which the mesh follows
    double size_for_groups = 0;     ///< the elements' size, before any refinement

    std::optional<design::Code> code;  ///< none if the scene sets no requirement
    design::Action loads = design::Action::permanent;
    design::SlipSettings slip;
    design::Notation notation;
};

ModelSize size_of(const SlopeSpec& slope);
void generate(const SlopeSpec& slope, Model& model);
void halve(SlopeSpec& slope);

/// The columns lean with the face, and are given as fractions of the way to the back. Rows are shares of the
/// height.
struct SlopeGrid {
    std::vector<double> columns, rows;
    std::vector<double> ahead, below;  ///< the x and the y of the foundation's lines, which end at 0

    bool operator==(const SlopeGrid&) const = default;
};

SlopeGrid even_grid(const SlopeSpec& slope, double size);
/// It passes through the bounds of the groups, and is finer under loads.
SlopeGrid grid_of(const SlopeSpec& slope);

std::shared_ptr<Structure> slope_structure(const SlopeSpec& slope);

/// Its loads are on groups, so it is meshed to find them.
ClassicalChecks check_slope(const Scene& scene);

}  // namespace jakago
