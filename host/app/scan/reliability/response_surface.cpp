#include "host/app/scan/reliability/response_surface.hpp"

#include <Eigen/Cholesky>

namespace jakago {

ResponseSurface::ResponseSurface(Eigen::MatrixXd points, const Eigen::VectorXd& values)
    : points_(std::move(points)) {
    const Eigen::Index count = values.size();
    double least = std::numeric_limits<double>::infinity();
    for (const double length : {2.0, 4.0, 8.0, 16.0}) {
        for (const double trend : {0.01, 1.0}) {
            for (const double noise : {1e-6, 1e-4, 1e-2, 1e-1}) {
                const Settings settings{length, trend, noise};
                Eigen::MatrixXd matrix = covariance(points_, settings);
                matrix.diagonal().array() += noise;
                const Eigen::LLT<Eigen::MatrixXd> factors(matrix);
                const Eigen::MatrixXd whitening =
                    factors.matrixL().solve(Eigen::MatrixXd::Identity(count, count));
                const Eigen::VectorXd whitened = whitening * values;
                const double variance = std::max(whitened.squaredNorm() / static_cast<double>(count), 1e-12);
                const double surprise = static_cast<double>(count) * std::log(variance) / 2 -
                                        whitening.diagonal().array().log().sum();
                if (!(surprise < least)) continue;
                least = surprise;
                std::tie(settings_, whitening_, whitened_values_, variance_) =
                    std::tie(settings, whitening, whitened, variance);
            }
        }
    }
}

Eigen::MatrixXd ResponseSurface::covariance(const Eigen::MatrixXd& others, const Settings& settings) const {
    Eigen::MatrixXd matrix(points_.cols(), others.cols());
    for (Eigen::Index j = 0; j < others.cols(); ++j) {
        for (Eigen::Index i = 0; i < points_.cols(); ++i) {
            const double r = std::sqrt(5 * (points_.col(i) - others.col(j)).squaredNorm()) / settings.length;
            matrix(i, j) =
                (1 + r + r * r / 3) * std::exp(-r) + 1 + settings.trend * points_.col(i).dot(others.col(j));
        }
    }
    return matrix;
}

ResponseSurface::Prediction ResponseSurface::at(const Eigen::MatrixXd& points) const {
    constexpr Eigen::Index batch = 512;
    Prediction found{Eigen::VectorXd(points.cols()), Eigen::VectorXd(points.cols())};
#pragma omp parallel for schedule(dynamic)
    for (Eigen::Index first = 0; first < points.cols(); first += batch) {
        const Eigen::MatrixXd some = points.middleCols(first, std::min(batch, points.cols() - first));
        const Eigen::MatrixXd whitened = whitening_ * covariance(some, settings_);
        for (Eigen::Index j = 0; j < some.cols(); ++j) {
            const double prior = 2 + settings_.noise + settings_.trend * some.col(j).squaredNorm();
            found.mean[first + j] = whitened.col(j).dot(whitened_values_);
            found.deviation[first + j] =
                std::sqrt(variance_ * std::max(prior - whitened.col(j).squaredNorm(), 0.0));
        }
    }
    return found;
}

}  // namespace jakago
