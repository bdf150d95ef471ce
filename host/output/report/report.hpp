#pragma once

#include "host/output/assessment.hpp"
#include "host/output/report/page.hpp"
#include "host/solve/load_curve.hpp"

namespace jakago::report {

/// `mechanism` is that of the last safety stage.
std::string of_run(const Scene& scene, const Model& model, const Outcome& outcome,
                   const std::optional<Picture>& mechanism);

/// The wall's own parts of it.
void add_wall_design(Page& page, const WallLayout& layout, const Assessment& found);
void add_wall_forces(Page& page, const WallLayout& layout, const Outcome& outcome);
std::vector<std::string> wall_assumptions(const Scene& scene, const WallSpec& wall);

inline Plot plot_of(const LoadCurve& curve, const std::string& title) {
    return {title, {"strain, %", 100}, {"stress, kPa", 1e-3}, {{"", curve.strain, curve.stress}}};
}

/// For a frame dam or a stiffened plate.
void add_steel_curves(Page& page, const Model& model, const Outcome& outcome);

/// The dimensioned section, as SVG.
std::string section_drawing(const design::Design& design);

/// The scene as it was written, and how it was changed.
void add_inputs(Page& page, const Scene& scene);

}  // namespace jakago::report
