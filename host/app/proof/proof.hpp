// Proves and measures a GPU. Each check runs the program itself, so a crash or a hang ends that check alone.
#pragma once

#include "host/app/job.hpp"

namespace jakago {

struct ProofPlan {
    std::string program;  ///< as it was started
    std::filesystem::path folder = "results/gpu-proof";
    bool small = false;      ///< with models that an interpreter can solve
    bool only_card = false;  ///< see `describe_card`
};

/// Writes `proof.json`. Returns the closing table, and whether the card passes.
std::pair<std::string, bool> prove_gpu_job(const ProofPlan& plan, Listener& listener);

/// As one line of JSON, with its measured copy rate or with `why_not`.
std::string describe_card();

}  // namespace jakago
