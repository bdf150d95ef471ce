// The jobs that solve nothing: the classical checks, and sizing. They write files only if they have an
// `output`.
#pragma once

#include "host/app/job.hpp"
#include "host/design/check.hpp"

namespace jakago {

struct Checked {
    Scene scene;
    std::optional<Model> model;  ///< if only a mesh can show whether the scene is sound
    std::optional<ClassicalChecks> checks;
    std::vector<std::string> warnings;
    std::string too_big;  ///< why this machine cannot run it, if it cannot
    Json json;            ///< the contents of `checks.json`
};

Checked check_job(const Job& job, Listener& listener);

SizedDesign size_job(const Job& job, Listener& listener);

}  // namespace jakago
