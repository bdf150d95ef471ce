#pragma once

#include "host/app/job.hpp"

namespace jakago {

struct CommonModel {
    Model model;
    std::set<std::string> changes;  ///< to what the scene says, each as a sentence
};

/// The model nearest to the scene's that both programs can solve. Throws `InputError` if there is none.
CommonModel common_model(const Scene& scene);

/// Solves that model here and in CalculiX, and writes `compare.json`. Returns the closing table, and our own
/// status.
std::pair<std::string, Status> calculix_job(const Job& job, const std::string& program, Listener& listener);

}  // namespace jakago
