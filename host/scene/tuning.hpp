// The constants that weigh most in a verdict or a ramp. `[solver.tuning]` sets them, for studies of the
// solver.
#pragma once

namespace jakago {

struct Tuning {
    /// The worst node's residual, over the mean that the tolerance allows. A sum would hide one loose node.
    double local_allowance = 100;
    /// The motion over three bursts, over the tolerance times the displacement. Slow creep has a small
    /// residual.
    double creep_allowance = 20;
    /// The tolerance of an interim stage, over that of the others. The next stage takes up what it leaves.
    double interim_allowance = 10;
    /// A change is slight below this fraction of the model's forces. There the default tolerance leaves a
    /// third of a percent of it out of balance.
    double slight_change = 3e-3;
    /// Of the model's span. No stable body moves so far under a constant load.
    double divergence = 0.25;

    /// Of a ramp, for each element between the supports and the furthest node: several periods of the slowest
    /// vibration.
    double steps_per_element = 80;
    /// No node moves further in one step than this fraction of the shortest edge. A burst then changes the
    /// geometry too little to outrun the masses, even while a wall falls.
    double speed_limit = 0.002;

    /// Where the search for a safety factor starts.
    double first_factor = 1;
    /// Of the model's span. A trial of strength reduction has failed once a node has moved so far.
    double displacement_limit = 0.1;
    /// How many ramps a trial may take. Near its limit a model may creep for ever.
    double patience = 30;
};

}  // namespace jakago
