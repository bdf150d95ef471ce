// Bayesian calibration on emulators (Kennedy and O'Hagan 2001, with no term for the model's own error). Each
// reading has a Gaussian process, whose variance adds to that of the reading. The posterior is sampled by
// tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006).
//
// A point is a column of independent normal variates, one for each parameter.
#pragma once

#include <random>

#include "host/app/fit/readings.hpp"
#include "host/app/scan/distribution.hpp"
#include "host/app/scan/reliability/response_surface.hpp"

namespace jakago {

struct FitRun {
    Eigen::VectorXd point;
    std::vector<double> predictions;  ///< of each reading; empty if it did not converge
    Json results = {};
};

class Posterior {
public:
    /// Some run must have converged.
    Posterior(const std::vector<Distribution>& priors, const std::vector<Reading>& readings,
              const std::vector<FitRun>& runs);

    /// The likelihood is raised to `power`, so that less than 1 gives a wider spread.
    Eigen::MatrixXd sample(Eigen::Index count, double power, std::mt19937_64& generator) const;
    Eigen::ArrayXd log_likelihood(const Eigen::MatrixXd& points) const;
    /// The greatest, over the readings, of the emulator's mean deviation at those points over the reading's
    /// error.
    double doubt_at(const Eigen::MatrixXd& points) const;

private:
    Eigen::MatrixXd scaled(const Eigen::MatrixXd& points) const;
    ResponseSurface::Prediction predict(std::size_t reading, const Eigen::MatrixXd& inputs) const;

    const std::vector<Distribution>& priors_;
    const std::vector<Reading>& readings_;
    std::vector<ResponseSurface> surfaces_;
    std::optional<ResponseSurface> stands_;  ///< above 0 where it does, if any run did not
};

}  // namespace jakago
