// The few figures that sum up a run, and how far each can be trusted.
#pragma once

#include "host/report/structure.hpp"

namespace jakago {

struct Headline {
    std::string path;  ///< in the summary, with dots
    std::string name;
    double value;
    const char* unit;
    std::optional<double> refined = {};  ///< if a refined run converged
    std::optional<double> error = {};    ///< in its own unit: how far it may lie from a fine mesh's
};

std::vector<Headline> headlines_of(const Model& model, const Outcome& outcome);

/// Says where the errors or the refined values come from. It is empty if there are neither.
std::string accuracy_note(const Model& model, const Outcome& outcome);

}  // namespace jakago
