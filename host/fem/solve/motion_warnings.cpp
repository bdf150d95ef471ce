#include "host/fem/solve/motion_warnings.hpp"

#include <fmt/core.h>

#include "host/fem/solve/flow/reshaping.hpp"

namespace jakago {

void examine_motion(const AnalysisState& analysis, Outcome& outcome) {
    constexpr double most_penetration = 0.1;
    constexpr double most_energy_error = 0.05;
    std::vector<std::string>& warnings = outcome.results.warnings;
    outcome.contact_forces = analysis.sliding.forces(*analysis.model, analysis.state);
    outcome.penetration = analysis.sliding.penetration();
    if (outcome.penetration > most_penetration) {
        outcome.results.is_reliable = false;
        warnings.push_back(fmt::format("Bodies in contact overlapped by up to {:.0f}% of an element.",
                                       100 * outcome.penetration));
    }
    outcome.rezoned = share_of(analysis.snapshot(), analysis.rezoning.solids());
    outcome.reshaped = share_of(analysis.snapshot(), reshaped_solids(analysis.snapshot()));
    if (outcome.rezoned > 0) {
        warnings.push_back(
            fmt::format("In {:.2g}% of the solids the mesh was moved through flowing material. Displacements "
                        "there are those of the mesh, and stresses are smeared.",
                        100 * outcome.rezoned));
        if (!analysis.sliding.is_active())
            warnings.back() += " With no contacts, what flows passes through whatever it meets.";
    }
    if (outcome.reshaped > 0) {
        outcome.results.is_reliable = false;
        warnings.push_back(
            fmt::format("{:.2g}% of the solids are crushed out of shape. They keep their mass, but their "
                        "place and their stress are not to be relied on.",
                        100 * outcome.reshaped));
    }
    for (const StageOutcome& stage : outcome.stages) {
        if (!stage.energy || !(analysis.sliding.is_active() || analysis.rezoning.has_begun())) continue;
        const double error = std::abs(stage.energy->error()) / std::max(stage.energy->size(), 1.0);
        if (error <= most_energy_error) continue;
        outcome.results.is_reliable = false;
        warnings.push_back(fmt::format("The energy of the stage \"{}\" is out of balance by {:.0f}%.",
                                       stage.name, 100 * error));
    }
}

}  // namespace jakago
