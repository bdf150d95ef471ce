#pragma once

#include "host/design/river.hpp"
#include "host/report/structure.hpp"

namespace jakago {

struct SlopeSpec {
    /// The shorthand for a ground. Its toe is at the origin.
    struct Bank {
        double height = 0, run = 0;
        double crest = 0, toe = 0, depth = 0;  ///< how far the ground reaches behind, ahead and below
    };

    Ground ground;
    std::optional<Bank> bank;  ///< its ground ends where it says, for slip surfaces too
    bool is_plain = false;     ///< a bank with no layers, which a mapped grid can follow
    Ground::Window window{};   ///< what is meshed
    double element_size = 0;
    bool is_rough = true;  ///< its base

    std::vector<GroupSpec> groups;  ///< the scene's, which the mesh follows
    double size_for_groups = 0;     ///< the elements' size, before any refinement

    std::optional<design::Code> code;  ///< none if the scene sets no requirement
    design::Action loads = design::Action::permanent;
    design::SlipSettings slip;
    design::Notation notation;
    std::optional<River> river;
};

ModelSize size_of(const SlopeSpec& slope);
void generate(const SlopeSpec& slope, Model& model);
void halve(SlopeSpec& slope);

/// The group of a layer of reinforcement.
inline std::string reinforcement_group(std::size_t index) {
    return "reinforcement " + std::to_string(index + 1);
}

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
/// On that grid.
void mesh_bank(const SlopeSpec& slope, Model& model);

/// Its ground, as `ClassicalChecks` has it, with no search.
Json sketch_of(const SlopeSpec& slope);

std::shared_ptr<Structure> slope_structure(const SlopeSpec& slope);

/// Its loads are on groups, so it is meshed to find them.
ClassicalChecks check_slope(const Scene& scene);

}  // namespace jakago
