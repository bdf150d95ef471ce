#include "host/solve/safety.hpp"

#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

/// A model that stands up to `low`, fails from `high`, and leaves what lies between undecided.
Bracket search(double low, double high) {
    Bracket bracket;
    while (const auto factor = next_factor(bracket)) {
        add_trial(bracket, *factor,
                  *factor <= low    ? Status::converged
                  : *factor >= high ? Status::collapsed
                                    : Status::undecided);
        RC_ASSERT(bracket.trials.size() < 40U);
    }
    return bracket;
}

RC_GTEST_PROP(SafetySearch, ClosesOnAnyFactor, ()) {
    const double factor = std::exp(between(-2, 3.5));
    const Bracket bracket = search(factor, factor);
    RC_ASSERT(bracket.is_closed());
    RC_ASSERT(bracket.stands <= factor && factor <= bracket.fails.value_or(0));
}

RC_GTEST_PROP(SafetySearch, NeverCountsAnUndecidedTrial, ()) {
    const double low = between(0.5, 3);
    const double high = low + between(0.011, 0.3);
    const Bracket bracket = search(low, high);
    RC_ASSERT(!bracket.is_closed());
    RC_ASSERT(bracket.stands <= low && bracket.fails.value_or(0) >= high);
}

}  // namespace
}  // namespace jakago::test
