#include "host/solve/relax.hpp"

#include "host/solve/ground_stress.hpp"
#include "host/solve/ramp.hpp"

namespace jakago {

/// Frozen history takes each step from the difference of two displacements, which needs double.
Relaxation::Relaxation(Standing& standing, Ledger& ledger, int increments, bool frozen)
    : standing_(standing),
      ledger_(ledger),
      increments_(increments),
      frozen_(frozen),
      precision_(frozen ? Precision::full : standing.model->solver.precision) {
    const Problem problem = standing.problem();
    size_ = size_of(problem);
    ramp_ = ramp_for(problem, increments, standing.model->solver.ramp);
    standing.state.velocity.clear();
}

void Relaxation::start_engine(double progress) {
    engine_.reset();
    Problem problem = standing_.problem();
    problem.progress = progress;
    problem.frozen = frozen_;
    engine_ = ledger_.backend.start(problem, standing_.state, precision_);
}

Verdict Relaxation::settle(int increment, std::optional<int> patience) {
    const Ramp ramp{(increment - 1.0) / increments_, static_cast<double>(increment) / increments_,
                    ramp_.steps, ramp_.drives};
    if (confine_bonds(standing_) || !engine_) start_engine(ramp.from);
    Judge judge(ledger_.standards(standing_, ramp.to, size_.nodes), ramp.steps);
    Verdict verdict = relax(ramp, judge, increment, patience);
    standing_.residual = judge.residual(standing_.equilibrium.balance);
    return verdict;
}

/// Steps until there is a verdict. Convergence counts only once it is confirmed in double.
Verdict Relaxation::relax(const Ramp& ramp, Judge& judge, int increment, std::optional<int> patience) {
    engine_->begin(ramp);
    std::int64_t next_confirmation = 0;
    for (std::int64_t steps = 0;;) {
        std::optional<Verdict> verdict = ledger_.refuse(*standing_.model, steps_per_burst);
        if (!verdict && patience && steps / ramp.steps >= *patience)
            verdict = Verdict{Status::undecided, "It neither settled nor ran away."};
        if (verdict) {
            take_stock(ramp, steps, steps > 0);
            return *verdict;
        }
        const Balance<double> balance =
            ledger_.timed(steps_per_burst, size_.elements, [&] { return engine_->advance(); });
        steps += steps_per_burst;
        const double residual = judge.residual(balance);
        verdict = ledger_.report(standing_, increment, residual);
        if (!verdict) verdict = judge.decide(balance);
        if (!verdict && precision_ == Precision::mixed && judge.has_stalled()) {
            take_stock(ramp, steps, true);
            widen();
        }
        if (!verdict || (verdict->status == Status::converged && steps < next_confirmation)) continue;

        take_stock(ramp, steps, std::isfinite(residual));
        if (balance.soundness < crushed) verdict->reason += " " + standing_.snapshot().most_distorted();
        if (verdict->status != Status::converged || judge.is_balanced(standing_.equilibrium.balance))
            return *verdict;
        if (precision_ == Precision::mixed && next_confirmation > 0) widen();
        next_confirmation = steps + steps / 20;
    }
}

/// If the engine's state is not `usable`, the results keep the last one that was.
void Relaxation::take_stock(const Ramp& ramp, std::int64_t steps, bool usable) {
    if (usable) engine_->store(standing_.state);
    standing_.take_stock(usable ? ramp.at(static_cast<int>(std::min<std::int64_t>(steps, ramp.steps)))
                                : ramp.from);
}

/// Stiff wire that has moved far leaves float too few digits for the tolerance. The stage goes on in double.
void Relaxation::widen() {
    precision_ = Precision::full;
    start_engine(standing_.progress);
    engine_->begin({standing_.progress, standing_.progress});
}

}  // namespace jakago
