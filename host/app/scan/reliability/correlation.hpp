// Correlated inputs, by a Gaussian copula: each is a function of one normal variate, and those are
// correlated.
#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

namespace jakago {

/// The matrix that turns independent normal variates into correlated ones. Each of `given` is
/// `KEY,KEY=COEFFICIENT`. Throws `InputError`.
Eigen::MatrixXd correlation_factor(const std::vector<std::string>& keys,
                                   const std::vector<std::string>& given);

/// Reorders each key's shares so that they are correlated, which keeps a Latin hypercube's strata. This is
/// Iman and Conover's method.
void correlate_shares(std::vector<std::vector<double>>& shares, const Eigen::MatrixXd& factor);

}  // namespace jakago
