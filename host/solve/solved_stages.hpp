// Lets one run start from the stages that it has in common with the run before it.
#pragma once

#include "host/solve/analysis.hpp"

namespace jakago {

class SolvedStages {
public:
    /// What solving a stage changes.
    struct Run {
        AnalysisState& analysis;
        RunContext& context;
        std::optional<Bracket>& safety;
    };

    /// It keeps no more stages than fit in `bytes`.
    explicit SolvedStages(double bytes) : room_(bytes) {}

    /// Forgets the stages that this model does not share.
    void turn_to(const Model& model);
    /// Puts the run at the end of the stage, if that is known.
    bool recall(std::size_t stage, const Run& run) const;
    /// For each stage in turn that converged.
    void remember(std::size_t stage, const Run& run);

private:
    struct Entry {
        std::uint64_t digest;
        AnalysisState analysis;  ///< its model may have gone
        Outcome outcome;
        SlipWatch slips;
        std::optional<Bracket> safety;
        double force_floor, travel_floor;
    };

    double room_;
    std::vector<std::uint64_t> digests_;
    std::vector<Entry> entries_;
};

}  // namespace jakago
