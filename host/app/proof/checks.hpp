#pragma once

#include "host/app/proof/runner.hpp"

namespace jakago::proof {

struct Check {
    std::string name;
    /// It notes what it measures in `figures` as it goes, and returns that in words. Throws `Shortfall`.
    std::function<std::string(Json& figures)> make;
    bool may_be_too_large = false;
};

/// In the order in which to make them. It writes their scenes to the runner's folder. `copy_rate` is in bytes
/// a second, and must be known by the time that they are made.
std::vector<Check> list_checks(Runner& runner, bool small, const double& copy_rate);

}  // namespace jakago::proof
