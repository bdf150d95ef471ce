// Lets one run start from the stages that it has in common with the run before it.
#pragma once

#include "host/fem/solve/solve.hpp"

namespace jakago {

class SolvedStages {
public:
    /// It keeps no more stages than fit in `bytes`.
    explicit SolvedStages(double bytes) : room_(bytes) {}

    /// As `jakago::solve`. It takes what stages it can from the last model, and keeps the rest for the next.
    Outcome solve(const Model& model, const Backend& backend, Observer& observer);

private:
    struct Entry {
        std::uint64_t digest;
        RunState end;  ///< its model may have gone
    };

    double room_;
    std::vector<Entry> entries_;
};

}  // namespace jakago
