// A small probability from few evaluations, by importance sampling on a learned response surface (after
// Dubourg, Sudret and Deheeger). The surface only chooses where to sample. The estimate counts true
// evaluations, so a poor surface widens the interval and does not shift it.
#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>

#include "host/report/scan_table.hpp"

namespace jakago {

/// Takes points in the space of independent normal variates, one to a column, and gives the margin at each.
/// That is negative for a failure, minus infinity for one of unknown depth, and NaN where there is no answer.
/// It gives nothing if the work is to stop.
using Margins = std::function<std::optional<std::vector<double>>(const Eigen::MatrixXd& points)>;

std::size_t fewest_evaluations(std::size_t inputs);

/// The first evaluation is of the median alone. It gives nothing if the work was stopped.
std::optional<FailureEstimate> estimate_failure(std::size_t inputs, std::size_t evaluations,
                                                std::uint64_t seed, const Margins& margins);

}  // namespace jakago
