#pragma once

#include "host/io/keys.hpp"

namespace jakago {

/// The constants that weigh most in a verdict or a ramp. keys.toml gives the reason for each.
struct Tuning {
    double local_allowance = default_of("tuning", "local_allowance");
    double creep_allowance = default_of("tuning", "creep_allowance");
    double interim_allowance = default_of("tuning", "interim_allowance");
    double slight_change = default_of("tuning", "slight_change");
    double divergence = default_of("tuning", "divergence");
    double steps_per_element = default_of("tuning", "steps_per_element");
    double speed_limit = default_of("tuning", "speed_limit");
    double first_factor = default_of("tuning", "first_factor");
    double displacement_limit = default_of("tuning", "displacement_limit");
    double patience = default_of("tuning", "patience");
};

}  // namespace jakago
