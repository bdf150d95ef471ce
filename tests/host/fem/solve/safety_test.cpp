#include "host/fem/solve/safety/bracket.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

/// A model that stands up to `low`, fails from `high`, and leaves what lies between undecided.
Bracket search(double low, double high, double first = 1) {
    Bracket bracket;
    while (const auto factor = bracket.next_factor(first)) {
        bracket.add({*factor, *factor <= low    ? Status::converged
                              : *factor >= high ? Status::collapsed
                                                : Status::undecided});
        RC_ASSERT(bracket.trials.size() < 25U);
    }
    return bracket;
}

RC_GTEST_PROP(SafetySearch, ClosesOnAnyFactorFromAnyStart, ()) {
    const double factor = std::exp(between(-2, 3.5));
    const Bracket bracket = search(factor, factor, between(0.25, 4));
    RC_ASSERT(bracket.is_closed());
    RC_ASSERT(bracket.stable <= factor && factor <= bracket.fails.value_or(0));
}

RC_GTEST_PROP(SafetySearch, NeverCountsAnUndecidedTrial, ()) {
    const double low = between(0.5, 3);
    const double high = low + between(0.011, 0.3);
    const Bracket bracket = search(low, high);
    RC_ASSERT(!bracket.is_closed());
    RC_ASSERT(bracket.stable <= low && bracket.fails.value_or(unlimited) >= high);
}

RC_GTEST_PROP(SafetySearch, AnswersWhenTrialsCreepWithinOnePercentOfTheLimit, ()) {
    const double low = between(0.6, 3);
    const Bracket bracket = search(low, low * between(1, 1.01));
    RC_ASSERT(bracket.has_answer());
    RC_ASSERT(std::abs(bracket.factor() - low) <= Bracket::width);
    RC_ASSERT(std::ranges::count(bracket.trials, Status::undecided, &Bracket::Trial::status) <= 3);
}

TEST(SafetySearch, TriesTheGreatestFactorThatWouldDoRatherThanGiveNoAnswer) {
    Bracket bracket;
    bracket.add({1.49, Status::converged});
    for (const double factor : {1.5, 1.51, 1.52}) bracket.add({factor, Status::undecided});
    bracket.add({1.54, Status::collapsed});
    const double last = bracket.next_factor(1).value_or(0);
    EXPECT_NEAR(last, 1.03 * 1.49, 2e-4);
    Bracket creeps = bracket;
    creeps.add({last, Status::undecided});
    EXPECT_FALSE(creeps.next_factor(1));
    bracket.add({last, Status::collapsed});
    EXPECT_TRUE(bracket.has_answer());
}

RC_GTEST_PROP(SafetySearch, GivesNoAnswerWhenTrialsCreepOverAWideRange, ()) {
    const double low = between(0.5, 3);
    const Bracket bracket = search(low, low * between(1.04, 2));
    RC_ASSERT(!bracket.has_answer());
    RC_ASSERT(bracket.stable >= low - Bracket::width);
}

}  // namespace
}  // namespace jakago::test
