#pragma once

#include "host/solve/standing.hpp"

namespace jakago {

/// Brings the increments of one static stage to equilibrium, by dynamic relaxation.
class Relaxation {
public:
    Relaxation(Standing& standing, Ledger& ledger, int increments, bool frozen);

    /// `increment` counts from 1. With `patience`, it is undecided after that many times the steps of its
    /// ramp.
    Verdict settle(int increment, std::optional<int> patience = {});

private:
    Verdict relax(const Ramp& ramp, Judge& judge, int increment, std::optional<int> patience);
    void start_engine(double progress);
    void take_stock(const Ramp& ramp, std::int64_t steps, bool usable);
    void widen();

    Standing& standing_;
    Ledger& ledger_;
    int increments_;
    bool frozen_;
    Precision precision_;
    StageSize size_;
    Ramp ramp_;
    std::unique_ptr<Engine> engine_;
};

}  // namespace jakago
