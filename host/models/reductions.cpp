#include "host/models/reductions.hpp"

namespace jakago::design {

std::vector<Reduction> reductions_in(const Model& model, const Outcome& outcome) {
    std::vector<Reduction> all;
    bool shaken = false;
    for (std::size_t i = 0; i < outcome.stages.size(); ++i) {
        const Stage& stage = model.stages[i];
        const bool shaken_here = stage.seismic ? norm(*stage.seismic) > 0 : shaken;
        if (!stage.finds_safety) shaken = shaken_here;
        if (const auto& bracket = outcome.stages[i].safety; bracket && bracket->stable > 0)
            all.push_back({i, shaken_here, bracket->factor()});
    }
    return all;
}

std::vector<Check> reduction_checks(const Model& model, const Outcome& outcome, const Code& code,
                                    const SlipSection& section) {
    const bool undrained = std::ranges::any_of(
        section.regions, [](const Region& region) { return is_undrained(region.material); });
    std::vector<Check> checks;
    for (const auto& [stage, shaken, factor] : reductions_in(model, outcome)) {
        if (const double limit = code.required_reduction(shaken, undrained); limit > 0)
            checks.push_back({shaken ? by_reduction_shaken : by_reduction, factor, limit});
    }
    return checks;
}

}  // namespace jakago::design
