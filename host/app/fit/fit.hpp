// Back-analysis: the properties that explain a survey, and what follows from them.
#pragma once

#include "host/app/job.hpp"
#include "host/io/json.hpp"
#include "jakago/jakago.hpp"

namespace jakago {

struct Fitted {
    Json json;  ///< the contents of `fit.json`
    std::string words;
};

/// Throws `InputError`, and `Interrupted`.
Fitted fit_job(const Job& job, const FitPlan& plan, Listener& listener);

}  // namespace jakago
