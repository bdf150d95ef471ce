#include "host/solve/safety/safety.hpp"

#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

/// A model that stands up to `low`, fails from `high`, and leaves what lies between undecided.
/// A trial that is hurried seems to fail from `suspect` on.
Bracket search(double low, double high, double suspect = unlimited) {
    Bracket bracket;
    while (const auto factor = next_factor(bracket)) {
        if (*factor >= std::min(suspect, high) && may_hurry(bracket, *factor)) {
            bracket.suspects.push_back(*factor);
            continue;
        }
        add_trial(bracket, *factor,
                  *factor <= low    ? Status::converged
                  : *factor >= high ? Status::collapsed
                                    : Status::undecided);
        RC_ASSERT(bracket.trials.size() + bracket.suspects.size() < 40U);
    }
    return bracket;
}

RC_GTEST_PROP(SafetySearch, ClosesOnAnyFactor, ()) {
    const double factor = std::exp(between(-2, 3.5));
    const Bracket bracket = search(factor, factor);
    RC_ASSERT(bracket.is_closed());
    RC_ASSERT(bracket.stable <= factor && factor <= bracket.fails.value_or(0));
}

RC_GTEST_PROP(SafetySearch, FalseSuspicionsDoNotChangeTheAnswer, ()) {
    const double factor = between(0.5, 3);
    const Bracket bracket = search(factor, factor, factor * between(0.7, 1));
    RC_ASSERT(bracket.is_closed());
    RC_ASSERT(bracket.stable <= factor && factor <= bracket.fails.value_or(0));
}

RC_GTEST_PROP(SafetySearch, NeverCountsAnUndecidedTrial, ()) {
    const double low = between(0.5, 3);
    const double high = low + between(0.011, 0.3);
    const Bracket bracket = search(low, high);
    RC_ASSERT(!bracket.is_closed());
    RC_ASSERT(bracket.stable <= low && bracket.fails.value_or(0) >= high);
}

RC_GTEST_PROP(SafetySearch, AnswersWhenTrialsCreepWithinOnePercentOfTheLimit, ()) {
    const double low = between(0.5, 3);
    const Bracket bracket = search(low, low * between(1, 1.01));
    RC_ASSERT(has_answer(bracket));
    RC_ASSERT(bracket.factor() > 0.98 * low && bracket.factor() < low + Bracket::width);
    RC_ASSERT(std::ranges::count(bracket.trials, Status::undecided, &Bracket::Trial::status) <= 3);
}

TEST(SafetySearch, TriesTheGreatestFactorThatWouldDoRatherThanGiveNoAnswer) {
    Bracket bracket;
    add_trial(bracket, 1.49, Status::converged);
    for (const double factor : {1.5, 1.51, 1.52}) add_trial(bracket, factor, Status::undecided);
    add_trial(bracket, 1.54, Status::collapsed);
    const double last = next_factor(bracket).value_or(0);
    EXPECT_NEAR(last, 1.03 * 1.49, 2e-4);
    Bracket creeps = bracket;
    add_trial(creeps, last, Status::undecided);
    EXPECT_FALSE(next_factor(creeps));
    add_trial(bracket, last, Status::collapsed);
    EXPECT_TRUE(has_answer(bracket));
}

RC_GTEST_PROP(SafetySearch, GivesUpSoonAndWithoutAnAnswerWhenManyTrialsCreep, ()) {
    const double low = between(0.5, 3);
    const Bracket bracket = search(low, low * between(1.04, 2));
    RC_ASSERT(!has_answer(bracket));
    RC_ASSERT(std::ranges::count(bracket.trials, Status::undecided, &Bracket::Trial::status) <= 4);
}

}  // namespace
}  // namespace jakago::test
