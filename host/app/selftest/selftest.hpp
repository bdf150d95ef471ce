#pragma once

#include "host/app/job.hpp"

namespace jakago {

/// Solves built-in cases on the job's back end and on the scalar one, and measures the rates of both. It
/// gives each line of its findings to `print`, and returns whether they agree.
bool selftest_job(const Job& job, const std::function<void(const std::string&)>& print);

}  // namespace jakago
