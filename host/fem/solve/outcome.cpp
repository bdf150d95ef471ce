#include "host/fem/solve/outcome.hpp"

namespace jakago {

Verdict Outcome::overall_verdict() const {
    if (!refined || refined->outcome.verdict.status == Status::converged) return verdict;
    return {refined->outcome.verdict.status,
            "This is the verdict of the refined run. " + refined->outcome.verdict.reason};
}

const std::optional<Mechanism>& Outcome::overall_mechanism() const {
    return refined ? refined->outcome.mechanism : mechanism;
}

bool Outcome::has_slipped() const {
    return results.slipped || (refined && refined->outcome.results.slipped);
}

}  // namespace jakago
