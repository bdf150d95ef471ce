#pragma once

#include <Eigen/Core>

namespace jakago {

/// Kriging: a Gaussian process with a linear trend and Matérn's 5/2 covariance. Its few settings are the most
/// likely ones on a grid.
class ResponseSurface {
public:
    struct Prediction {
        Eigen::VectorXd mean, deviation;
    };

    /// Each column is a point.
    ResponseSurface(Eigen::MatrixXd points, const Eigen::VectorXd& values);

    Prediction at(const Eigen::MatrixXd& points) const;

private:
    struct Settings {
        double length, trend, noise;
    };

    Eigen::MatrixXd covariance(const Eigen::MatrixXd& others, const Settings& settings) const;

    Eigen::MatrixXd points_, whitening_;
    Eigen::VectorXd whitened_values_;
    Settings settings_{};
    double variance_ = 0;
};

}  // namespace jakago
